// How far apart rounding may have put two points that were one.

import { ballInView, closeUpOf } from "../camera/close-up.js";
import type { View } from "../camera/view/view.js";
import { oncePerStage } from "../geometry/stage.js";
import { finePrecision, worstPrecision } from "../geometry/tolerance.js";
import { dot, subtract } from "../math/vec3.js";

/** Each may be off by the precision along every axis. */
const STEPS = 2 * Math.sqrt(3);
/** However close the view, more than this would show. */
const MOST_PIXELS = 0.5;

const [fineRounding, worstRounding] = [finePrecision, worstPrecision].map((precisionOf) =>
  oncePerStage((stage) => STEPS * stage.objects.reduce((most, _, at) => Math.max(most, precisionOf(stage, at)), 0)),
);

/** In units of the stage. */
export function roundingOf(view: View): number {
  return (closeUpOf(view) ? fineRounding : worstRounding)(view.stage);
}

export function roundingInPixels(view: View): number {
  return Math.min(MOST_PIXELS, inPixels(view, roundingOf(view)));
}

/** In perspective, a length is taken at the depth of the centre of what is in view, or of its radius if that is more. */
export function inPixels(view: View, length: number): number {
  const { projection, camera, height } = view;
  const { centre, radius } = ballInView(view);
  const depth = Math.max(dot(subtract(centre, projection.eye), projection.depth), radius);
  return (length * height) / (2 * camera.halfHeight * (projection.perspective ? depth : 1));
}
