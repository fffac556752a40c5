// How far apart rounding may have put two points that were one.

import type { View } from "../camera/view.js";
import { precisionOnStage } from "../geometry/shared-planes.js";
import { oncePerStage } from "../geometry/stage.js";
import { dot, subtract } from "../math/vec3.js";

/** Each may be off by the precision along every axis. */
const STEPS = 2 * Math.sqrt(3);
/** However close the view, more than this would show. */
const MOST_PIXELS = 0.5;

/** In units of the stage. */
export const roundingOf = oncePerStage(
  ({ objects, scale }): number =>
    STEPS * objects.reduce((most, each) => Math.max(most, precisionOnStage(each, scale)), 0),
);

export function roundingInPixels(view: View): number {
  return Math.min(MOST_PIXELS, inPixels(view, roundingOf(view.stage)));
}

/** In perspective, a length is taken at the depth of the stage's centre, or of its radius if that is more. */
export function inPixels({ stage, projection, camera, height }: View, length: number): number {
  const depth = Math.max(dot(subtract(stage.centre, projection.eye), projection.depth), stage.radius);
  return (length * height) / (2 * camera.halfHeight * (projection.perspective ? depth : 1));
}
