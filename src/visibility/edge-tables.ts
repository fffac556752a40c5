// The two tables of a scan-line algorithm. The edge table has a bucket for each row, with the edges that begin there.
// The active edge table has the edges that the current scan line crosses, from left to right.

import type { ScreenTriangles } from "../camera/screen-triangles.js";
import { IntList, ints, withRoom } from "../util/arrays.js";
import type { Strip } from "./strip.js";

const NONE = -1;

export class EdgeTables {
  /** For the current scan line: how many edges it crosses, and each one's triangle and column, left to right. */
  crossingCount = 0;
  crossedTriangles: Int32Array = ints(64);
  crossedColumns: Int32Array = ints(64);
  edgeCount = 0;
  mostActive = 0;

  private readonly triangles: ScreenTriangles;
  /** An edge is 3·triangle + k. Each bucket is a linked list. */
  private readonly buckets: Int32Array;
  private readonly nextInBucket: Int32Array;
  private readonly active = new IntList();
  private columns: Int32Array = ints(64);
  private readonly columnStarts: Int32Array;

  constructor(triangles: ScreenTriangles, width: number, height: number) {
    this.triangles = triangles;
    this.buckets = ints(height).fill(NONE);
    this.nextInBucket = ints(3 * triangles.count);
    this.columnStarts = ints(width + 2);
    for (let edge = 0; edge < 3 * triangles.count; edge++) {
      const top = this.end(edge, Math.min);
      const row = Math.max(0, Math.floor(top + height / 2));
      // A level edge crosses no scan line.
      if (row >= height || top === this.end(edge, Math.max)) continue;
      this.nextInBucket[edge] = this.buckets[row];
      this.buckets[row] = edge;
      this.edgeCount++;
    }
  }

  /** Steps through a strip's scan lines, of which a row has one for each sample. */
  scan(strip: Strip, visit: (row: number, sample: number) => void): void {
    const order = [...strip.firstY.keys()].sort((a, b) => strip.firstY[a] - strip.firstY[b]);
    for (let row = strip.top; row < strip.bottom; row++) {
      for (let edge = this.buckets[row]; edge !== NONE; edge = this.nextInBucket[edge]) this.active.push(edge);
      for (const sample of order) {
        this.cross(row + strip.firstY[sample], strip.firstX[sample], strip.right);
        if (this.crossingCount > 0) visit(row, sample);
      }
    }
  }

  /** Drops the edges that have ended, and sorts the rest by column. An edge has its top end but not its bottom. */
  private cross(y: number, firstX: number, width: number): void {
    const { active, triangles, columnStarts } = this;
    const edges = active.items;
    const columns = withRoom(this.columns, active.length);
    let kept = 0;
    let crossing = 0;
    columnStarts.fill(0);
    for (let at = 0; at < active.length; at++) {
      const edge = edges[at];
      const triangle = (edge / 3) | 0;
      const fromY = triangles.cornerY(triangle, edge - 3 * triangle);
      const toY = triangles.cornerY(triangle, edge - 3 * triangle + 1);
      if (fromY <= y && toY <= y) continue;
      edges[kept] = edge;
      columns[kept] = NONE;
      if (fromY <= y || toY <= y) {
        columns[kept] = Math.min(Math.max(triangles.edgeColumn(triangle, edge - 3 * triangle, y, firstX), 0), width);
        columnStarts[columns[kept] + 1]++;
        crossing++;
      }
      kept++;
    }
    active.length = kept;
    this.columns = columns;
    this.crossingCount = crossing;
    this.mostActive = Math.max(this.mostActive, crossing);
    if (crossing === 0) return;

    // On a fine mesh most edges are new on every line, so a bucket sort beats the textbook's insertion sort.
    this.crossedTriangles = withRoom(this.crossedTriangles, crossing);
    this.crossedColumns = withRoom(this.crossedColumns, crossing);
    for (let column = 0; column <= width; column++) columnStarts[column + 1] += columnStarts[column];
    for (let at = 0; at < kept; at++) {
      if (columns[at] === NONE) continue;
      const place = columnStarts[columns[at]]++;
      this.crossedTriangles[place] = edges[at] / 3;
      this.crossedColumns[place] = columns[at];
    }
  }

  private end(edge: number, pick: (a: number, b: number) => number): number {
    const triangle = (edge / 3) | 0;
    return pick(this.triangles.cornerY(triangle, edge % 3), this.triangles.cornerY(triangle, (edge % 3) + 1));
  }
}
