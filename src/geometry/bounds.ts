import { length, subtract, type Vec3 } from "../math/vec3.js";

/** A box in world space. */
export interface Bounds {
  readonly low: Vec3;
  readonly high: Vec3;
}

export function diagonalOf({ low, high }: Bounds): number {
  return length(subtract(high, low));
}
