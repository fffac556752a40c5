import { withRoom } from "../util/arrays.js";

/**
 * A convex polygon in the plane, to be filled and cut again and again without allocating. The kernel's loops cannot call
 * it, and have geometry/polygon.kernel.ts.
 */
export class Polygon {
  /** x, y of each corner. */
  points: Float64Array = new Float64Array(32);
  size = 0;
  private spare: Float64Array = new Float64Array(32);

  load(source: ArrayLike<number>, from: number, size: number): this {
    this.points = withRoom(this.points, 2 * size);
    for (let k = 0; k < 2 * size; k++) this.points[k] = source[from + k];
    this.size = size;
    return this;
  }

  /** Keeps the part where a·x + b·y + c ≥ 0: one stage of Sutherland and Hodgman's clipper. */
  keep(a: number, b: number, c: number): this {
    const { points, size } = this;
    const kept = withRoom(this.spare, 4 * size);
    let written = 0;
    let from = 2 * size - 2;
    let fromSide = size > 0 ? a * points[from] + b * points[from + 1] + c : 0;
    for (let to = 0; to < 2 * size; from = to, to += 2) {
      const toSide = a * points[to] + b * points[to + 1] + c;
      if (fromSide * toSide < 0) {
        const share = fromSide / (fromSide - toSide);
        kept[written++] = points[from] + share * (points[to] - points[from]);
        kept[written++] = points[from + 1] + share * (points[to + 1] - points[from + 1]);
      }
      if (toSide >= 0) {
        kept[written++] = points[to];
        kept[written++] = points[to + 1];
      }
      fromSide = toSide;
    }
    this.spare = points;
    this.points = kept;
    this.size = written >> 1;
    return this;
  }

  /** Keeps the part inside another convex polygon, whose area is positive. */
  keepInside(other: ArrayLike<number>, start: number, size: number): this {
    for (let to = start, from = start + 2 * size - 2; to < start + 2 * size && this.size > 0; from = to, to += 2) {
      const dx = other[to] - other[from];
      const dy = other[to + 1] - other[from + 1];
      // An edge that rounding alone has made has no direction to trust.
      if (Math.abs(dx) + Math.abs(dy) > 1e-9) this.keep(-dy, dx, dy * other[from] - dx * other[from + 1]);
    }
    return this;
  }

  /** Whether every corner is within so much of the origin, in x and in y. */
  isWithin(x: number, y: number): boolean {
    const { points } = this;
    let at = 0;
    while (at < 2 * this.size && Math.abs(points[at]) <= x && Math.abs(points[at + 1]) <= y) at += 2;
    return at === 2 * this.size;
  }

  /** Positive if the corners turn from +x towards +y. */
  area(): number {
    const { points } = this;
    let twice = 0;
    for (let at = 4; at < 2 * this.size; at += 2) {
      twice += (points[at - 2] - points[0]) * (points[at + 1] - points[1]);
      twice -= (points[at - 1] - points[1]) * (points[at] - points[0]);
    }
    return twice / 2;
  }

  /** The mean x (axis 0) or y (axis 1) of the corners. */
  middle(axis: number): number {
    let sum = 0;
    for (let at = axis; at < 2 * this.size; at += 2) sum += this.points[at];
    return sum / this.size;
  }

  /** The least value of a·x + b·y at a corner. */
  least(a: number, b: number): number {
    let least = Number.POSITIVE_INFINITY;
    for (let at = 0; at < 2 * this.size; at += 2)
      least = Math.min(least, a * this.points[at] + b * this.points[at + 1]);
    return least;
  }

  greatest(a: number, b: number): number {
    return -this.least(-a, -b);
  }
}
