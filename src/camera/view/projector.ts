// Points in clip space, for marks, labels and hatching. The arithmetic is that of surfaces, in project.kernel.ts.

import { withScratch } from "../../kernel/arena.js";
import { loops } from "../../kernel/records.js";
import type { View } from "./view.js";

/** The clip x, y and depth of each of so many vertices, which are the stage's unless other positions are given. */
export function inClipSpace(
  view: View,
  count: number,
  vertexAt: (k: number) => number,
  positions: ArrayLike<number> = view.stage.positions,
): Float64Array {
  return withScratch(view.arena.kernel, (scratch) => {
    const points = scratch.allocate(Float64Array, 3 * count);
    for (let k = 0; k < count; k++)
      for (let axis = 0; axis < 3; axis++) points[3 * k + axis] = positions[3 * vertexAt(k) + axis];
    scratch.kernel.call(loops.projectPoints, view.record, points, count);
    return points.slice();
  });
}
