// An overlay's text. It brings the font with it, so it is loaded only for a scene that has some.

import { packedColor } from "../../math/color.js";
import type { OverlayItem, OverlayText } from "../../scene/overlay.js";
import { notesOnMissing, PEN_WIDTH, textPaths } from "../text/text.js";
import type { Figure } from "./subject.js";

const USUAL_SIZE = 12;
const WIDEST_PEN = 100;

export function textFigure({ text, size = USUAL_SIZE, ...item }: OverlayText, at: number[], zoom: number): Figure {
  const { align, angle, color = "black", width = Math.min(PEN_WIDTH * size, WIDEST_PEN) } = item;
  const { paths } = textPaths(text, { at, size: zoom * size, align, angle });
  const stroke = width > 0 && paths.count > 0 ? { color: packedColor(color), width: zoom * width } : undefined;
  return { points: at, stroke, lettering: { text, paths } };
}

export function notesOnText(overlay: readonly OverlayItem[] = []): string[] {
  return notesOnMissing(
    overlay.flatMap((item) => (item.type === "text" ? textPaths(item.text, { at: [0, 0], size: 1 }).missing : [])),
  );
}
