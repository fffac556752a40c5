// What every algorithm must agree on about a projected triangle: its facing, its pixels and its depth plane.

import { lane3, mad, mul, splat, sub } from "../core/simd";
import { View } from "./view";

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

/** The first pixel column and row, within the picture, whose sample at `offset` is at or after `low`. @inline */
export function firstPixel(low: v128, offset: v128): v128 {
  return i32x4.max_s(i32x4.shr_s(i32x4.add(i32x4.sub(low, offset), i32x4.splat(255)), 8), i32x4.splat(0));
}

/** @inline */
export function lastPixel(high: v128, offset: v128): v128 {
  return i32x4.shr_s(i32x4.sub(high, offset), 8);
}

/**
 * (a, b, c) such that nearness = a·x + (b·y + c), with x and y in pixels from the picture's centre.
 *
 * It comes from the triangle's plane in double precision, not from its snapped screen vertices p, q and r,
 * so coplanar triangles round to the same three floats and tie exactly. @inline
 */
export function depthPlane(view: View, triangle: i32, isBack: bool, p: v128, q: v128, r: v128): v128 {
  const camera = view.camera;
  const geometry = view.geometry;
  const row = geometry.row(triangle);
  const p0 = geometry.corner(row, 0);
  const p1 = geometry.corner(row, 1);
  const p2 = geometry.corner(row, 2);
  const ux = p1.x - p0.x;
  const uy = p1.y - p0.y;
  const uz = p1.z - p0.z;
  const vx = p2.x - p0.x;
  const vy = p2.y - p0.y;
  const vz = p2.z - p0.z;
  let nx = uy * vz - uz * vy;
  let ny = uz * vx - ux * vz;
  let nz = ux * vy - uy * vx;
  let offset = nx * (p0.x - camera.eye.x) + ny * (p0.y - camera.eye.y) + nz * (p0.z - camera.eye.z);
  const shared = geometry.sharedPlane(triangle);
  if (changetype<usize>(shared)) {
    nx = shared.x;
    ny = shared.y;
    nz = shared.z;
    offset = shared.offset - camera.eye.dot(nx, ny, nz);
  }
  const along = camera.ray.dot(nx, ny, nz);
  const scale = 1 / (camera.isPerspective ? offset : along);
  let a = camera.rightStep.dot(nx, ny, nz) * scale;
  let b = camera.downStep.dot(nx, ny, nz) * scale;
  let c = camera.isPerspective ? along * scale : camera.nearnessBase - offset * scale;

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
  const size = (abs(a) * f64(view.width) + abs(b) * f64(view.height)) * 0.5 + abs(c);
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
