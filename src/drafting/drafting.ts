// Engineering drawings: a sheet of views, or one view with dimensions and labels.

import { notesOnMissing } from "../drawing/text/text.js";
import { sharedContext } from "../kernel/context.js";
import { packedColor } from "../math/color.js";
import type { VectorFormat } from "../options/values.js";
import type { Figure } from "../pipeline/figure/figure.js";
import { type Job, type Report, runJob } from "../pipeline/frame.js";
import type { WithCamera } from "../pipeline/picture-camera.js";
import type { Scene } from "../scene/scene.js";
import type { Settings } from "../scene/settings.js";
import type { Image } from "../util/image.js";
import { annotatedFigure, annotatedPixels } from "./annotated.js";
import type { Pen } from "./annotation/notation.js";
import { atAnySize } from "./sheet/model-space.js";
import { sheetFigure, sheetPixels } from "./sheet/sheet.js";
import { type ViewOnSheet, viewsOnSheet } from "./sheet/views.js";

/** `views` are those of a sheet. */
type Work<Result> = (
  job: Job,
  views: ViewOnSheet[] | undefined,
  shot: Settings,
  pen: Omit<Pen, "unit">,
  notes: string[],
) => Result;

/** A thinner line in pixels would only be fainter. */
const LEAST_PIXELS = 0.9;

export function draughtFile(scene: Scene, settings: Settings, format: VectorFormat): Promise<Figure & Report> {
  return draught(scene, settings, (job, views, shot, pen, notes) =>
    atAnySize(job, shot, notes, (own, scaled) =>
      views ? sheetFigure(own, views, scaled, format, pen, notes) : annotatedFigure(own, scaled, format, pen, notes),
    ),
  );
}

export function draughtPixels(scene: Scene, settings: Settings): Promise<Image & WithCamera & Report> {
  return draught(scene, settings, (job, views, shot, pen, notes) =>
    views ? sheetPixels(job, views, shot, pen, notes) : annotatedPixels(job, shot, pen, notes),
  );
}

async function draught<Result>(scene: Scene, settings: Settings, work: Work<Result>): Promise<Result & Report> {
  const { lineWidth: width, lineColor, format, views, section } = settings;
  const leastWidth = format === "png" ? Math.min(width, LEAST_PIXELS) : 0;
  const pen = { width, leastWidth, color: packedColor(lineColor), missing: [] };
  const notes: string[] = [];
  const cut = views && section !== undefined ? (await import("./sheet/section.js")).sectionOnSheet : undefined;
  const done = await runJob(sharedContext(), scene, settings, (job, shot) =>
    work(job, views && viewsOnSheet(job, shot, notes, cut?.(job, shot, notes)), shot, pen, notes),
  );
  return { ...done, notes: [...new Set([...notes, ...notesOnMissing(pen.missing), ...done.notes])] };
}
