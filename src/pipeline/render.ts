// The pipeline.
//
//   scene ─▶ stage ─▶ view ─▶ visibility ─▶ shade ─▶ resolve ─▶ pixels ─▶ PNG
//                       ├───▶ ordered polygons ─▶ drawing ─▶ PostScript, PDF, SVG
//                       └───▶ visible lines ────▶ drawing, or pixels

import type { Scene } from "../scene/scene.js";
import type { Settings } from "../scene/settings.js";
import type { Image, PassImage } from "../util/image.js";
import { encodePng, isSmallPng } from "../write/png/png.js";
import { type Drawn, drawSurfaces } from "./bands.js";
import { imageCanvas, pngCanvas } from "./canvases.js";
import { cameraOf, type Frame, hasLines, hasOverlay, NOTHING_IN_VIEW, openFrame } from "./frame.js";
import { type Report, runJob } from "./job.js";
import type { WithCamera } from "./picture-camera.js";

export type Pixels = Image & WithCamera & Report;

export interface PictureFile extends WithCamera, Report {
  readonly bytes: Uint8Array;
  /** For a depth pass: the depths that the file's least and greatest levels stand for. */
  readonly range?: PassImage["range"];
}

export async function renderPixels(scene: Scene, settings: Settings): Promise<Pixels> {
  if (settings.pass) return drawFrame(scene, settings, (await import("./passes.js")).drawPass);
  if (isComposite(scene, settings)) return drawFrame(scene, settings, (await import("./composite.js")).drawComposite);
  return drawFrame(scene, settings, (frame) => drawSurfaces(frame, imageCanvas));
}

export async function renderBytes(scene: Scene, settings: Settings): Promise<PictureFile> {
  const { format, pass, size } = settings;
  if (pass) return asPassFile((await renderPixels(scene, settings)) as Pixels & PassImage, settings);
  if (format !== "png") return (await import("./figure/figure.js")).renderFigure(scene, settings);
  if (isSmallPng(...size) || isComposite(scene, settings)) return asPng(await renderPixels(scene, settings));
  // Each band is compressed as it is drawn, so the pixels are never all there.
  return drawFrame(scene, settings, (frame) => {
    const { result: bytes, showsAnything } = drawSurfaces(frame, pngCanvas);
    return { result: { bytes }, showsAnything };
  });
}

export async function asPng({ warnings, notes, stats, camera, ...image }: Pixels): Promise<PictureFile> {
  return { bytes: await encodePng(image), camera, warnings, notes, stats };
}

async function asPassFile(pixels: Pixels & PassImage, { format }: Settings): Promise<PictureFile> {
  const { writePassPng, writePfm } = await import("../write/png/pass.js");
  const { warnings, notes, stats, camera, ...image } = pixels;
  const bytes = format === "pfm" ? writePfm(image) : await writePassPng(image);
  return { bytes, range: image.range, camera, warnings, notes, stats };
}

function drawFrame<Result>(
  scene: Scene,
  settings: Settings,
  draw: (frame: Frame) => Drawn<Result>,
): Promise<Result & WithCamera & Report> {
  return runJob(scene, settings, (job, shot) => {
    const frame = openFrame(job, shot);
    const { result, showsAnything } = draw(frame);
    if (!showsAnything) job.warnings.push(NOTHING_IN_VIEW);
    return { ...result, camera: cameraOf(frame) };
  });
}

function isComposite(scene: Scene, settings: Settings): boolean {
  return hasLines(scene, settings) || hasOverlay(scene);
}
