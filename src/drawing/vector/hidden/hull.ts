// Convex hulls of few corners, for bounding what a box bounds badly.

import type { Paths } from "../../../math/paths.js";
import { doubles, withRoom } from "../../../util/arrays.js";

const MOST_CORNERS = 6;

/** Gathers a few dozen points, and gives a convex polygon around them. */
export class HullBuilder {
  /** By rising x, and then y. */
  private points: Float64Array = doubles(64);
  private length = 0;
  private hull: Float64Array = doubles(128);

  add(paths: Paths, path: number): void {
    this.points = withRoom(this.points, this.length + 2 * paths.size(path));
    const { points } = this;
    for (let from = 2 * paths.start(path), end = 2 * paths.start(path + 1); from < end; from += 2) {
      const x = paths.points[from];
      const y = paths.points[from + 1];
      let at = this.length;
      for (; at > 0 && (points[at - 2] > x || (points[at - 2] === x && points[at - 1] > y)); at -= 2) {
        points[at] = points[at - 2];
        points[at + 1] = points[at - 1];
      }
      points[at] = x;
      points[at + 1] = y;
      this.length += 2;
    }
  }

  /** Adds the polygon to `hulls`, and starts afresh. */
  finish(hulls: Paths): void {
    this.hull = withRoom(this.hull, 2 * this.length);
    let length = Math.max(2, convexHull(this.points, this.length, this.hull));
    while (length > 2 * MOST_CORNERS && dropSide(this.hull, length)) length -= 2;
    hulls.addPath(this.hull, length >> 1);
    this.length = 0;
  }
}

/** Andrew's monotone chain, of sorted points. Returns the hull's length. */
function convexHull(points: Float64Array, length: number, hull: Float64Array): number {
  let end = 0;
  for (let half = 0; half < 2; half++) {
    const start = end;
    for (let k = 0; k < length; k += 2) {
      const at = half ? length - 2 - k : k;
      const x = points[at];
      const y = points[at + 1];
      while (
        end >= start + 4 &&
        (hull[end - 2] - hull[end - 4]) * (y - hull[end - 3]) <= (hull[end - 1] - hull[end - 3]) * (x - hull[end - 4])
      )
        end -= 2;
      hull[end++] = x;
      hull[end++] = y;
    }
    end -= 2;
  }
  return end;
}

/** Extends the two neighbours of one side until they meet, where that adds least area. Says whether any could meet. */
function dropSide(hull: Float64Array, length: number): boolean {
  let least = Number.POSITIVE_INFINITY;
  let chosen = -1;
  let x = 0;
  let y = 0;
  for (let a = length - 6, b = length - 4, c = length - 2, d = 0; d < length; a = b, b = c, c = d, d += 2) {
    const inX = hull[b] - hull[a];
    const inY = hull[b + 1] - hull[a + 1];
    const sideX = hull[c] - hull[b];
    const sideY = hull[c + 1] - hull[b + 1];
    const outX = hull[d] - hull[c];
    const outY = hull[d + 1] - hull[c + 1];
    const turn = inX * outY - inY * outX;
    const share = (sideX * outY - sideY * outX) / turn;
    const added = share * (inX * sideY - inY * sideX);
    if (turn > 0 && share >= 0 && added < least) {
      least = added;
      chosen = b;
      x = hull[b] + share * inX;
      y = hull[b + 1] + share * inY;
    }
  }
  if (chosen < 0) return false;
  hull[chosen] = x;
  hull[chosen + 1] = y;
  for (let at = (chosen + 2) % length; at < length - 2; at++) hull[at] = hull[at + 2];
  return true;
}

/**
 * For each side of a convex shape, a, b, c such that a·x + b·y + c is a distance, and is not negative in the shape.
 * Each line is laid against the farthest corner, so it holds even if rounding has turned a short side.
 */
export function writeSides(points: Float64Array, from: number, to: number, sides: Float64Array, first: number): void {
  let length = first;
  for (let at = from, before = to - 2; at < to; before = at, at += 2) {
    const dx = points[at] - points[before];
    const dy = points[at + 1] - points[before + 1];
    const size = Math.sqrt(dx * dx + dy * dy);
    const a = size > 0 ? -dy / size : 1;
    const b = size > 0 ? dx / size : 0;
    let least = Number.POSITIVE_INFINITY;
    for (let k = from; k < to; k += 2) least = Math.min(least, a * points[k] + b * points[k + 1]);
    sides[length++] = a;
    sides[length++] = b;
    sides[length++] = -least;
  }
}

/** Whether, for one of the sides, no point is more than `depth` inside it. */
export function isBeyondASide(
  sides: Float64Array,
  first: number,
  end: number,
  points: Float64Array,
  from: number,
  to: number,
  depth: number,
): boolean {
  for (let side = first; side < end; side += 3) {
    const a = sides[side];
    const b = sides[side + 1];
    const limit = depth - sides[side + 2];
    let at = from;
    while (at < to && a * points[at] + b * points[at + 1] <= limit) at += 2;
    if (at === to) return true;
  }
  return false;
}
