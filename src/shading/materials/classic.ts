// What the models share that read the common material alone: its colours, its five maps, its mirror and its glass.

import { BLACK } from "../../math/color.js";
import { isZero } from "../../math/vec3.js";
import { type FullMaterial, hasMaps } from "../../scene/material.js";
import type { Appearance, ShadingModel } from "./model.js";

/** Where rays do not bend, glass is drawn as this opaque. */
const GLASS_OPACITY = 0.3;

export const CLASSIC: Omit<ShadingModel, "id"> = {
  interpolation: "smooth",
  isLit: true,
  textureFilter: "trilinear",
  seesAreaLights: false,
  appearanceOf,
  isTextured: hasMaps,
  isGlass,
  isMirror,
};

function appearanceOf(material: FullMaterial, bounces: boolean): Appearance {
  const appearance = { ...material, hasOwnMaps: false, isMirror: isMirror(material) };
  if (bounces || !isGlass(material)) return appearance;
  return { ...appearance, transmission: BLACK, opacity: (material.opacity ?? 1) * GLASS_OPACITY };
}

function isGlass({ transmission = BLACK }: FullMaterial): boolean {
  return !isZero(transmission);
}

function isMirror({ mirror = BLACK }: FullMaterial): boolean {
  return !isZero(mirror);
}
