// Random directions.

import { Lanes3 } from "../../kernel/lanes/lanes.kernel";
import { add, atLeast, div, mul, pow, splat, sub, where } from "../../kernel/lanes/simd.kernel";
import { PI } from "../../kernel/lanes/vec3.kernel";
import { Lanes } from "../../kernel/types.kernel";
import { RandomPair } from "./random.kernel";

/** Chooses directions with a density that goes as a power of their cosine to an axis. `side` is scratch. */
export function sampleLobe(to: Lanes3, axis: Lanes3, power: Lanes, pair: RandomPair, side: Lanes3): void {
  const cos = pow(sub(splat(1), pair.first), div(splat(1), add(power, splat(1))));
  const sin = f32x4.sqrt(atLeast(sub(splat(1), mul(cos, cos)), splat(0)));
  const isAlongX = f32x4.gt(f32x4.abs(axis.x), splat(0.5));
  side.set(v128.andnot(splat(1), isAlongX), v128.and(splat(1), isAlongX), splat(0));
  side.setCross(axis, side);
  side.normalize();
  to.setScaled(axis, cos);
  to.setMoved(to, side, mul(sin, sinTurns(add(pair.second, splat(0.25)))));
  side.setCross(axis, side);
  to.setMoved(to, side, mul(sin, sinTurns(pair.second)));
  to.normalize();
}

/** The sine of a share of a turn, from −0.25 to 1.25. The error is below 4e-6. @inline */
export function sinTurns(turns: Lanes): Lanes {
  const folded = where(f32x4.gt(turns, splat(0.25)), sub(splat(0.5), turns), turns);
  const x = mul(splat(2 * PI), where(f32x4.gt(turns, splat(0.75)), sub(turns, splat(1)), folded));
  const square = mul(x, x);
  const inner = term(square, 42, sub(splat(1), div(square, splat(72))));
  return mul(x, term(square, 6, term(square, 20, inner)));
}

/** @inline */
function term(square: Lanes, divisor: f32, rest: Lanes): Lanes {
  return sub(splat(1), mul(div(square, splat(divisor)), rest));
}
