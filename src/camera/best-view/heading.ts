// Which way a creature faces. Its back shows as much as its front, but it carries its head high and out beyond its feet.
// So does a lamp or a tap. A chair's back is high and to one side too, but it is a slab.

import { cross, dot, length, normalize, subtract, type Vec3 } from "../../math/vec3.js";
import { middleOf, type Survey } from "./survey.js";

/** The head and the feet are each this share of the height. */
const END = 0.35;
/** As shares of the diagonal: how far the head's middle is ahead of that of the feet, and its tip ahead of theirs. */
const [LEAD, OVERHANG] = [0.08, 0.02];
/** A head is at least this deep for its width. */
const ROUNDNESS = 0.45;

/** A level unit vector, if the model has a head. */
export function headingOf({ few, low, high }: Survey, up: Vec3): Vec3 | undefined {
  const [bottom, top] = rangeOf(few, up);
  const head = few.filter((point) => dot(point, up) > top - END * (top - bottom));
  const feet = few.filter((point) => dot(point, up) < bottom + END * (top - bottom));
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
