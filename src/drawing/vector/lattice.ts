// Points in rows and columns on the page, each of which is marked or not.

import type { Paths } from "../../math/paths.js";
import type { Box } from "../drawing.js";

export class Lattice {
  readonly columns: number;
  readonly rows: number;
  /** Not 0 where a point is marked. */
  readonly marks: Int16Array;
  private readonly left: number;
  private readonly top: number;
  private readonly spacing: number;

  constructor(left: number, top: number, spacing: number, columns: number, rows: number) {
    this.left = left;
    this.top = top;
    this.spacing = spacing;
    this.columns = columns;
    this.rows = rows;
    this.marks = new Int16Array(columns * rows);
  }

  /** Marks the points inside some loops with their winding numbers. It must come first. */
  fill(loops: Paths): this {
    const { marks, columns, rows } = this;
    this.forEachEdge(loops, (x, y, toX, toY) => {
      const end = Math.min(rows, Math.ceil(Math.max(y, toY)));
      for (let row = Math.max(0, Math.ceil(Math.min(y, toY))); row < end; row++) {
        const column = Math.max(0, Math.ceil(x + ((toX - x) * (row - y)) / (toY - y)));
        if (column < columns) marks[row * columns + column] += toY > y ? 1 : -1;
      }
    });
    for (let start = 0; start < marks.length; start += columns)
      for (let at = start + 1; at < start + columns; at++) marks[at] += marks[at - 1];
    return this;
  }

  /** Marks the points nearest to the loops themselves, and those next to them. */
  trace(loops: Paths): this {
    const { marks, columns, rows } = this;
    this.forEachEdge(loops, (x, y, toX, toY) => {
      const steps = Math.ceil(2 * (Math.abs(toX - x) + Math.abs(toY - y))) + 1;
      for (let step = 0; step < steps; step++) {
        const column = Math.round(x + ((toX - x) * step) / steps);
        const row = Math.round(y + ((toY - y) * step) / steps);
        for (let j = Math.max(0, row - 1); j <= Math.min(rows - 1, row + 1); j++)
          for (let i = Math.max(0, column - 1); i <= Math.min(columns - 1, column + 1); i++) marks[j * columns + i] = 1;
      }
    });
    return this;
  }

  /** The columns and rows that have marks, the last of each excluded. */
  markedBox(): Box {
    const { marks, columns, rows } = this;
    let [left, top, right, bottom] = [columns, rows, 0, 0];
    for (let at = 0; at < marks.length; at++) {
      if (marks[at] === 0) continue;
      left = Math.min(left, at % columns);
      right = Math.max(right, (at % columns) + 1);
      bottom = Math.floor(at / columns) + 1;
      top = Math.min(top, bottom - 1);
    }
    return [left, top, right, bottom];
  }

  /** In columns and rows. */
  private forEachEdge(loops: Paths, visit: (x: number, y: number, toX: number, toY: number) => void): void {
    const { points } = loops;
    const x = (corner: number): number => (points[2 * corner] - this.left) / this.spacing;
    const y = (corner: number): number => (points[2 * corner + 1] - this.top) / this.spacing;
    for (let loop = 0; loop < loops.count; loop++) {
      const end = loops.start(loop + 1);
      for (let to = loops.start(loop), from = end - 1; to < end; from = to++) visit(x(from), y(from), x(to), y(to));
    }
  }
}
