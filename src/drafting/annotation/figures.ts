// Lengths as a drawing writes them.

import { length, subtract } from "../../math/vec3.js";
import type { Annotation } from "../../scene/annotation.js";
import type { UnitLength } from "../../scene/units.js";

/** To a hundredth, or to four digits if that is finer, and to six at most, which is all that many files hold. */
export function figureOf(size: number): string {
  const rounded = size < 10 ? size.toPrecision(4) : size < 1e4 ? size.toFixed(2) : size.toPrecision(6);
  return String(Number(rounded));
}

/** An annotation with its text in full: a dimension's has the distance between its ends. */
export function withFigure(item: Annotation, unit: UnitLength): Annotation & { readonly text: string } {
  if (item.type === "label") return item;
  const { from, to, text = "<>" } = item;
  return { ...item, text: text.replaceAll("<>", figureOf(length(subtract(to, from)) * unit.figure)) };
}
