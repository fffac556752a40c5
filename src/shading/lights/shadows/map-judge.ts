// Whether a light's shadow maps serve one view. They may be too coarse where the camera sees a small part of a wide scene.

import { ballInView } from "../../../camera/close-up.js";
import type { View } from "../../../camera/view/view.js";
import { bvhOf, createTracer } from "../../../geometry/bvh/bvh.js";
import {
  FINE_TEXEL,
  type Ground,
  JUDGED_SIDE,
  type Light,
  loops,
  MapJudge,
  Ray,
  RayLanes,
} from "../../../kernel/records.js";
import type { Struct } from "../../../kernel/struct.js";
import { length, subtract } from "../../../math/vec3.js";
import type { DirectLight } from "../../../scene/light.js";
import { createMapPoints } from "./depth-stores.js";
import { LEAST_MAPPED, largestTexel } from "./shadow-maps.js";

/** The share of the picture in which maps may be coarse and wrong. */
const MOST_MISJUDGED = 0.01;

export function mapsServe(
  view: View,
  light: DirectLight,
  record: Struct<Light>,
  ground: Pick<Ground, "up" | "height"> | undefined,
): boolean {
  const { stage, arena, camera, projection } = view;
  if (ballInView(view).radius < LEAST_MAPPED * stage.radius) return false;
  // Most pictures show the whole stage, and need no trial.
  const nearest = camera.perspective ? length(subtract(stage.centre, camera.eye)) - stage.radius : 1;
  const leastPixel = nearest * length(projection.rightStep);
  if (largestTexel(stage, light, Math.max(view.width, view.height)) <= FINE_TEXEL * leastPixel) return true;
  const judge = arena.record(MapJudge, {
    up: ground?.up ?? [],
    height: ground?.height,
    view: view.record,
    tracer: createTracer(arena, bvhOf(stage, false, view.threads)),
    rays: arena.record(RayLanes),
    ray: arena.record(Ray),
    mapPoints: createMapPoints(arena),
  });
  return stage.kernel.call(loops.countMisjudged, judge, record) <= MOST_MISJUDGED * JUDGED_SIDE * JUDGED_SIDE;
}
