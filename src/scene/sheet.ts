// What --views and --dimensions mean for the other options.

import { isVector } from "../options/conditions.js";
import { DEFAULTS } from "../options/defaults.js";
import { POINTS_PER_UNIT } from "../options/lengths.js";
import type { RenderOptions } from "../options/types.js";
import { namedView } from "../options/views.js";
import { InputError } from "../util/errors.js";
import type { Scene } from "./scene.js";

/** A sheet overrules these, which a scene or --studio may have set for a single picture. */
export const ON_SHEET = {
  view: undefined,
  projection: "orthographic",
  ground: false,
  showsSky: false,
  framedShadow: undefined,
} as const;

/** Of a part's edges, in millimetres, from ISO 128. */
const EDGE_WIDTH = 0.5;
const A4 = [297, 210];

/** Whether a picture is a sheet, or has dimensions or labels. */
export function isDraughted({ annotations }: Scene, { views, dimensions, pass }: RenderOptions): boolean {
  return !pass && Boolean(views || dimensions || annotations?.length);
}

export function checkSheet(chosen: RenderOptions, request: RenderOptions): void {
  if (chosen.pass) throw new InputError("a pass holds one view, so it cannot go with views; choose one with --view");
  if (chosen.turntable) throw new InputError("a sheet's views do not turn; give one of views and turntable");
  if (request.projection === "perspective" || (request.fov !== undefined && request.projection === undefined))
    throw new InputError("a sheet's views are parallel, so views cannot go with a perspective projection or a fov");
}

export function drawingDefaults(chosen: RenderOptions, hasLens: boolean): RenderOptions {
  const { views, dimensions, view, studio, pass, format = "png", size = DEFAULTS.size } = chosen;
  if (!views)
    return dimensions && !pass && !hasLens && !namedView(view)?.projection ? { projection: "orthographic" } : {};
  const lineWidth = EDGE_WIDTH * (isVector(format) ? POINTS_PER_UNIT.mm : unitOfPixels(size));
  return { lineWidth, ...(!studio && { style: "hidden-line" }) };
}

/** Pixels to a millimetre, in a picture that stands for an A4 sheet. */
export function unitOfPixels(size: readonly number[]): number {
  return Math.min(Math.max(...size) / A4[0], Math.min(...size) / A4[1]);
}
