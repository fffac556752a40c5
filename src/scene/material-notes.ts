// The note on what a job's shading leaves out of its materials.

import { materialsIn, type Scene, type SceneObject } from "./scene.js";
import type { Settings } from "./settings.js";

const known = new WeakMap<readonly SceneObject[], string[]>();

export function notesOnMaterials({ objects }: Scene, settings: Settings): string[] {
  if (settings.shading === "pbr" || !drawsMaterials(settings)) return [];
  const lost = known.get(objects) ?? [...new Set(materialsIn(objects).flatMap(({ pbrOnly = [] }) => pbrOnly))];
  known.set(objects, lost);
  if (lost.length === 0) return [];
  const names = lost.length > 1 ? `${lost.slice(0, -1).join(", ")} and ${lost.at(-1)}` : lost[0];
  return [`${settings.shading} shading was asked for, and does not draw the materials' ${names}`];
}

export function drawsMaterials({ pass, style }: Settings): boolean {
  return !pass && (style === "shaded" || style === "shaded-edges");
}
