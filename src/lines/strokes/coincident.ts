// Makes one line of those that coincide to the file's precision or to the facets' own error. The method is in
// snap.kernel.ts and prune.kernel.ts.

import { ballInView } from "../../camera/close-up.js";
import type { View } from "../../camera/view/view.js";
import { type Arena, withScratch } from "../../kernel/arena.js";
import {
  Keyed,
  Link,
  loops,
  Network,
  SAGITTA_WORD,
  SEGMENT_DOUBLES,
  SEGMENT_WORDS,
  SegmentGrid,
} from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import { inPixels, roundingInPixels } from "../rounding.js";
import { cellsOver, emptyBox } from "./cells.js";

/** In pixels: what hiding leaves between the parts of an exact line. */
const LEAST_TOLERANCE = 4e-3;
/** As a share of the radius of what is in view, or in a close view of the picture's height. */
const HAIR = 2.5e-3;
/** A drawing whose segments lie on more nodes than this each is solid ink, and is left as it is. */
const LINKS_PER_SEGMENT = 16;
const SPARE_LINKS = 1 << 16;
/** And so is one with more links than this, which take about 500 MB. */
const MOST_LINKS = 6_000_000;

/** The segments and the result are on the heap. */
export function withoutDoubles(view: View, segments: Float64Array): Float64Array {
  const count = segments.length / SEGMENT_DOUBLES;
  if (count < 2 || 2 * count > MOST_LINKS) return segments;
  const { kernel } = view.arena;
  return withScratch(kernel, (arena) => {
    const room = Math.min(LINKS_PER_SEGMENT * count + SPARE_LINKS, MOST_LINKS);
    const network = arena.record(Network, {
      grid: gridOf({ ...view, arena }, segments, count),
      segments,
      nodeOf: unset(arena, 2 * count),
      firstTips: unset(arena, 2 * count),
      isWelded: arena.zeros(Uint8Array, 2 * count),
      links: arena.roomFor(Link, room),
      firstLinks: arena.allocate(Int32Array, count + 1),
      order: arena.roomFor(Keyed, 2 * room),
      spare: arena.roomFor(Keyed, room),
      tips: arena.allocate(Int32Array, room),
      room,
    });
    if (!kernel.call(loops.buildNetwork, network)) return segments;
    if (hasCurves(segments)) kernel.call(loops.pruneNetwork, network);
    const kept = view.arena.allocate(Float64Array, SEGMENT_DOUBLES * (count + network.get("linkCount")));
    const keptCount = kernel.call(loops.writeNetwork, network, kept);
    return keptCount < 0 ? segments : kept.subarray(0, SEGMENT_DOUBLES * keptCount);
  });
}

/** Without a curved surface there are no facets to blame, and every short line is a real one. */
function hasCurves(segments: Float64Array): boolean {
  const words = new Float32Array(segments.buffer, segments.byteOffset, 2 * segments.length);
  for (let at = SAGITTA_WORD; at < words.length; at += SEGMENT_WORDS) if (words[at] !== 0) return true;
  return false;
}

function unset(arena: Arena, count: number): Int32Array {
  return arena.allocate(Int32Array, count).fill(-1);
}

function gridOf(view: View, segments: Float64Array, count: number): Struct<SegmentGrid> {
  const { arena } = view;
  const tolerance = Math.max(LEAST_TOLERANCE, roundingInPixels(view));
  const hairWidth = Math.min(inPixels(view, HAIR * ballInView(view).radius), HAIR * view.height);
  const box = emptyBox(view);
  const meanLength = arena.kernel.call(loops.boundSegments, segments, count, box);
  const cells = cellsOver(view, box, 32 * count, ({ cellSize }) => cellSize > meanLength / 4 + hairWidth + tolerance);
  const starts = arena.zeros(Int32Array, cells.columns * cells.rows + 1);
  const grid = arena.record(SegmentGrid, { ...cells, segments, count, tolerance, hairWidth, starts });
  grid.set({ entries: arena.allocate(Int32Array, arena.kernel.call(loops.listSegments, grid)) });
  arena.kernel.call(loops.listSegments, grid);
  return grid;
}
