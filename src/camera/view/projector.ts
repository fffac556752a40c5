// Points in clip space, for marks, labels and hatching. The arithmetic is that of surfaces, in project.kernel.ts.

import { loops } from "../../kernel/records.js";
import type { View } from "./view.js";

/** Gives the clip x, y and depth of one of the stage's vertices, or of other positions'. The next call overwrites them. */
export type Projector = (vertex: number, positions?: readonly number[]) => Float64Array;

export function projectorOf({ arena, record, stage }: View): Projector {
  const point = arena.allocate(Float64Array, 3);
  return (vertex, positions) => {
    for (let axis = 0; axis < 3; axis++) point[axis] = (positions ?? stage.positions)[3 * vertex + axis];
    arena.kernel.call(loops.projectPoints, record, point, 1);
    return point;
  };
}

/** The clip x, y and depth of many of the stage's vertices. */
export function projectAll(
  { arena, record, stage }: View,
  count: number,
  vertexAt: (k: number) => number,
): Float64Array {
  const points = arena.allocate(Float64Array, 3 * count);
  for (let k = 0; k < count; k++)
    for (let axis = 0; axis < 3; axis++) points[3 * k + axis] = stage.positions[3 * vertexAt(k) + axis];
  arena.kernel.call(loops.projectPoints, record, points, count);
  return points;
}
