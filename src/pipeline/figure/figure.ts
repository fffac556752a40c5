// A vector file: the paper, then surfaces as polygons and pictures, then lines.

import type { PlacedCamera } from "../../camera/camera.js";
import { type Box, boundsOf, cornersOf, type Layer } from "../../drawing/drawing.js";
import { drawLines } from "../../drawing/line-layers.js";
import { withOverlay } from "../../drawing/vector/overlay.js";
import { layOutPage, onPage, type Page, toleranceOn } from "../../drawing/vector/page.js";
import { packedColor } from "../../math/color.js";
import { Paths } from "../../math/paths.js";
import { hasSurfaces } from "../../options/kinds.js";
import type { Scene } from "../../scene/scene.js";
import type { Settings } from "../../scene/settings.js";
import { NO_FEATURES } from "../../shading/features.js";
import { VECTOR_WRITERS, type VectorWriter } from "../../write/registry.js";
import { cameraOf, type Frame, hasLines, NOTHING_IN_VIEW, openFrame } from "../frame.js";
import { type Job, type Report, runJob } from "../job.js";
import type { PictureCamera, WithCamera } from "../picture-camera.js";
import { surfaceLayers } from "./surfaces.js";

export interface Figure extends WithCamera {
  readonly bytes: Uint8Array;
}

export async function renderFigure(scene: Scene, given: Settings, own?: VectorWriter): Promise<Figure & Report> {
  const writer = own ?? (await VECTOR_WRITERS[given.format](given));
  return runJob(scene, given, (job, shot) => {
    const { page, settings } = layOutPage(job.stage, shot, job.warnings, job.scene);
    const { frame, layers } = drawView(job, page, settings, writer);
    return writeFigure(job, page, settings, writer, withOverlay(frame, page, layers), cameraOf(frame));
  });
}

/** One view's surfaces and lines, in the page's picture. */
export function drawView(
  job: Job,
  page: Page,
  settings: Settings,
  writer: VectorWriter,
  camera?: PlacedCamera,
): { frame: Frame; layers: Layer[] } {
  const frame = openFrame({ ...job, features: NO_FEATURES }, settings, camera);
  const surfaces = hasSurfaces(settings) ? surfaceLayers(job, frame, page, writer) : [];
  const lines = hasLines(job.scene, settings) ? drawLines(frame.view, settings, page.pixelSize) : [];
  for (const { paths } of lines) onPage(paths, page);
  job.meter.lap("lines");
  const tolerance = toleranceOn(page, frame.view);
  return { frame, layers: [...surfaces, ...lines.map((strokes) => ({ ...strokes, tolerance }))] };
}

export function writeFigure(
  job: Job,
  page: Page,
  settings: Settings,
  writer: VectorWriter,
  marks: readonly Layer[],
  camera: PictureCamera,
): Figure {
  if (marks.length === 0) job.warnings.push(NOTHING_IN_VIEW);
  const whole: Box = [0, 0, page.width, page.height];
  const [left, top, right, bottom] = settings.crop && marks.length > 0 ? boundsOf(marks) : whole;
  const paths = Paths.of(cornersOf([left, top, right, bottom]));
  const paper: Layer[] =
    settings.background === "transparent" ? [] : [{ kind: "fills", paths, colors: [packedColor(settings.background)] }];
  const sheet = { left, top, width: right - left, height: bottom - top, isPhysical: page.isPhysical };
  const bytes = writer.write({ ...sheet, title: job.scene.name, layers: [...paper, ...marks] }, job.stage.kernel);
  job.meter.lap("encoding");
  settings.onProgress?.(1);
  const pageFromPixel = [
    [page.pixelSize, 0, page.picture[0] - left],
    [0, page.pixelSize, page.picture[1] - top],
  ];
  return { bytes, camera: settings.format === "dxf" ? camera : { ...camera, pageFromPixel } };
}
