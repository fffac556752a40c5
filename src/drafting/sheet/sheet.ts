// A sheet of views:  views ─▶ layout ─▶ each view through the pipeline ─▶ dimensions, frame and title block.

import type { PlacedCamera } from "../../camera/camera.js";
import type { Layer, Strokes } from "../../drawing/drawing.js";
import { drawLines } from "../../drawing/line-layers.js";
import { paste } from "../../drawing/picture.js";
import { heightOf, times, widthOf } from "../../drawing/plane.js";
import { onPage, type Page, pixelSizeFor } from "../../drawing/vector/page.js";
import { withScratch } from "../../kernel/arena.js";
import { hasSurfaces } from "../../options/kinds.js";
import { drawSurfaces } from "../../pipeline/bands.js";
import { imageCanvas } from "../../pipeline/canvases.js";
import { blank, paintStrokes } from "../../pipeline/composite.js";
import { drawView, type Figure, writeFigure } from "../../pipeline/figure/figure.js";
import { hasLines, hasOverlay, NOTHING_IN_VIEW, openFrame } from "../../pipeline/frame.js";
import type { Job } from "../../pipeline/job.js";
import type { WithCamera } from "../../pipeline/picture-camera.js";
import type { Settings } from "../../scene/settings.js";
import { unitLengthOf } from "../../scene/units.js";
import type { Image } from "../../util/image.js";
import type { VectorWriter } from "../../write/registry.js";
import { type Pen, strokesOfMarks } from "../annotation/notation.js";
import { cameraForBox, sheetCamera } from "./cameras.js";
import { layOutPaper, layOutPixels, type SheetLayout } from "./layout.js";
import { frameMark, type Titles, titleBlock } from "./title-block.js";
import type { ViewOnSheet } from "./views.js";

/** Draws one view into the page's picture. */
type Draw = (job: Job, page: Page, settings: Settings, camera: PlacedCamera) => Layer[];

/** A view's picture has this many pixels to spare all round. */
const SPARE = 2;

export function sheetFigure(
  job: Job,
  views: readonly ViewOnSheet[],
  settings: Settings,
  writer: VectorWriter,
  pen: Omit<Pen, "unit">,
  notes: string[],
): Figure {
  const layout = layOutPaper(views, settings, titlesOf(job, settings), unitLengthOf(job.scene, settings), job.warnings);
  const page = pageOf(layout, true);
  const layers = drawViews(views, layout, page, settings, (own, part, shot, camera) => {
    return drawView(own, part, shot, writer, camera).layers;
  });
  if (layers.length === 0) job.warnings.push(NOTHING_IN_VIEW);
  const marks = [...layers, ...drawMarks(job, views, layout, settings, pen, notes)];
  // The camera's pixels are the page's points.
  return writeFigure(
    job,
    { ...page, pixelSize: 1 },
    settings,
    writer,
    marks,
    sheetCamera(job, views, layout, settings),
  );
}

export function sheetPixels(
  job: Job,
  views: readonly ViewOnSheet[],
  settings: Settings,
  pen: Omit<Pen, "unit">,
  notes: string[],
): Image & WithCamera {
  const layout = layOutPixels(views, settings, titlesOf(job, settings), job.warnings);
  let image: Image | undefined;
  let showsAnything = false;
  const lines = drawViews(views, layout, pageOf(layout, false), settings, (own, page, shot, camera) => {
    const frame = openFrame(own, shot, camera);
    image ??= blank(page, frame.lit.backgroundPixel);
    const surfaces = hasSurfaces(shot) ? drawSurfaces(frame, imageCanvas) : undefined;
    if (surfaces) paste(image, surfaces.result, page.picture[0], page.picture[1]);
    showsAnything ||= surfaces?.showsAnything ?? false;
    const strokes = hasLines(own.scene, shot) ? drawLines(frame.view, shot) : [];
    for (const { paths } of strokes) onPage(paths, page);
    own.meter.lap("lines");
    return strokes;
  }) as Strokes[];
  if (!showsAnything && lines.length === 0) job.warnings.push(NOTHING_IN_VIEW);
  const sheet = image ?? blank(layout, 0);
  paintStrokes(sheet, [...lines, ...drawMarks(job, views, layout, settings, pen, notes)], settings.samples > 1);
  job.meter.lap("ink");
  settings.onProgress?.(1);
  return { ...sheet, camera: sheetCamera(job, views, layout, settings) };
}

