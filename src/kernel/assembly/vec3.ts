// One vector or colour held as (x, y, z, 0), for code that follows a single ray.

import { add, atLeast, div, dot3, lane1, lane2, minor, mul, pow, splat, sub } from "./simd";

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

/** The mirror image of a direction that leaves a surface. @inline */
export function mirrored(away: v128, normal: v128): v128 {
  return sub(scaled(normal, 2 * dot3(away, normal)), away);
}

/** e^−x in each lane, for x ≥ 0. @inline */
export function decay(x: v128): v128 {
  return pow(splat(0.36787944), x);
}

/** One lane of three fields in a row of a quad. @inline */
export function laneOf(fields: usize): v128 {
  return f32x4(load<f32>(fields), load<f32>(fields, 16), load<f32>(fields, 32), 0);
}

/** @inline */
export function setLane(fields: usize, value: v128): void {
  v128.store32_lane(fields, value, 0);
  v128.store32_lane(fields, value, 1, 16);
  v128.store32_lane(fields, value, 2, 32);
}

/** The sine of a share of a turn, from −0.25 to 1.25. The error is below 4e-6. */
export function sinTurns(turns: f32): f32 {
  const x: f32 = 2 * PI * (turns > 0.75 ? turns - 1 : turns > 0.25 ? 0.5 - turns : turns);
  return x * (1 - ((x * x) / 6) * (1 - ((x * x) / 20) * (1 - ((x * x) / 42) * (1 - (x * x) / 72))));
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
