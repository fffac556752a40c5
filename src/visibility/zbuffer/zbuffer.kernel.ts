// Takes one band's triangles through the Z-buffer, a batch at a time.

import { TriangleBatch, takeEntries } from "../../camera/view/batch.kernel";
import { setUpBatch } from "../../camera/view/depth-planes.kernel";
import { BandRing } from "../../kernel/bands.kernel";
import { intAt } from "../../kernel/memory.kernel";
import { DepthBand } from "./depth-band.kernel";
import { fillBatch } from "./fill.kernel";
import { dropHiddenGroups, dropHiddenTriangles, findTiles } from "./hidden.kernel";

/** Four of these bytes are the float −1.7e38, behind everything. */
export const EMPTY_DEPTH_BYTE: u8 = 0xfe;
/** Back faces are sifted this many at a time, so that those drawn can hide the next. */
const SIFTED = 512;

/** One thread's Z-buffer. */
@unmanaged
export class ZBuffer extends DepthBand {
  batch: TriangleBatch;
  idRing: BandRing;
  depthRing: BandRing;
}

/** Finds the frontmost surface at each sample of a band. Returns 0, and writes nothing, if the band is empty. */
export function fillDepthBand(buffer: ZBuffer, band: i32, _previous: i32): i32 {
  const screen = buffer.batch.screen;
  const view = screen.view;
  const from = intAt(screen.binStarts, 2 * band);
  const firstBack = intAt(screen.binStarts, 2 * band + 1);
  const to = intAt(screen.binStarts, 2 * band + 2);
  if (from === to) return 0;
  buffer.ids = buffer.idRing.at(band);
  buffer.depths = buffer.depthRing.at(band);
  buffer.first = i32x4(0, view.top(band), 0, 0);
  buffer.last = i32x4(view.width - 1, view.top(band) + view.rows(band) - 1, 0, 0);
  const bytes = usize(view.rows(band) * view.samples * view.pitch) << 2;
  memory.fill(buffer.ids, 0, bytes);
  memory.fill(buffer.depths, EMPTY_DEPTH_BYTE, bytes);
  fillEntries(buffer, from, firstBack, false);
  // Back faces come last, when those of a closed surface are hidden already.
  findTiles(view, buffer, to - firstBack);
  for (let at = firstBack; at < to; at += SIFTED) {
    const end = dropHiddenGroups(screen, buffer, at, min(at + SIFTED, to));
    fillEntries(buffer, at, dropHiddenTriangles(screen, buffer, at, end), true);
  }
  return 1;
}

function fillEntries(buffer: ZBuffer, from: i32, to: i32, isBack: bool): void {
  for (let at = from; at < to; ) {
    at = takeEntries(buffer.batch, at, to, isBack);
    setUpBatch(buffer.batch);
    fillBatch(buffer, buffer.batch);
  }
}
