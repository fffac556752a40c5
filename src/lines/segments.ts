import { SEGMENT_DOUBLES } from "../kernel/records.js";
import { doubles, IntList, withRoom } from "../util/arrays.js";

/** Straight strokes, in pixels from the picture's centre. */
export class Segments {
  /** x0, y0, x1, y1 of each. */
  ends: Float64Array = doubles(256);
  readonly kinds = new IntList();

  get count(): number {
    return this.kinds.length;
  }

  /** Adds segments as the kernel writes them. */
  addAll(written: Float64Array): void {
    this.ends = withRoom(this.ends, 4 * this.count + written.length);
    const { ends, kinds } = this;
    for (let from = 0, to = 4 * this.count; from < written.length; from += SEGMENT_DOUBLES, to += 4) {
      for (let k = 0; k < 4; k++) ends[to + k] = written[from + k];
      kinds.push(written[from + 4]);
    }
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
