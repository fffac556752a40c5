import { ModelId } from "../../../kernel/records.js";
import { CLASSIC } from "../classic.js";
import type { ShadingModel } from "../model.js";

export const flat: ShadingModel = { ...CLASSIC, id: ModelId.phong, interpolation: "flat" };
export const gouraud: ShadingModel = { ...CLASSIC, id: ModelId.phong, interpolation: "gouraud" };
export const phong: ShadingModel = { ...CLASSIC, id: ModelId.phong, takesPaths: true };
