// Finds a shading in the registry of material models.

import type { Settings } from "../scene/settings.js";
import type { ShadingModel } from "./materials/model.js";
import * as registry from "./materials/registry.js";

export type Shading = keyof typeof registry;

export const SHADINGS: Readonly<Record<string, ShadingModel>> = Object.fromEntries(
  Object.entries(registry).sort(([a], [b]) => (a < b ? -1 : 1)),
);

export function shadingNamed(name: string): ShadingModel {
  return SHADINGS[name];
}

/** The one that draws a picture. A pass records no light. */
export function modelOf({ pass, shading }: Settings): ShadingModel {
  return pass ? registry.unlit : shadingNamed(shading);
}
