import { isZero } from "../../math/vec3.js";
import { type FullMaterial, hasMaps, isTransparent } from "../../scene/material.js";

/** What some of a stage's materials ask of the shader. */
export interface Traits {
  readonly hasTransparency: boolean;
  readonly hasMaps: boolean;
  readonly hasMirrors: boolean;
}

export function traitsOf(materials: readonly FullMaterial[]): Traits {
  return {
    hasTransparency: materials.some(isTransparent),
    hasMaps: materials.some((material) => hasMaps(material) || material.tintsEmission),
    hasMirrors: materials.some(({ mirror }) => !isZero(mirror ?? [])),
  };
}
