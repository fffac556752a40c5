// Engineering drawings: a sheet of views, or one view with dimensions and labels.

import type { Pen } from "../drawing/draughting/notation.js";
import { notesOnMissing } from "../drawing/text/text.js";
import { sharedRenderer } from "../kernel/renderer.js";
import { packedColor } from "../math/color.js";
import type { VectorFormat } from "../options/values.js";
import type { Scene } from "../scene/scene.js";
import type { Settings } from "../scene/settings.js";
import type { Image } from "../util/image.js";
import { annotatedFigure, annotatedPixels } from "./annotated.js";
import { type Job, type Report, runJob } from "./frame.js";
import { sheetFigure, sheetPixels } from "./sheet.js";

/** A thinner line in pixels would only be fainter. */
const LEAST_PIXELS = 0.9;

export function draughtFile(
  scene: Scene,
  settings: Settings,
  format: VectorFormat,
): Promise<{ bytes: Uint8Array } & Report> {
  const draw = settings.views ? sheetFigure : annotatedFigure;
  return draught(scene, settings, (job, shot, pen, notes) => ({ bytes: draw(job, shot, format, pen, notes) }));
}

export function draughtPixels(scene: Scene, settings: Settings): Promise<Image & Report> {
  return draught(scene, settings, settings.views ? sheetPixels : annotatedPixels);
}

async function draught<Result>(
  scene: Scene,
  settings: Settings,
  work: (job: Job, shot: Settings, pen: Omit<Pen, "unit">, notes: string[]) => Result,
): Promise<Result & Report> {
  const { lineWidth: width, lineColor, format } = settings;
  const leastWidth = format === "png" ? Math.min(width, LEAST_PIXELS) : 0;
  const pen = { width, leastWidth, color: packedColor(lineColor), missing: [] };
  const notes: string[] = [];
  const done = await runJob(sharedRenderer(), scene, settings, (job, shot) => work(job, shot, pen, notes));
  return { ...done, notes: [...new Set([...notes, ...notesOnMissing(pen.missing), ...done.notes])] };
}
