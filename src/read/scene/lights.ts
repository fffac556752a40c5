// How a scene writes lights, and what that comes to.

import * as v from "valibot";
import { linearColor, WHITE } from "../../math/color.js";
import { cross, isZero, scale, type Vec3 } from "../../math/vec3.js";
import * as is from "../../options/schemas.js";
import type { Light } from "../../scene/light.js";

const ATTENUATION = "three numbers that are not all 0: constant, linear and quadratic";
const coneAngle = v.optional(is.numberIn(0, 180, "an angle from 0 to 180 degrees"));
const brightness = { color: v.optional(is.color), intensity: v.optional(is.nonNegative) };
const casting = { ...brightness, shadows: v.optional(is.flag) };
const local = {
  ...casting,
  position: is.vector,
  attenuation: v.optional(
    v.pipe(
      is.listOf<Vec3>(is.nonNegative, 3, ATTENUATION),
      v.check((terms) => !isZero(terms), ATTENUATION),
    ),
  ),
};

export const light = is.later(() =>
  v.pipe(
    v.variant("type", [
      v.strictObject({ type: v.literal("ambient"), ...brightness }),
      v.strictObject({ type: v.literal("directional"), ...casting, direction: is.direction }),
      v.strictObject({ type: v.literal("point"), ...local }),
      v.strictObject({
        type: v.literal("spot"),
        ...local,
        direction: is.direction,
        angle: coneAngle,
        innerAngle: coneAngle,
      }),
      v.strictObject({ type: v.literal("area"), ...local, across: is.direction, along: is.direction }),
    ]),
    v.check(
      (given) => given.type !== "area" || !isZero(cross(given.across, given.along)),
      "a rectangle, whose sides are not parallel",
    ),
  ),
);

export function lightOf(written: v.InferInput<typeof light>): Light {
  const color = scale(linearColor(written.color ?? WHITE), written.intensity ?? 1);
  if (written.type === "ambient" || written.type === "directional") return { ...written, color };
  const { attenuation = [1, 0, 0] } = written;
  if (written.type !== "spot") return { ...written, color, attenuation };
  const { angle = 30, innerAngle = 0.8 * angle } = written;
  return { ...written, color, attenuation, angle, innerAngle };
}
