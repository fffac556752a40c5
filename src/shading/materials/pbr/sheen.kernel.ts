// The glow of fibres that stand on a cloth: Estevez and Kulla's distribution (2017), with Neubelt and Pettineo's masking.

import { add, atLeast, atMost, div, mul, pow, splat, sub } from "../../../kernel/lanes/simd.kernel";
import { PI } from "../../../kernel/lanes/vec3.kernel";
import { Lanes } from "../../../kernel/types.kernel";

const LEAST_ALPHA: f32 = 0.01;

/** f·cos of white fibres. `cosHalf` is the cosine of the direction halfway between the viewer and the light. */
export function sheenLobe(roughness: Lanes, cosView: Lanes, cosLight: Lanes, cosHalf: Lanes): Lanes {
  const power = div(splat(1), atLeast(mul(roughness, roughness), splat(LEAST_ALPHA)));
  const sinSquared = atMost(atLeast(sub(splat(1), mul(cosHalf, cosHalf)), splat(1e-12)), splat(1));
  const distribution = mul(add(power, splat(2)), pow(sinSquared, mul(power, splat(0.5))));
  return div(mul(distribution, cosLight), mul(splat(8 * PI), sub(add(cosLight, cosView), mul(cosLight, cosView))));
}
