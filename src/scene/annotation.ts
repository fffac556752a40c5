// The dimensions and labels that a scene asks for, as it writes them.

import * as v from "valibot";
import * as is from "../options/schemas.js";

const WORDS = "text of 1 to 200 characters";
const words = v.pipe(v.string(WORDS), v.minLength(1, WORDS), v.maxLength(200, WORDS));
const MOST = 200;

const annotation = v.variant("type", [
  v.strictObject({ type: v.literal("dimension"), from: is.vector, to: is.vector, text: v.optional(words) }),
  v.strictObject({ type: v.literal("label"), at: is.vector, text: words }),
]);

export const annotations = v.pipe(v.array(annotation, "a list"), v.maxLength(MOST, `a list of at most ${MOST}`));

export type Annotation = v.InferInput<typeof annotation>;
