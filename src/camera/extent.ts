// What a camera has to frame.

import { type Stage, support } from "../geometry/stage.js";
import { dot, length, scale, subtract, type Vec3 } from "../math/vec3.js";

/** A convex shape in stage space, with a sphere around it. */
export interface Extent extends Pick<Stage, "centre" | "radius"> {
  /** The largest dot product of a direction with any of its points. */
  support(direction: Vec3): number;
}

/** How far the shadow that can be seen spreads from under a model, in units of the stage's radius. */
const SHADOW_SPREAD = 0.15;

export function extentOf(stage: Stage): Extent {
  return { centre: stage.centre, radius: stage.radius, support: (direction) => support(stage, direction) };
}

/** The stage and its shadow on the ground: its outline from above, widened all round. */
export function withShadow(stage: Stage, up: Vec3): Extent {
  const { centre, radius } = stage;
  const ground = -support(stage, scale(up, -1));
  const spread = SHADOW_SPREAD * radius;
  const drop = dot(centre, up) - ground;
  const across = Math.sqrt(Math.max(0, radius * radius - drop * drop)) + spread;
  return {
    centre,
    radius: Math.sqrt(across * across + drop * drop),
    support(direction) {
      const rise = dot(direction, up);
      const level = subtract(direction, scale(up, rise));
      return Math.max(support(stage, direction), support(stage, level) + spread * length(level) + rise * ground);
    },
  };
}
