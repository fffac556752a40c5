// Which way a creature faces. Its back shows as much as its front, but it carries its head high and out beyond its feet.
// So does a lamp or a tap. A chair's back is high and to one side too, but it is a slab.

import { add, cross, dot, length, normalize, scale, subtract, type Vec3 } from "../math/vec3.js";
import type { Survey } from "./survey.js";

/** The head and the feet are each this share of the height. */
const END = 0.35;
/** As shares of the diagonal: how far the head's middle is ahead of that of the feet, and its tip ahead of theirs. */
const [LEAD, OVERHANG] = [0.08, 0.02];
/** A head is at least this deep for its width. */
const ROUNDNESS = 0.45;
const MOST_POINTS = 1024;

/** A level unit vector, if the model has a head. */
export function headingOf({ points, low, high }: Survey, up: Vec3): Vec3 | undefined {
  const some: Vec3[] = [];
  const stride = 4 * (Math.floor(points.length / 4 / MOST_POINTS) | 1);
  for (let at = 0; at < points.length; at += stride) some.push([points[at], points[at + 1], points[at + 2]]);
  const [bottom, top] = rangeOf(some, up);
  const head = some.filter((point) => dot(point, up) > top - END * (top - bottom));
  const feet = some.filter((point) => dot(point, up) < bottom + END * (top - bottom));
  const lead = cross(up, cross(subtract(middleOf(head), middleOf(feet)), up));
  const size = length(subtract(high, low));
  if (!(length(lead) > LEAD * size)) return undefined;

  const heading = normalize(lead);
  const [back, tip] = rangeOf(head, heading);
  const [left, right] = rangeOf(head, cross(up, heading));
  const isOut = tip - rangeOf(feet, heading)[1] > OVERHANG * size;
  return isOut && tip - back > ROUNDNESS * (right - left) ? heading : undefined;
}

function rangeOf(points: readonly Vec3[], direction: Vec3): [low: number, high: number] {
  const distances = points.map((point) => dot(point, direction));
  return [Math.min(...distances), Math.max(...distances)];
}

function middleOf(points: readonly Vec3[]): Vec3 {
  return scale(points.reduce(add, [0, 0, 0]), 1 / points.length);
}
