// The curves that bring light of any brightness into the display's range.

import { Lanes3 } from "../../kernel/lanes/lanes.kernel";
import { add, atLeast, atMost, div, mad, mul, splat, sub } from "../../kernel/lanes/simd.kernel";
import { Lanes } from "../../kernel/types.kernel";

export enum ToneMap {
  none,
  reinhard,
  aces,
  neutral,
}

/** Under PBR Neutral: what a dielectric reflects head on, where compression starts, and how fast highlights whiten. */
const REFLECTANCE: f32 = 0.04;
const KNEE: f32 = 0.76;
const WHITENING: f32 = 0.15;

/** For colours that are not negative. @inline */
export function applyToneMap(curve: ToneMap, color: Lanes3): void {
  if (curve === ToneMap.neutral) applyNeutral(color);
  else if (curve === ToneMap.reinhard) color.set(reinhard(color.x), reinhard(color.y), reinhard(color.z));
  else if (curve === ToneMap.aces) color.set(aces(color.x), aces(color.y), aces(color.z));
}

/** @inline */
function reinhard(x: Lanes): Lanes {
  return div(x, add(x, splat(1)));
}

/** Narkowicz's fit to the ACES film curve. @inline */
function aces(x: Lanes): Lanes {
  return div(mul(x, mad(x, splat(0.9036), splat(0.018))), mad(x, mad(x, splat(0.8748), splat(0.354)), splat(0.14)));
}

/** Khronos PBR Neutral. It takes off a dielectric's reflection, so that paint under white light shows its own colour. @inline */
function applyNeutral(color: Lanes3): void {
  const toe = atMost(f32x4.pmin(f32x4.pmin(color.x, color.y), color.z), splat(2 * REFLECTANCE));
  const offset = sub(toe, mul(mul(toe, toe), splat(0.25 / REFLECTANCE)));
  color.set(sub(color.x, offset), sub(color.y, offset), sub(color.z, offset));
  const peak = atLeast(color.largest(), splat(KNEE));
  if (!v128.any_true(f32x4.gt(peak, splat(KNEE)))) return;
  // At the knee `lost` is exactly 0, so a dim lane comes out the same whatever its neighbours are.
  const excess = sub(peak, splat(KNEE));
  const kept = div(mul(excess, splat(1 - KNEE)), add(excess, splat(1 - KNEE)));
  const lost = sub(excess, kept);
  const compressed = add(splat(KNEE), kept);
  const saturation = div(splat(1), mad(lost, splat(WHITENING), splat(1)));
  const scale = mul(div(compressed, peak), saturation);
  const white = mul(compressed, sub(splat(1), saturation));
  color.set(mad(color.x, scale, white), mad(color.y, scale, white), mad(color.z, scale, white));
}
