import { cosDegrees } from "../math/trig.js";
import { add, combine, normalize, scale, type Vec3 } from "../math/vec3.js";
import { BLACK, type LinearColor } from "../scene/color.js";
import type { AmbientLight, Light } from "../scene/light.js";
import type { Axes } from "../view/framing.js";
import { type Stage, stageFromWorld } from "../view/stage.js";

/** A photographer's rig that follows the camera: a warm key at upper left, a cool fill, and a rim from behind. */
export function defaultLights({ right, up, forward }: Axes): Light[] {
  const from = (towardsLight: Vec3, color: LinearColor): Light => ({
    type: "directional",
    color,
    direction: combine(scale(towardsLight, -1), right, up, forward),
  });
  return [
    { type: "ambient", color: [0.08, 0.08, 0.09] },
    from([-0.5, 0.7, -0.6], [0.98, 0.94, 0.88]),
    from([0.8, -0.1, -0.6], [0.2, 0.22, 0.26]),
    from([0.6, 0.5, 0.65], [0.3, 0.3, 0.3]),
  ];
}

export function ambientSum(lights: readonly Light[]): LinearColor {
  return lights.reduce((sum, light) => (light.type === "ambient" ? add(sum, light.color) : sum), BLACK);
}

/** A light's numbers in stage space, in the order of the kernel's Light. */
export function packLight(light: Exclude<Light, AmbientLight>, stage: Stage): number[] {
  const everywhere = [0, 0, 0, 1];
  if (light.type === "directional") {
    return [0, ...scale(normalize(light.direction), -1), ...light.color, 1, 0, 0, ...everywhere];
  }
  const [constant, linear, quadratic] = light.attenuation;
  const attenuation = [constant, linear / stage.scale, quadratic / stage.scale / stage.scale];
  const local = [1, ...stageFromWorld(stage, light.position), ...light.color, ...attenuation];
  if (light.type === "point") return [...local, ...everywhere];
  const edge = cosDegrees(light.angle);
  const sharpness = 1 / Math.max(cosDegrees(light.innerAngle) - edge, 1e-6);
  return [...local, ...scale(normalize(light.direction), -sharpness), -edge * sharpness];
}
