// The Z-buffer's memory: a band's depths and ids, laid out alike as [row][sample][column], and one thread's scratch.

import { TriangleBatch } from "../../camera/view/batch.kernel";
import { BandRing } from "../../kernel/bands.kernel";
import { Lanes3 } from "../../kernel/lanes/lanes.kernel";
import { where } from "../../kernel/lanes/simd.kernel";
import { Floats, Lanes, Mask } from "../../kernel/types.kernel";
import { Set64 } from "../sets.kernel";

/** Four of these bytes are the float −1.7e38, behind everything. */
export const EMPTY_DEPTH_BYTE: u8 = 0xfe;

/** Four samples side by side, as the address of their depths. */
export type Place = usize;
/** The ids, as the distance from any depth to its id. */
export type IdBuffer = usize;

/** Four triangles' boxes of one sample. */
@unmanaged
export class BoxQuad {
  /** The address of the first depth, and the bytes from there to the row below the box. */
  starts: v128;
  heights: v128;
  /** Counted from the first. */
  lastColumns: v128;
  /** The first sample, in pixels from the picture's centre. */
  x: Lanes;
  y: Lanes;
  /** The three edge functions there, and their steps. */
  edges: Lanes3;
  perColumn: Lanes3;
  perRow: Lanes3;
}

/** The band that one thread is filling. */
@unmanaged
export class ZBuffer {
  /** Its first and last pixel. */
  first: v128;
  last: v128;
  /** A large triangle's edge functions at its box's left side. Pairs of doubles hold edges 0 and 1, and then edge 2. */
  edgesLow: v128;
  edgesHigh: v128;
  /** Their steps down a row, and the sizes of their steps along it. */
  perRowLow: v128;
  perRowHigh: v128;
  slopeLow: v128;
  slopeHigh: v128;
  /** Which of those edges bound it on the right. */
  isRightEdge: Mask;
  batch: TriangleBatch;
  idRing: BandRing;
  depthRing: BandRing;
  ids: usize;
  depths: usize;
  /** A float for every four columns of every four rows, and three spare. */
  tiles: Floats;
  hasTiles: bool;
  /** The batch's boxes, and those that are too large to test whole. */
  boxes: BoxQuad;
  largeTriangles: Set64;

  /** How many a pixel has. */
  @inline get samples(): i32 {
    return this.batch.screen.view.samples;
  }

  /** From a place to the one below it. */
  @inline get oneRow(): usize {
    const view = this.batch.screen.view;
    return usize(view.samples * view.pitch) << 2;
  }

  @inline get idBuffer(): IdBuffer {
    return this.ids - this.depths;
  }

  /** Moves to a band, and gives all its samples to the background, which is behind everything. */
  @inline clear(band: i32): void {
    const view = this.batch.screen.view;
    this.ids = this.idRing.at(band);
    this.depths = this.depthRing.at(band);
    this.first = i32x4(0, view.top(band), 0, 0);
    this.last = i32x4(view.width - 1, view.top(band) + view.rows(band) - 1, 0, 0);
    const bytes = usize(view.rows(band)) * this.oneRow;
    memory.fill(this.ids, 0, bytes);
    memory.fill(this.depths, EMPTY_DEPTH_BYTE, bytes);
  }
}

/** The four samples to the right. @inline */
export function nextColumns(place: Place): Place {
  return place + 16;
}

/** @inline */
export function depthsAt(place: Place): Lanes {
  return v128.load(place);
}

/** @inline */
export function setDepths(place: Place, nearness: Lanes): void {
  v128.store(place, nearness);
}

/** @inline */
export function setIdsWhere(mask: Mask, ids: IdBuffer, place: Place, id: v128): void {
  v128.store(place + ids, where(mask, id, v128.load(place + ids)));
}