function titlesOf({ scene }: Job, { title, units, projectionAngle }: Settings): Titles {
  const name = title ?? scene.name?.replace(/(?<=.)\.\w+(\.gz)?$/, "") ?? "";
  return { name, units, isFirstAngle: projectionAngle === "first" };
}

function pageOf({ width, height }: SheetLayout, isPhysical: boolean): Page {
  const pixelSize = isPhysical ? pixelSizeFor([width, height]) : 1;
  return { width, height, isPhysical, pixelSize, picture: [0, 0, width, height], centre: [width / 2, height / 2] };
}

/** Each view has a picture of its own, on the page's grid of pixels, and what is off the page is not drawn. */
function drawViews(
  views: readonly ViewOnSheet[],
  layout: SheetLayout,
  page: Page,
  settings: Settings,
  draw: Draw,
): Layer[] {
  const { factor, unit } = layout;
  const { pixelSize } = page;
  // Dashes would confuse a section's hatching, so it has them only if no other view can.
  const square = views.filter(({ cell }) => cell);
  const whole = square.filter(({ caption }) => !caption);
  const withHidden = whole.length > 0 ? whole : square;
  return views.flatMap((view, k) => {
    const { name, job, outline } = view;
    const origin = times(layout.views[k].origin, unit);
    const [left, top, right, bottom] = outline.box.map((side, at) => {
      const pixels = (origin[at % 2] + side * factor) / pixelSize;
      const most = Math.ceil((at % 2 ? page.height : page.width) / pixelSize);
      return at < 2 ? Math.max(0, Math.floor(pixels) - SPARE) : Math.min(most, Math.ceil(pixels) + SPARE);
    });
    if (!(left < right && top < bottom)) return [];
    const picture = [left * pixelSize, top * pixelSize, right * pixelSize, bottom * pixelSize] as const;
    const centre = [picture[0] + widthOf(picture) / 2, picture[1] + heightOf(picture) / 2] as const;
    const placed = cameraForBox(view, origin, factor, picture);
    const { onProgress } = settings;
    const shot: Settings = {
      ...settings,
      size: [right - left, bottom - top],
      hidden: withHidden.includes(view) ? settings.hidden : "omit",
      onProgress: onProgress && ((share) => onProgress((k + share) / (views.length + 1))),
    };
    const layers = withScratch(job.stage.kernel, (arena) =>
      draw({ ...job, arena }, { ...page, picture, centre }, shot, placed),
    );
    return layers.map((layer) => (layer.kind === "strokes" ? { ...layer, name: `${name}-${layer.name}` } : layer));
  });
}

function drawMarks(
  job: Job,
  views: readonly ViewOnSheet[],
  { unit, frame, scale: ratio, views: placed }: SheetLayout,
  settings: Settings,
  given: Omit<Pen, "unit">,
  notes: string[],
): Strokes[] {
  if (hasOverlay(job.scene)) notes.push("the scene's overlay and clip belong to one view, so a sheet leaves them out");
  const pen = { ...given, unit };
  const titles = { ...titlesOf(job, settings), scale: ratio };
  return [
    ...views.flatMap(({ name }, k) => strokesOfMarks(placed[k].marks, `${name}-`, times(placed[k].origin, unit), pen)),
    ...strokesOfMarks(titleBlock(titles, frame, notes), "title-", [0, 0], pen),
    ...strokesOfMarks([frameMark(frame)], "", [0, 0], pen),
  ];
}
