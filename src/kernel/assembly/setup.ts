// What every algorithm must agree on about a projected triangle: its facing, its id and its depth plane.

import { clipped, height, perspective, positions, triangles, width } from "./bound";
import { boundCamera } from "./camera";
import { pointAt, slot } from "./memory";
import { lane3, mad, mul, splat, sub } from "./simd";

/** A triangle that was cut by the near plane or the guard band. Its screen vertices follow this header. */
@unmanaged
export class ClippedPolygon {
  triangle: i32;
  cornerCount: i32;
  reach: i32;
  unused: i32;

  @inline corner(index: i32): v128 {
    return v128.load(slot(changetype<usize>(this), index), 16);
  }
}

/** A header and up to eight corners. @inline */
export function clippedAt(index: i32): ClippedPolygon {
  return changetype<ClippedPolygon>(slot(clipped, 9 * index));
}

/** The least x, y and nearness of three screen vertices. Nearness is positive, so it compares as an integer. @inline */
export function lowest(a: v128, b: v128, c: v128): v128 {
  return i32x4.min_s(i32x4.min_s(a, b), c);
}

/** @inline */
export function highest(a: v128, b: v128, c: v128): v128 {
  return i32x4.max_s(i32x4.max_s(a, b), c);
}

/** Twice the area. Screen y points down, so it is negative for a front face. @inline */
export function signedArea(a: v128, b: v128, c: v128): i64 {
  const ab = i32x4.sub(b, a);
  const ac = i32x4.sub(c, a);
  return (
    i64(i32x4.extract_lane(ab, 0)) * i64(i32x4.extract_lane(ac, 1)) -
    i64(i32x4.extract_lane(ab, 1)) * i64(i32x4.extract_lane(ac, 0))
  );
}

/** Snapping can turn over a sliver of a clipped polygon's fan. Its neighbours cover it. @inline */
export function facesThisWay(a: v128, b: v128, c: v128, isBack: bool): bool {
  return isBack ? signedArea(a, b, c) > 0 : signedArea(a, b, c) < 0;
}

/** What a visibility buffer holds: 0 for nothing, else the triangle and the side of it that shows. @inline */
export function surfaceId(triangle: i32, isBack: bool): i32 {
  return ((triangle + 1) << 1) | i32(isBack);
}

/**
 * (a, b, c) such that nearness = a·x + (b·y + c), with x and y in pixels from the picture's centre.
 *
 * It comes from the triangle's own plane in double precision, not from its snapped screen vertices p, q and r,
 * so coplanar triangles round to the same three floats and tie exactly. @inline
 */
export function depthPlane(triangle: i32, isBack: bool, p: v128, q: v128, r: v128): v128 {
  const view = boundCamera();
  const corners = slot(triangles, triangle);
  const p0 = pointAt(positions, load<i32>(corners));
  const p1 = pointAt(positions, load<i32>(corners, 4));
  const p2 = pointAt(positions, load<i32>(corners, 8));
  const ux = p1.x - p0.x;
  const uy = p1.y - p0.y;
  const uz = p1.z - p0.z;
  const vx = p2.x - p0.x;
  const vy = p2.y - p0.y;
  const vz = p2.z - p0.z;
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  const offset = nx * (p0.x - view.eyeX) + ny * (p0.y - view.eyeY) + nz * (p0.z - view.eyeZ);
  const along = nx * view.rayX + ny * view.rayY + nz * view.rayZ;
  const scale = 1 / (perspective ? offset : along);
  let a = (nx * view.rightX + ny * view.rightY + nz * view.rightZ) * scale;
  let b = (nx * view.downX + ny * view.downY + nz * view.downZ) * scale;
  let c = perspective ? along * scale : view.nearnessBase - offset * scale;

  // Snapping lets a triangle cover samples a little outside itself. If it is so nearly edge-on that its plane
  // changes more over that distance than across the whole triangle, its mean depth is the safer answer.
  const nearest = f64(f32x4.extract_lane(f32x4.pmax(f32x4.pmax(p, q), r), 3));
  const farthest = f64(f32x4.extract_lane(f32x4.pmin(f32x4.pmin(p, q), r), 3));
  if (!((abs(a) + abs(b)) * (1 / 256.0) <= nearest - farthest + abs(nearest) * ROUNDING)) {
    a = 0;
    b = 0;
    c = (nearest + farthest) * 0.5;
  }

  // A back face is pushed away by more than evaluating the plane can round, so it loses a tie with a front face.
  const size = (abs(a) * f64(width) + abs(b) * f64(height)) * 0.5 + abs(c);
  return f32x4(f32(a), f32(b), f32(c - size * ROUNDING * f64(i32(isBack))), 0);
}

/**
 * More than `depthPlane` gives for any triangle in a box, at any sample that it covers. By the test above, snapping
 * adds less than the triangle's range of nearness, and rounding in the largest picture less than twice that. @inline
 */
export function nearnessBound(low: v128, high: v128): v128 {
  // The other lanes hold integers, which as floats are denormal and slow to multiply.
  const nearest = lane3(high);
  return mad(sub(nearest, lane3(low)), splat(3), mul(nearest, splat(1.00001)));
}

/** 2^−21: four units in the last place of a float. */
const ROUNDING: f64 = 1 / 2097152.0;
