import { inRanges } from "../geometry/face-runs.js";
import { LISTED_ID, LISTED_PLANE, LISTED_WORDS, MOST_CORNERS } from "../kernel/records.js";
import { projectTriangles } from "./bins.js";
import type { View } from "./view.js";

/** A record is x, y of three corners, then a, b, c of the depth plane, then the surface id. */
export const RECORD = LISTED_WORDS;
export const PLANE = LISTED_PLANE;
const ID = LISTED_ID;

/** More than the rounding of `nearness`, as a share of the sizes of its terms. */
export const ROUNDING = 1 / (1 << 22);

/**
 * The triangles in view, projected, clipped and snapped exactly as the Z-buffer has them. Coordinates are pixels from
 * the picture's centre, y downwards, and every area is positive. Where two are equally near, the lower index shows.
 */
export class ScreenTriangles {
  readonly count: number;
  readonly records: Float32Array;
  private readonly words: Int32Array;

  constructor(view: View) {
    const { kernel, triangleCount } = view.stage;
    const { screen, clipped } = projectTriangles(view);
    this.records = view.arena.allocate(Float32Array, RECORD * (triangleCount + MOST_CORNERS * clipped));
    this.words = new Int32Array(this.records.buffer, this.records.byteOffset, this.records.length);
    let count = 0;
    for (const isBack of [false, true]) {
      inRanges(0, triangleCount, (from, to) => {
        count += kernel.call("listTriangles", screen, from, to, isBack, this.records.subarray(RECORD * count));
      });
    }
    this.count = count;
    view.arena.shrink(this.records, 4 * RECORD * count);
  }

  /** What goes into a visibility buffer. */
  id(index: number): number {
    return this.words[RECORD * index + ID];
  }

  /** The stage's triangle. One that was clipped has several records in a row. */
  source(index: number): number {
    return (this.id(index) >> 1) - 1;
  }

  isBack(index: number): boolean {
    return (this.id(index) & 1) === 1;
  }

  /** The least x (axis 0) or y (axis 1) of a corner. */
  low(index: number, axis: number): number {
    const at = RECORD * index + axis;
    return Math.min(this.records[at], this.records[at + 2], this.records[at + 4]);
  }

  high(index: number, axis: number): number {
    const at = RECORD * index + axis;
    return Math.max(this.records[at], this.records[at + 2], this.records[at + 4]);
  }

  /** Larger is nearer. Each step is rounded to a float, as in the kernel, so all algorithms see the same ties. */
  nearness(index: number, x: number, y: number): number {
    return Math.fround(Math.fround(this.slope(index) * x) + this.rowNearness(index, y));
  }

  /** The change of nearness from one column to the next. */
  slope(index: number): number {
    return this.records[RECORD * index + PLANE];
  }

  /** The nearness at x = 0. */
  rowNearness(index: number, y: number): number {
    const at = RECORD * index + PLANE;
    return Math.fround(Math.fround(this.records[at + 1] * y) + this.records[at + 2]);
  }

  /**
   * The first column whose sample is on or right of an edge at height y, where column 0 has its sample at `firstX`.
   * Coordinates are multiples of 1/256 below 2^16, so the products are exact in a double, and so is the ceiling.
   */
  edgeColumn(index: number, edge: number, y: number, firstX: number): number {
    const { records } = this;
    const from = RECORD * index + 2 * edge;
    const to = edge === 2 ? from - 4 : from + 2;
    const dy = records[to + 1] - records[from + 1];
    return Math.ceil(((records[from] - firstX) * dy + (y - records[from + 1]) * (records[to] - records[from])) / dy);
  }

  /** The y of a corner. Edge k runs from corner k to corner k + 1, and corner 3 is corner 0. */
  cornerY(index: number, corner: number): number {
    return this.records[RECORD * index + (corner === 3 ? 1 : 2 * corner + 1)];
  }
}
