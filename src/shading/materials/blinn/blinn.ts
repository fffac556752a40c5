import { ModelId } from "../../../kernel/records.js";
import { CLASSIC } from "../classic.js";
import type { ShadingModel } from "../model.js";

export const blinn: ShadingModel = { ...CLASSIC, id: ModelId.blinn, takesPaths: true };
