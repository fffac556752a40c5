// Pixels with lines and an overlay drawn over them.

import { type Drawn, drawSurfaces } from "./bands.js";
import { forEachColorRun } from "./draw/drawing.js";
import { pathStroker } from "./draw/line.js";
import { Stencil } from "./draw/stencil.js";
import { type Frame, hasLines, hasOverlay, hasSurfaces } from "./frame.js";
import type { Image } from "./image.js";
import { drawLines } from "./lines/lines.js";
import { paintOverlay } from "./overlay/paint.js";
import { imageCanvas } from "./write/canvases.js";

export function drawInked(frame: Frame): Drawn<Image> {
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
  if (hasOverlay(scene)) paintOverlay(frame, image);
  meter.lap("ink");
  return { result: image, showsAnything: showsAnything || layers.length > 0 || Boolean(scene.overlay?.length) };
}

function blank({ view: { width, height }, shader }: Frame): Drawn<Image> {
  const data = new Uint8Array(new Int32Array(width * height).fill(shader.backgroundPixel).buffer);
  return { result: { width, height, data }, showsAnything: false };
}
