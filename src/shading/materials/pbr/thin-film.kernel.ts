// Iridescence: the light that the two sides of a thin film reflect interferes. Airy's series is taken to its second
// term, and each term is averaged over a Gaussian band of red, green or blue (after Belcour and Barla 2017).

import { Lanes3 } from "../../../kernel/lanes/lanes.kernel";
import {
  add,
  atLeast,
  atMost,
  div,
  mad,
  mix,
  mul,
  saturate,
  splat,
  sub,
  whole,
} from "../../../kernel/lanes/simd.kernel";
import { decay } from "../../../kernel/lanes/vec3.kernel";
import { Lanes } from "../../../kernel/types.kernel";
import { sinTurns } from "../../integrators/sampling.kernel";
import { grazing } from "./microfacets.kernel";

/** In nanometres. */
const RED: f32 = 612;
const GREEN: f32 = 543;
const BLUE: f32 = 452;
/** The bands' standard deviation, in waves to the nanometre, times π√2. */
const BAND: f32 = 4.2e-4;

/** `beneath` is the reflectance, head on and in air, of what the film lies on. It may be `to`. */
export function filmReflectance(cos: Lanes, ior: Lanes, thickness: Lanes, beneath: Lanes3, to: Lanes3): void {
  const sinSquared = div(sub(splat(1), mul(cos, cos)), mul(ior, ior));
  const cosInside = f32x4.sqrt(atLeast(sub(splat(1), sinSquared), splat(0)));
  const amplitude = div(sub(ior, splat(1)), add(ior, splat(1)));
  const top = mix(mul(amplitude, amplitude), splat(1), grazing(cos));
  const detour = mul(mul(add(ior, ior), thickness), cosInside);
  const fading = decay(mul(mul(detour, splat(BAND)), mul(detour, splat(BAND))));
  const inside = grazing(cosInside);
  to.set(
    interfere(top, beneath.x, ior, inside, div(detour, splat(RED)), fading),
    interfere(top, beneath.y, ior, inside, div(detour, splat(GREEN)), fading),
    interfere(top, beneath.z, ior, inside, div(detour, splat(BLUE)), fading),
  );
}

function interfere(top: Lanes, beneath: Lanes, ior: Lanes, inside: Lanes, waves: Lanes, fading: Lanes): Lanes {
  const root = f32x4.sqrt(atMost(beneath, splat(0.99)));
  const iorBeneath = div(add(splat(1), root), sub(splat(1), root));
  const amplitude = div(sub(iorBeneath, ior), add(iorBeneath, ior));
  const bottom = mix(mul(amplitude, amplitude), splat(1), inside);
  const entering = sub(splat(1), top);
  const both = atMost(mul(top, bottom), splat(0.9999));
  const returning = div(mul(mul(entering, entering), bottom), sub(splat(1), both));
  const cos = sinTurns(add(sub(waves, f32x4.floor(waves)), splat(0.25)));
  // A reflection from a thinner medium is half a wave out of step with one from a denser.
  const first = v128.xor(mul(mul(f32x4.sqrt(both), cos), fading), v128.and(amplitude, whole(i32.MIN_VALUE)));
  const faded = mul(fading, fading);
  const second = mul(mul(both, mad(add(cos, cos), cos, splat(-1))), mul(faded, faded));
  return saturate(mad(mul(splat(2), sub(entering, returning)), sub(first, second), add(top, returning)));
}
