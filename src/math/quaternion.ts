import { atan2Degrees, sinDegrees } from "./trig.js";

/** Spherical interpolation between two of unit length: the shorter way round, and not to unit length. */
export function slerp(a: number[], b: number[], t: number): number[] {
  const cos = a.reduce((sum, value, k) => sum + value * b[k], 0);
  const angle = Math.max(1e-6, atan2Degrees(Math.sqrt(Math.max(0, 1 - cos * cos)), Math.abs(cos)));
  return a.map((value, k) => sinDegrees((1 - t) * angle) * value + (cos < 0 ? -1 : 1) * sinDegrees(t * angle) * b[k]);
}
