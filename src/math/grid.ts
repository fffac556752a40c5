import { ints } from "../util/arrays.js";

/** Items' boxes: left, top, right and bottom are the first four of each `stride` numbers. */
export interface Boxes {
  readonly values: Float64Array;
  readonly stride: number;
}

/** A uniform grid over a picture, centred on the origin, that lists in each cell the boxes that touch it. */
export class Grid {
  columns = 1;
  rows = 1;
  cellSize: number;
  /** Cell c has the entries from starts[c] up to starts[c + 1]. */
  readonly starts: Int32Array;
  readonly entries: Int32Array;
  private left = 0;
  private top = 0;

  /** Each cell's list is in the order of `items`. */
  constructor(items: Int32Array, boxes: Boxes, width: number, height: number) {
    const { values, stride } = boxes;
    let [left, top, right, bottom] = [width / 2, height / 2, -width / 2, -height / 2];
    for (let at = 0; at < items.length; at++) {
      const box = items[at] * stride;
      left = Math.min(left, values[box]);
      top = Math.min(top, values[box + 1]);
      right = Math.max(right, values[box + 2]);
      bottom = Math.max(bottom, values[box + 3]);
    }
    this.left = Math.max(left, -width / 2);
    this.top = Math.max(top, -height / 2);
    const across = Math.max(Math.min(right, width / 2) - this.left, 1e-3);
    const down = Math.max(Math.min(bottom, height / 2) - this.top, 1e-3);

    // About a cell for every two items, or fewer if large boxes would then be listed too often.
    this.cellSize = Math.sqrt((across * down * 2) / (items.length + 1)) / 1.5;
    let total: number;
    do {
      this.cellSize *= 1.5;
      this.columns = Math.ceil(across / this.cellSize);
      this.rows = Math.ceil(down / this.cellSize);
      total = 0;
      for (let at = 0; at < items.length; at++) {
        const box = items[at] * stride;
        const columns = this.column(values[box + 2]) - this.column(values[box]) + 1;
        total += columns * (this.row(values[box + 3]) - this.row(values[box + 1]) + 1);
      }
    } while (total > 10 * items.length + 100_000);

    this.starts = ints(this.columns * this.rows + 2);
    this.entries = ints(total);
    this.enter(items, boxes, false);
    for (let cell = 2; cell < this.starts.length; cell++) this.starts[cell] += this.starts[cell - 1];
    this.enter(items, boxes, true);
  }

  column(x: number): number {
    return Math.min(Math.max((x - this.left) / this.cellSize, 0), this.columns - 1) | 0;
  }

  row(y: number): number {
    return Math.min(Math.max((y - this.top) / this.cellSize, 0), this.rows - 1) | 0;
  }

  rowTop(row: number): number {
    return this.top + row * this.cellSize;
  }

  /** The two passes of a counting sort. */
  private enter(items: Int32Array, { values, stride }: Boxes, isPlacing: boolean): void {
    const { starts, entries, columns } = this;
    for (let at = 0; at < items.length; at++) {
      const box = items[at] * stride;
      const first = this.column(values[box]);
      const last = this.column(values[box + 2]);
      for (let row = this.row(values[box + 1]), lastRow = this.row(values[box + 3]); row <= lastRow; row++) {
        for (let cell = row * columns + first; cell <= row * columns + last; cell++) {
          if (isPlacing) entries[starts[cell + 1]++] = items[at];
          else starts[cell + 2]++;
        }
      }
    }
  }
}
