// A convex polygon of few corners around some points.

import { setVector, vectorAt } from "../../kernel/memory.kernel";
import { ConvexPolygon, xAt, yAt } from "../polygon.kernel";

export const HULL_CORNERS = 8;

/** Replaces an outline's corners, which may be in any order, by their hull or a little more. */
export function wrap(outline: ConvexPolygon): void {
  sortCorners(outline.corners, outline.size);
  // Andrew's monotone chain: one side from left to right, then the other side back.
  const points = outline.corners;
  const hull = outline.spare;
  let size = 0;
  for (let k = 0; k < outline.size; k++) size = extendChain(hull, 0, size, vectorAt(points, k));
  for (let k = outline.size - 2, start = size - 1; k >= 0; k--)
    size = extendChain(hull, start, size, vectorAt(points, k));
  outline.load(hull, size - 1);
  while (outline.size > HULL_CORNERS) dropEdge(outline);
}

function sortCorners(corners: usize, size: i32): void {
  for (let next = 1; next < size; next++) {
    const x = xAt(corners, next);
    const y = yAt(corners, next);
    let at = next;
    for (; at > 0 && (xAt(corners, at - 1) > x || (xAt(corners, at - 1) === x && yAt(corners, at - 1) > y)); at--)
      setVector(corners, at, vectorAt(corners, at - 1));
    setVector(corners, at, f64x2(x, y));
  }
}

/** @inline */
function extendChain(chain: usize, start: i32, size: i32, point: v128): i32 {
  let end = size;
  for (; end >= start + 2; end--) {
    const corner = vectorAt(chain, end - 1);
    if (cross(f64x2.sub(corner, vectorAt(chain, end - 2)), f64x2.sub(point, corner)) > 0) break;
  }
  setVector(chain, end, point);
  return end + 1;
}

/** Extends the neighbours of one edge until they meet, where that adds the least area. */
function dropEdge(outline: ConvexPolygon): void {
  const corners = outline.corners;
  const size = outline.size;
  let leastArea = Infinity;
  let dropped = 0;
  let meeting = vectorAt(corners, 0);
  for (let k = 0; k < size; k++) {
    const from = vectorAt(corners, k);
    const to = vectorAt(corners, (k + 1) % size);
    const before = f64x2.sub(from, vectorAt(corners, (k + size - 1) % size));
    const after = f64x2.sub(vectorAt(corners, (k + 2) % size), to);
    const edge = f64x2.sub(to, from);
    if (cross(before, after) <= 0) continue;
    const share = cross(edge, after) / cross(before, after);
    const area = abs(share * cross(before, edge));
    if (area >= leastArea) continue;
    leastArea = area;
    dropped = k;
    meeting = f64x2.add(from, f64x2.mul(f64x2.splat(share), before));
  }
  setVector(corners, (dropped + 1) % size, meeting);
  for (let k = dropped + 1; k < size; k++) setVector(corners, k - 1, vectorAt(corners, k));
  outline.size--;
}

/** @inline */
function cross(u: v128, v: v128): f64 {
  return f64x2.extract_lane(u, 0) * f64x2.extract_lane(v, 1) - f64x2.extract_lane(u, 1) * f64x2.extract_lane(v, 0);
}
