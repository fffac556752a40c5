// The share of the sky's light that the scene takes from the ground, as a grid of texels on it.

import { Lanes3 } from "../../kernel/lanes/lanes.kernel";
import { add, isPositive, mad, mul, splat, sub } from "../../kernel/lanes/simd.kernel";
import { Floats, Lanes } from "../../kernel/types.kernel";
import { Directions } from "./directions.kernel";

@unmanaged
export class ContactMap {
  /** The first texel, and the steps to the next in a row and in a column, which are as long as each other. */
  corner: Lanes3;
  across: Lanes3;
  along: Lanes3;
  /** One over the square of a step. */
  texelsPerArea: Lanes;
  columns: i32;
  rows: i32;
  /** The texels, and as much room again. Those on the border are 0. */
  texels: Floats;
  spare: Floats;
  /** Towards the sky, each for an equal share of its light. */
  directions: Directions;
  /** What is this far to the side of a texel no longer darkens it. */
  spread: f32;
  /** Rays start this far under the ground, so that they meet what lies on it. */
  depth: f32;
  /** The ground does not show from below, and then it leaves the model's underside alone too. */
  darkensModel: bool;

  @inline place(point: Lanes3, step: Lanes3): Lanes {
    const corner = this.corner;
    return mul(
      step.dotWith(sub(point.x, corner.x), sub(point.y, corner.y), sub(point.z, corner.z)),
      this.texelsPerArea,
    );
  }

  /** Whether what lies between four points of the ground is sure to be off the map. */
  isClear(corners: Lanes3): bool {
    const column = this.place(corners, this.across);
    const row = this.place(corners, this.along);
    return (
      i32x4.all_true(f32x4.lt(column, splat(0))) ||
      i32x4.all_true(f32x4.lt(row, splat(0))) ||
      i32x4.all_true(f32x4.gt(column, splat(f32(this.columns)))) ||
      i32x4.all_true(f32x4.gt(row, splat(f32(this.rows))))
    );
  }

  /** The shadow at four points of the ground. */
  shadowAt(point: Lanes3): Lanes {
    const column = this.place(point, this.across);
    const row = this.place(point, this.along);
    const isBefore = v128.and(f32x4.lt(column, splat(f32(this.columns - 1))), f32x4.lt(row, splat(f32(this.rows - 1))));
    const isWithin = v128.and(isBefore, v128.and(isPositive(column), isPositive(row)));
    if (!v128.any_true(isWithin)) return splat(0);
    const left = f32x4.floor(column);
    const top = f32x4.floor(row);
    const index = v128.and(i32x4.trunc_sat_f32x4_s(mad(top, splat(f32(this.columns)), left)), isWithin);
    const share = sub(column, left);
    const upper = between(this.texels, index, share);
    const lower = between(this.texels + (usize(this.columns) << 2), index, share);
    return v128.and(add(upper, mul(sub(lower, upper), sub(row, top))), isWithin);
  }
}

/** A share of the way from each of four texels to the next. @inline */
function between(texels: Floats, index: v128, share: Lanes): Lanes {
  const a = v128.load64_zero(texels + (usize(i32x4.extract_lane(index, 0)) << 2));
  const ab = v128.load64_lane(texels + (usize(i32x4.extract_lane(index, 1)) << 2), a, 1);
  const c = v128.load64_zero(texels + (usize(i32x4.extract_lane(index, 2)) << 2));
  const cd = v128.load64_lane(texels + (usize(i32x4.extract_lane(index, 3)) << 2), c, 1);
  const from = v128.shuffle<f32>(ab, cd, 0, 2, 4, 6);
  return mad(sub(v128.shuffle<f32>(ab, cd, 1, 3, 5, 7), from), share, from);
}
