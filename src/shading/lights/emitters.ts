// The emissive triangles that a path tracer samples, each as often as it is bright and large.

import { oncePerStage } from "../../geometry/stage.js";
import { Emitter, Emitters, MATERIAL_BITS } from "../../kernel/records.js";
import { cross, length, pointAt, subtract } from "../../math/vec3.js";
import { emitterPower } from "../materials/materials.js";

export const emittersOf = oncePerStage(({ arena, materials, triangles, triangleCount, positions }) => {
  const powers = materials.map(emitterPower);
  const powerOf = (triangle: number): number => powers[triangles[4 * triangle + 3] & MATERIAL_BITS];
  const chosen: number[] = [];
  for (let triangle = 0; triangle < triangleCount; triangle++) if (powerOf(triangle) > 0) chosen.push(triangle);
  let total = 0;
  const sums = chosen.map((triangle) => {
    const [a, b, c] = [0, 1, 2].map((k) => pointAt(positions, triangles[4 * triangle + k]));
    total += (powerOf(triangle) * length(cross(subtract(b, a), subtract(c, a)))) / 2;
    return total;
  });
  const first = arena.records(Emitter, chosen.length);
  for (const [at, triangle] of chosen.entries()) first.at(at).set({ triangle, cumulativeShare: sums[at] / total });
  return arena.record(Emitters, { first, count: total > 0 ? chosen.length : 0, totalPower: total });
});
