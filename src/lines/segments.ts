import { doubles, IntList, withRoom } from "../util/arrays.js";

/** Where two kinds of line fall on each other, the earlier is drawn. */
export const KIND = {
  silhouette: 0,
  boundary: 1,
  crease: 2,
  material: 3,
  intersection: 4,
  mesh: 5,
  hidden: 6,
} as const;

/** Straight strokes, in pixels from the picture's centre. */
export class Segments {
  /** x0, y0, x1, y1 of each. */
  ends: Float64Array = doubles(256);
  readonly kinds = new IntList();

  get count(): number {
    return this.kinds.length;
  }

  /** Adds the part between two shares of the way along a line, whose x0, y0, x1, y1 are at `at`. */
  addPart(line: Float64Array, at: number, from: number, to: number, kind: number): void {
    const first = 4 * this.count;
    this.ends = withRoom(this.ends, first + 4);
    // Written so that shares of 0 and 1 give the ends exactly.
    for (let k = 0; k < 2; k++) {
      this.ends[first + k] = (1 - from) * line[at + k] + from * line[at + 2 + k];
      this.ends[first + 2 + k] = (1 - to) * line[at + k] + to * line[at + 2 + k];
    }
    this.kinds.push(kind);
  }
}
