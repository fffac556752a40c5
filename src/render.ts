// The pipeline.
//
//   scene ─▶ stage ─▶ view ─▶ visibility ─▶ shade ─▶ resolve ─▶ pixels ─▶ PNG
//                       ├───▶ ordered polygons ─▶ drawing ─▶ PostScript, PDF, SVG
//                       └───▶ visible lines ────▶ drawing, or pixels

import { hasLines, NOTHING_IN_VIEW, openFrame, type Report, runJob } from "./frame.js";
import type { Image } from "./image.js";
import { type Settings, settle } from "./options/settings.js";
import type { RenderRequest } from "./options/types.js";
import type { Scene } from "./scene/scene.js";
import { drawSurfaces } from "./shading/bands.js";
import { Sketch } from "./visibility/sketch.js";
import { imageCanvas, pngCanvas } from "./write/canvases.js";
import { encodePng, isSmallPng } from "./write/png.js";

export interface Rendering extends Image, Report {}

export interface RenderedFile extends Report {
  readonly bytes: Uint8Array;
}

/** Draws a scene as pixels. `options` override the scene's own. */
export async function render(scene: Scene, options: RenderRequest = {}): Promise<Rendering> {
  return renderPixels(scene, settle(scene, { ...options, format: "png" }));
}

/** Draws a scene as the bytes of a file, which is a PNG unless `format` says otherwise. */
export async function renderFile(scene: Scene, options: RenderRequest = {}): Promise<RenderedFile> {
  const settings = settle(scene, options);
  const { format } = settings;
  if (format !== "png") {
    const { drawFigure } = await import("./vector/figure.js");
    return runJob(scene, settings, (job) => ({ bytes: drawFigure(job, settings, format) }));
  }
  if (isSmallPng(...settings.size) || hasLines(scene, settings)) {
    const { warnings, stats, ...image } = await renderPixels(scene, settings);
    return { bytes: await encodePng(image), warnings, stats };
  }
  return runJob(scene, settings, (job) => ({ bytes: shown(drawSurfaces(openFrame(job, settings), pngCanvas), job) }));
}

/** A picture of the algorithm at work. */
export async function explain(scene: Scene, options: RenderRequest = {}): Promise<Image> {
  const settings: Settings = { ...settle(scene, options), samples: 1, background: "transparent", style: "shaded" };
  const sketch = new Sketch(...settings.size);
  return runJob(scene, settings, (job) =>
    sketch.over(drawSurfaces(openFrame(job, settings), imageCanvas, sketch).result),
  );
}

async function renderPixels(scene: Scene, settings: Settings): Promise<Rendering> {
  const ink = hasLines(scene, settings) ? await import("./ink.js") : undefined;
  return runJob(scene, settings, (job) => {
    const frame = openFrame(job, settings);
    return shown(ink ? ink.drawInked(frame) : drawSurfaces(frame, imageCanvas), job);
  });
}

function shown<Result>(
  { result, showsAnything }: { result: Result; showsAnything: boolean },
  job: { warnings: string[] },
): Result {
  if (!showsAnything) job.warnings.push(NOTHING_IN_VIEW);
  return result;
}
