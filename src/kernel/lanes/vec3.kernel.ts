// One vector or colour held as (x, y, z, 0), for code that follows a single ray.

import { add, atLeast, div, dot3, lane1, lane2, minor, mul, pow, splat } from "./simd.kernel";

export const PI: f32 = 3.14159265;

/** @inline */
export function scaled(a: v128, factor: f32): v128 {
  return mul(a, splat(factor));
}

/** a + b·factor. @inline */
export function moved(a: v128, b: v128, factor: f32): v128 {
  return add(a, scaled(b, factor));
}

/** @inline */
export function cross3(a: v128, b: v128): v128 {
  const turned = minor(a, v128.shuffle<f32>(b, b, 1, 2, 0, 3), v128.shuffle<f32>(a, a, 1, 2, 0, 3), b);
  return v128.shuffle<f32>(turned, turned, 1, 2, 0, 3);
}

/** @inline */
export function largest3(a: v128): f32 {
  return f32x4.extract_lane(f32x4.pmax(f32x4.pmax(a, lane1(a)), lane2(a)), 0);
}

/** Zero stays zero. */
export function unit3(a: v128): v128 {
  const tame = div(a, atLeast(splat(largest3(f32x4.abs(a))), splat(1e-30)));
  return div(tame, f32x4.sqrt(atLeast(splat(dot3(tame, tame)), splat(1e-30))));
}

/** e^−x in each lane, for x ≥ 0. @inline */
export function decay(x: v128): v128 {
  return pow(splat(0.36787944), x);
}

/** The angle of (x, y) as a share of a turn, from −0.5 to 0.5. */
export function turnsOf(y: f32, x: f32): f32 {
  // Halving the angle twice brings the series of the arctangent within 1e-7.
  let t = min(abs(x), abs(y)) / max<f32>(max(abs(x), abs(y)), 1e-30);
  for (let k = 0; k < 2; k++) t /= 1 + sqrt<f32>(1 + t * t);
  const small: f32 = ((2 / PI) * t * (105 - t * t * (35 - t * t * (21 - 15 * t * t)))) / 105;
  const quarter: f32 = abs(y) > abs(x) ? 0.25 - small : small;
  return copysign<f32>(x < 0 ? 0.5 - quarter : quarter, y);
}
