// Single points in clip space, for marks, labels and hatching. The arithmetic is that of surfaces, in project.kernel.ts.

import { loops } from "../../kernel/records.js";
import type { View } from "./view.js";

/** Gives the clip x, y and depth of one of the stage's vertices, or of other positions'. The next call overwrites them. */
export type Projector = (vertex: number, positions?: readonly number[]) => Float64Array;

export function projectorOf({ arena, record, stage }: View): Projector {
  const point = arena.allocate(Float64Array, 3);
  return (vertex, positions) => {
    for (let axis = 0; axis < 3; axis++) point[axis] = (positions ?? stage.positions)[3 * vertex + axis];
    arena.kernel.call(loops.projectPoint, record, point);
    return point;
  };
}
