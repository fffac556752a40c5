// What PostScript and PDF share: a page's marks in PDF's operators, which the PostScript prolog defines too.

import { zlibSync } from "fflate";
import { channel, type Drawing, forEachColorRun, type Gradients, type Layer } from "../drawing/drawing.js";
import type { Paths } from "../math/paths.js";
import type { Image } from "../util/image.js";
import { decimal } from "./numbers.js";

/** How a format paints the two things that come with data. Each returns operators. */
export interface Embedder {
  /** A free-form triangle mesh: the entries of its dictionary, and its deflated data. */
  shading(entries: string, data: Uint8Array): string;
  /** A picture in the unit square, top row at y = 1. */
  picture(image: Image): string;
}

const MOST_COORDINATE = 0xffffff;

export function pageMarks(drawing: Drawing, embedder: Embedder): string {
  const lines = [`1 0 0 -1 ${decimal(-drawing.left)} ${decimal(drawing.top + drawing.height)} cm 1 J 1 j`];
  const trace = (paths: Paths, from: number, to: number, ending: string): void => {
    for (let path = from; path < to; path++) {
      for (let k = 0, at = 2 * paths.start(path); k < paths.size(path); k++, at += 2) {
        lines.push(`${decimal(paths.points[at])} ${decimal(paths.points[at + 1])} ${k ? "l" : "m"}`);
      }
      lines[lines.length - 1] += ending;
    }
  };
  const mark = (layer: Layer): void => {
    if (layer.kind === "strokes") {
      lines.push(`${decimal(layer.width)} w`);
      forEachColorRun(layer, (from, to, color) => {
        lines.push(`${rgb(color)} RG`);
        trace(layer.paths, from, to, " S");
      });
    } else if (layer.kind === "fills") {
      if (layer.bleed) lines.push(`${layer.bleed} w`);
      forEachColorRun(layer, (from, to, color) => {
        lines.push(`${rgb(color)} rg${layer.bleed ? ` ${rgb(color)} RG` : ""}`);
        trace(layer.paths, from, to, layer.bleed ? " h" : "");
        lines[lines.length - 1] += layer.bleed ? " B" : layer.isEvenOdd ? " f*" : " f";
      });
    } else if (layer.kind === "clipped") {
      lines.push("q");
      trace(layer.outline, 0, layer.outline.count, "");
      lines.push("W n");
      layer.layers.forEach(mark);
      lines.push("Q");
    } else if (layer.kind === "picture") {
      const [left, top, right, bottom] = layer.box;
      lines.push(
        `q ${[right - left, 0, 0, top - bottom, left, bottom].map(decimal).join(" ")} cm`,
        embedder.picture(layer.image),
        "Q",
      );
    } else {
      const [width, height] = [Math.ceil(drawing.left + drawing.width), Math.ceil(drawing.top + drawing.height)];
      const sizes = "/BitsPerCoordinate 24 /BitsPerComponent 8 /BitsPerFlag 8";
      const entries = `/ShadingType 4 /ColorSpace /DeviceRGB ${sizes} /Decode [0 ${width} 0 ${height} 0 1 0 1 0 1]`;
      lines.push(embedder.shading(entries, deflate(meshData(layer, width, height))));
    }
  };
  drawing.layers.forEach(mark);
  return lines.join("\n");
}

/** Unlike zlib, which comes with Node, this gives the same bytes everywhere. */
export function deflate(bytes: Uint8Array): Uint8Array {
  return zlibSync(bytes, { level: 6 });
}

/** Some of a picture's channels, deflated, with each row as its difference from the one above: PNG's predictor 12. */
export function deflatedChannels(
  { width, height, data }: Image,
  first: number,
  count: number,
): { data: Uint8Array; parameters: string } {
  const rows = new Uint8Array(height * (width * count + 1));
  for (let pixel = 0, at = 0; pixel < width * height; pixel++) {
    if (pixel % width === 0) rows[at++] = 2;
    for (let k = 4 * pixel + first; k < 4 * pixel + first + count; k++)
      rows[at++] = data[k] - (pixel < width ? 0 : data[k - 4 * width]);
  }
  return { data: deflate(rows), parameters: `<< /Predictor 12 /Colors ${count} /Columns ${width} >>` };
}

function meshData({ paths, colors }: Gradients, width: number, height: number): Uint8Array {
  const data = Buffer.alloc(10 * paths.pointCount);
  const share = (value: number, size: number): number =>
    Math.round(Math.min(Math.max(value / size, 0), 1) * MOST_COORDINATE);
  for (let point = 0; point < paths.pointCount; point++) {
    data.writeUIntBE(share(paths.points[2 * point], width), 10 * point + 1, 3);
    data.writeUIntBE(share(paths.points[2 * point + 1], height), 10 * point + 4, 3);
    data.writeUIntBE(colors[point], 10 * point + 7, 3);
  }
  return data;
}

function rgb(color: number): string {
  return [0, 1, 2].map((k) => String(Math.round(channel(color, k) / 0.255) / 1000).replace(/^0\./, ".")).join(" ");
}
