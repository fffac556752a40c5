import { doubles, IntList, withRoom } from "../util/arrays.js";
import { copyTo } from "../util/bytes.js";

/** Polylines or polygons, one after another. */
export class Paths {
  /** x, y of each point. Path p has the points from start(p) up to start(p + 1). */
  points: Float64Array = doubles(64);
  pointCount = 0;
  private readonly ends = new IntList();

  static of(...paths: readonly ArrayLike<number>[]): Paths {
    const all = new Paths();
    for (const points of paths) all.addPath(points, points.length / 2);
    return all;
  }

  /** `ends` has the point after each path's last. */
  static copyOf(points: Float64Array, ends: Int32Array): Paths {
    const all = new Paths();
    all.points = withRoom(all.points, points.length);
    copyTo(all.points, points);
    all.pointCount = points.length / 2;
    all.ends.append(ends);
    return all;
  }

  get count(): number {
    return this.ends.length;
  }

  start(path: number): number {
    return path === 0 ? 0 : this.ends.items[path - 1];
  }

  size(path: number): number {
    return this.ends.items[path] - this.start(path);
  }

  /** A view of one path's coordinates. */
  path(path: number): Float64Array {
    return this.points.subarray(2 * this.start(path), 2 * this.ends.items[path]);
  }

  addPoint(x: number, y: number): void {
    this.points = withRoom(this.points, 2 * this.pointCount + 2);
    this.points[2 * this.pointCount] = x;
    this.points[2 * this.pointCount++ + 1] = y;
  }

  endPath(): void {
    this.ends.push(this.pointCount);
  }

  addPath(points: ArrayLike<number>, size: number): void {
    const start = 2 * this.pointCount;
    const all = withRoom(this.points, start + 2 * size);
    for (let at = 0; at < 2 * size; at++) all[start + at] = points[at];
    this.points = all;
    this.pointCount += size;
    this.endPath();
  }

  /** Left, top, right and bottom of each path. */
  boxes(): Float64Array {
    const { points } = this;
    const boxes = doubles(4 * this.count);
    for (let path = 0; path < this.count; path++) {
      for (let axis = 0; axis < 2; axis++) {
        let low = Number.POSITIVE_INFINITY;
        let high = Number.NEGATIVE_INFINITY;
        for (let at = 2 * this.start(path) + axis; at < 2 * this.ends.items[path]; at += 2) {
          low = Math.min(low, points[at]);
          high = Math.max(high, points[at]);
        }
        boxes[4 * path + axis] = low;
        boxes[4 * path + axis + 2] = high;
      }
    }
    return boxes;
  }

  /** Scales and then moves every point. */
  transform(scale: number, dx: number, dy: number): this {
    for (let at = 0; at < 2 * this.pointCount; at++) this.points[at] = this.points[at] * scale + (at & 1 ? dy : dx);
    return this;
  }
}
