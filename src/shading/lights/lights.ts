import type { Axes } from "../../camera/framing.js";
import { type Stage, stageFromWorld } from "../../geometry/stage.js";
import type { Light as LightRecord } from "../../kernel/records.js";
import { BLACK, type LinearColor } from "../../math/color.js";
import { cosDegrees } from "../../math/trig.js";
import { add, combine, cross, length, normalize, scale, type Vec3 } from "../../math/vec3.js";
import { type DirectLight, KEY_OVER_GROUND, type Light } from "../../scene/light.js";

/** A photographer's rig that follows the camera: a warm key at upper left, a cool fill, and a rim from behind.
 * One shadow reads better than three, so only the key casts one, and over a ground it stands higher to keep that short. */
export function defaultLights({ right, up, forward }: Axes, hasShadows: boolean, hasGround = false): Light[] {
  const from = (towardsLight: Vec3, color: LinearColor, isKey = false): Light => ({
    shadows: hasShadows && isKey,
    type: "directional",
    color,
    direction: combine(scale(towardsLight, -1), right, up, forward),
  });
  return [
    { type: "ambient", color: [0.08, 0.08, 0.09] },
    from(hasGround ? KEY_OVER_GROUND : [-0.5, 0.7, -0.6], [0.98, 0.94, 0.88], true),
    from([0.8, -0.1, -0.6], [0.2, 0.22, 0.26]),
    from([0.6, 0.5, 0.65], [0.3, 0.3, 0.3]),
  ];
}

export function ambientSum(lights: readonly Light[]): LinearColor {
  return lights.reduce((sum, light) => (light.type === "ambient" ? add(sum, light.color) : sum), BLACK);
}

/** A light in stage space. */
export function packLight(light: DirectLight, stage: Stage, seesAreas = false): Partial<LightRecord> {
  const common = { color: light.color, ...beamOf(light) };
  if (light.type === "directional")
    return { ...common, position: scale(normalize(light.direction), -1), attenuation: [1, 0, 0] };
  const [constant, linear, quadratic] = light.attenuation;
  return {
    ...common,
    isLocal: true,
    position: stageFromWorld(stage, light.position),
    attenuation: [constant, linear / stage.scale, quadratic / stage.scale / stage.scale],
    perRange: light.range ? Math.min(1 / (light.range * stage.scale), 1e30) : 0,
    ...(light.type === "area" && {
      isArea: true,
      isSeen: seesAreas,
      area: length(cross(scale(light.across, stage.scale), scale(light.along, stage.scale))),
      across: scale(light.across, stage.scale),
      along: scale(light.along, stage.scale),
    }),
  };
}

function beamOf(light: DirectLight): Partial<LightRecord> {
  if (light.type === "area") return { cone: normalize(cross(light.along, light.across)), coneOffset: 0 };
  if (light.type !== "spot") return { cone: [0, 0, 0], coneOffset: 1 };
  const edge = cosDegrees(light.angle);
  const isBeamSquared = light.isFadeSquared === true;
  const sharpness = 1 / Math.max(cosDegrees(light.innerAngle) - edge, isBeamSquared ? 1e-3 : 1e-6);
  return { cone: scale(normalize(light.direction), -sharpness), coneOffset: -edge * sharpness, isBeamSquared };
}
