// The dimensions and labels that a scene asks for, as it writes them.

import * as v from "valibot";
import * as is from "../options/schemas.js";
import type { RenderOptions } from "../options/types.js";
import { SHEET_VIEWS } from "../options/values.js";

const WORDS = "text of 1 to 200 characters";
const words = v.pipe(v.string(WORDS), v.minLength(1, WORDS), v.maxLength(200, WORDS));
/** The view of a sheet that is to have it. */
const view = v.optional(v.picklist(SHEET_VIEWS));
const MOST = 100;

const annotation = is.later(() =>
  v.variant("type", [
    v.strictObject({ type: v.literal("dimension"), from: is.vector, to: is.vector, text: v.optional(words), view }),
    v.strictObject({ type: v.literal("label"), at: is.vector, text: words, view }),
  ]),
);

export const annotations = v.pipe(v.array(annotation, "a list"), v.maxLength(MOST, `a list of at most ${MOST}`));

export type Annotation = v.InferInput<typeof annotation>;

/** Whether a picture is a sheet, or has dimensions or labels. */
export function isAnnotated(
  { annotations }: { readonly annotations?: readonly Annotation[] },
  { views, dimensions, pass }: RenderOptions,
): boolean {
  return !pass && Boolean(views || dimensions || annotations?.length);
}
