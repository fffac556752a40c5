import { inRanges } from "../geometry/face-runs.js";
import { LISTED_ID, LISTED_PLANE, LISTED_WORDS, MOST_CORNERS } from "../kernel/records.js";
import { projectTriangles } from "./bins.js";
import type { View } from "./view.js";

/** A record is x, y of three corners, then a, b, c of the depth plane, then the surface id. */
export const RECORD = LISTED_WORDS;
export const PLANE = LISTED_PLANE;
const ID = LISTED_ID;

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
}
