// Where points on an assembly go when it is exploded.

import { add, length, type Vec3 } from "../../math/vec3.js";
import type { SceneObject } from "../../scene/scene.js";
import { boxOf } from "./objects.js";

/** A point that is within this share of a part's size from its box is on the part. */
const NEAR = 1e-3;

const boxes = new WeakMap<SceneObject, number[]>();

/** They move with the smallest part whose box holds them all. If there is none, each goes with its own or the nearest. */
export function movedWithParts(points: readonly Vec3[], exploded: readonly SceneObject[]): Vec3[] {
  const { gap, shift } = nearestPart(points, exploded);
  if (gap > 0 && points.length > 1) return points.flatMap((point) => movedWithParts([point], exploded));
  return points.map((point) => add(point, shift));
}

function nearestPart(points: readonly Vec3[], exploded: readonly SceneObject[]): { gap: number; shift: Vec3 } {
  let best = { gap: Number.POSITIVE_INFINITY, size: 0, shift: [0, 0, 0] as Vec3 };
  for (const object of exploded) {
    const box = boxes.get(object) ?? boxOf([object]);
    boxes.set(object, box);
    const size = length([box[3] - box[0], box[4] - box[1], box[5] - box[2]]);
    const beyond = points.flatMap((point) => point.flatMap((at, k) => [box[k] - at, at - box[k + 3]]));
    const gap = Math.max(0, Math.max(...beyond) - NEAR * size);
    if (gap < best.gap || (gap === best.gap && size < best.size))
      best = { gap, size, shift: object.shift ?? [0, 0, 0] };
  }
  return best;
}
