// Pixels with lines and an overlay drawn over them.

import { forEachColorRun } from "../drawing/drawing.js";
import { pathStroker } from "../drawing/line.js";
import { drawLines } from "../drawing/line-layers.js";
import { paintOverlay } from "../drawing/overlay/paint.js";
import { Stencil } from "../drawing/stencil.js";
import type { Image } from "../util/image.js";
import { type Drawn, drawSurfaces } from "./bands.js";
import { imageCanvas } from "./canvases.js";
import { type Frame, hasLines, hasOverlay, hasSurfaces } from "./frame.js";

export function drawComposite(frame: Frame): Drawn<Image> {
  const { scene, view, settings, meter } = frame;
  const { width, height } = view;
  const { result: image, showsAnything } = hasSurfaces(settings) ? drawSurfaces(frame, imageCanvas) : blank(frame);
  const layers = hasLines(scene, settings) ? drawLines(view, settings) : [];
  meter.lap("lines");
  const stencil = new Stencil(width, height);
  for (const layer of layers) {
    const stroke = pathStroker(
      stencil,
      layer.paths.transform(1, width / 2, height / 2),
      layer.width,
      settings.samples > 1,
    );
    forEachColorRun(layer, (from, to, color) => {
      stroke(from, to);
      stencil.paint(image, color);
    });
  }
  if (hasOverlay(scene)) paintOverlay(frame, image, settings.samples > 1, frame.lit.backgroundPixel);
  meter.lap("ink");
  return { result: image, showsAnything: showsAnything || layers.length > 0 || Boolean(scene.overlay?.length) };
}

function blank({ view: { width, height }, lit }: Frame): Drawn<Image> {
  const data = new Uint8Array(new Int32Array(width * height).fill(lit.backgroundPixel).buffer);
  return { result: { width, height, data }, showsAnything: false };
}
