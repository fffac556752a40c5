// A vector file: the paper, then surfaces as polygons or as an embedded picture, then lines.

import type { PlacedCamera } from "../camera/camera.js";
import { createView } from "../camera/view.js";
import { type Box, boundsOf, cornersOf, type Layer } from "../drawing/drawing.js";
import { drawLines } from "../drawing/line-layers.js";
import { trimmed } from "../drawing/picture.js";
import { withOverlay } from "../drawing/vector/overlay.js";
import { layOutPage, onPage, type Page, toleranceOn } from "../drawing/vector/page.js";
import { polygonLayers } from "../drawing/vector/polygons.js";
import { packedColor } from "../math/color.js";
import { Paths } from "../math/paths.js";
import { hasSurfaces } from "../options/conditions.js";
import type { VectorFormat } from "../options/values.js";
import type { Settings } from "../scene/settings.js";
import { NO_FEATURES } from "../shading/features.js";
import { Probe } from "../shading/probe.js";
import { exposesLast } from "../shading/tone.js";
import { Progress } from "../util/progress.js";
import { VECTOR_WRITERS } from "../write/registry.js";
import { drawSurfaces } from "./bands.js";
import { imageCanvas } from "./canvases.js";
import {
  cameraOf,
  type Frame,
  hasLines,
  type Job,
  NOTHING_IN_VIEW,
  ORDERED,
  openFrame,
  orderingProgress,
} from "./frame.js";
import type { PictureCamera, WithCamera } from "./picture-camera.js";

/** The shares of the work that are done once the polygons are in order, and once they have their colours. */
const COLOURED = 0.9;

export interface Figure extends WithCamera {
  readonly bytes: Uint8Array;
}

export function drawFigure(job: Job, given: Settings, format: VectorFormat): Figure {
  const { page, settings } = layOutPage(job.stage, given, job.warnings);
  const { frame, layers } = drawView(job, page, settings, format);
  return writeFigure(job, page, settings, format, withOverlay(frame, page, layers), cameraOf(frame));
}

/** One view's surfaces and lines, in the page's picture. */
export function drawView(
  job: Job,
  page: Page,
  settings: Settings,
  format: VectorFormat,
  camera?: PlacedCamera,
): { frame: Frame; layers: Layer[] } {
  const drawable = hasSurfaces(settings) && job.algorithm.order ? asPolygons(job, settings) : job;
  const frame = openFrame(drawable, settings, camera);
  const surfaces = hasSurfaces(settings) ? surfaceLayers(frame, page, VECTOR_WRITERS[format].hasMeshes) : [];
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
  format: VectorFormat,
  marks: readonly Layer[],
  camera: PictureCamera,
): Figure {
  const { write } = job;
  if (!write) throw new Error(`the writer of ${format} is not loaded`);
  if (marks.length === 0) job.warnings.push(NOTHING_IN_VIEW);
  const whole: Box = [0, 0, page.width, page.height];
  const [left, top, right, bottom] = settings.crop && marks.length > 0 ? boundsOf(marks) : whole;
  const paths = Paths.of(cornersOf([left, top, right, bottom]));
  const paper: Layer[] =
    settings.background === "transparent" ? [] : [{ kind: "fills", paths, colors: [packedColor(settings.background)] }];
  const sheet = { left, top, width: right - left, height: bottom - top, isPhysical: page.isPhysical };
  const bytes = write({ ...sheet, title: job.scene.name, layers: [...paper, ...marks] }, job.stage.kernel, job.threads);
  job.meter.lap("encoding");
  settings.onProgress?.(1);
  const pageFromPixel = [
    [page.pixelSize, 0, page.picture[0] - left],
    [0, page.pixelSize, page.picture[1] - top],
  ];
  return { bytes, camera: format === "dxf" ? camera : { ...camera, pageFromPixel } };
}

/** The job with only what polygons can carry, and a warning of the rest. */
function asPolygons(job: Job, settings: Settings): Job {
  const { features } = job;
  const lost = Object.entries({
    textures: features.hasMaps,
    shadows: features.hasShadows || features.hasContactShadow,
    transparency: features.hasTransparency,
    reflections: features.hasMirrors,
    [job.scene.environment?.faces && !settings.environment ? "a cube map" : "the environment behind the model"]:
      settings.showsSky,
    "exposure or tone mapping": exposesLast(settings),
  }).flatMap(([name, isUsed]) => (isUsed ? name : []));
  if (lost.length > 0)
    job.warnings.push(
      `polygons cannot carry ${lost.join(", ")}; with --algo zbuffer the file embeds a picture that does`,
    );
  return { ...job, features: NO_FEATURES };
}

function surfaceLayers(frame: Frame, page: Page, hasMeshes: boolean): Layer[] {
  const { algorithm, settings, meter } = frame;
  if (!algorithm.order) {
    const { result: image, showsAnything } = drawSurfaces(frame, imageCanvas);
    const picture = { kind: "picture", image, box: page.picture } as const;
    return showsAnything ? [settings.crop ? trimmed(picture, frame.lit.backgroundPixel) : picture] : [];
  }
  const view = createView(frame, frame.view.camera, settings, "everywhere");
  const progress = new Progress(settings.onProgress);
  const painting = algorithm.order(view, orderingProgress(settings));
  meter.lap("visibility");
  const layers = polygonLayers(
    painting,
    new Probe(frame.lit, view),
    view,
    page,
    { ...settings, hasMeshes },
    progress.part(ORDERED, COLOURED),
  );
  meter.lap("shading");
  Object.assign(frame.counts, painting.counts);
  return layers;
}
