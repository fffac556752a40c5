import { ModelId } from "../../../kernel/records.js";
import { CLASSIC } from "../classic.js";
import type { ShadingModel } from "../model.js";

export const unlit: ShadingModel = {
  ...CLASSIC,
  id: ModelId.unlit,
  isLit: false,
  appearanceOf: (material, bounces) =>
    CLASSIC.appearanceOf(material.isUnlit ? { ...material, diffuse: material.emission } : material, bounces),
};
