// A picture of the whole scene as layers of a drawing, inside exact outlines.

import type { Paths } from "../../math/paths.js";
import type { Clipped, Layer, Picture } from "../drawing.js";
import { partOf, pixelSizeOf, pixelsOf } from "../picture.js";
import { Lattice } from "./lattice.js";
import { BLEED } from "./matting.js";

/** Pixels are kept or left blank in squares of this side. */
const CELL = BLEED + 2;

/** The pixels inside `region` and along `seams`. The others are `blank`, which takes next to no room in a file. */
export function pictureOf(picture: Picture, region: Paths, seams: readonly Paths[], blank: number): Picture[] {
  const { width, height } = picture.image;
  const spacing = CELL * pixelSizeOf(picture);
  const [columns, rows] = [Math.ceil(width / CELL), Math.ceil(height / CELL)];
  const cells = new Lattice(picture.box[0] + spacing / 2, picture.box[1] + spacing / 2, spacing, columns, rows);
  cells.fill(region);
  for (const loops of [region, ...seams]) cells.trace(loops);
  const [left, top, right, bottom] = cells.markedBox();
  if (left >= right) return [];
  const part = partOf(picture, [
    CELL * left,
    CELL * top,
    Math.min(width, CELL * right),
    Math.min(height, CELL * bottom),
  ]);
  const pixels = pixelsOf(part.image);
  const pitch = part.image.width;
  for (let y = 0; y < part.image.height; y++) {
    const firstCell = (top + Math.floor(y / CELL)) * columns + left;
    for (let x = 0; x < pitch; x += CELL)
      if (!cells.marks[firstCell + x / CELL]) pixels.fill(blank, y * pitch + x, y * pitch + Math.min(pitch, x + CELL));
  }
  return [part];
}

export function clippedTo(outline: Paths, layers: Layer[]): Clipped[] {
  return outline.count > 0 && layers.length > 0 ? [{ kind: "clipped", outline, layers }] : [];
}
