// Parts a picture of the whole scene along the silhouette of its opaque surfaces. A pixel on that line is a blend of both
// sides, which inside an exact outline would show as a fringe. So each side runs on past the line in its own colours.

import type { Paths } from "../../math/paths.js";
import { overPaper } from "../alpha.js";
import type { Picture } from "../drawing.js";
import { pixelSizeOf, pixelsOf, withPixels } from "../picture.js";
import { Lattice } from "./lattice.js";

/** In pixels: enough for a viewer that averages them down to one for each point. */
export const BLEED = 6;

/** Where a pixel is. A thin one is on the line, with no neighbour inside: it keeps its blend, on both sides. */
const [OUTSIDE, ON_EDGE, THIN, INSIDE] = [0, 1, 2, 3];

/** For opaque surfaces with only paper around them. A pixel's colour is then theirs, however little of it they cover. */
export function solidAlone(picture: Picture, paper: number): Picture {
  const pixels = pixelsOf(picture.image);
  const isKnown = shownPixels(pixels);
  for (let at = 0; at < pixels.length; at++) pixels[at] = isKnown[at] ? pixels[at] | (255 << 24) : paper;
  spread(pixels, isKnown, picture.image.width);
  return picture;
}

/** `solid` is opaque, and for inside the silhouette. `rest` keeps its alpha, and takes the given picture's memory. */
export function parted(picture: Picture, silhouette: Paths, paper: number): { solid: Picture; rest: Picture } {
  const { width } = picture.image;
  const places = placesOf(picture, silhouette);
  const rest = pixelsOf(picture.image);
  const solid = rest.map(overPaper(paper));
  const isKnown = new Uint8Array(places.length);
  for (let at = 0; at < places.length; at++) isKnown[at] = places[at] === INSIDE || places[at] === THIN ? 1 : 0;
  spread(solid, isKnown, width);
  for (let at = 0; at < places.length; at++) {
    isKnown[at] = places[at] === OUTSIDE || places[at] === THIN ? 1 : 0;
    if (places[at] === INSIDE) rest[at] = 0;
  }
  spread(rest, isKnown, width);
  return { solid: withPixels(picture, solid), rest: picture };
}

/** Poppler averages a picture's colours without their alphas, so clear pixels must have those of their neighbours. */
export function tintClearPixels({ image }: Picture): void {
  const pixels = pixelsOf(image);
  const tinted = pixels.slice();
  spread(tinted, shownPixels(pixels), image.width);
  for (let at = 0; at < pixels.length; at++) if (pixels[at] >>> 24 === 0) pixels[at] = tinted[at] & 0xffffff;
}

function shownPixels(pixels: Int32Array): Uint8Array {
  const isShown = new Uint8Array(pixels.length);
  for (let at = 0; at < pixels.length; at++) isShown[at] = pixels[at] >>> 24 ? 1 : 0;
  return isShown;
}

function placesOf(picture: Picture, silhouette: Paths): Uint8Array {
  const { width, height } = picture.image;
  const [left, top] = picture.box;
  const { marks, columns } = new Lattice(left, top, pixelSizeOf(picture), width + 1, height + 1).fill(silhouette);
  const places = new Uint8Array(width * height);
  for (let row = 0, at = 0; row < height; row++) {
    for (let corner = row * columns; corner < row * columns + width; corner++, at++) {
      const below = corner + columns;
      if (marks[corner] && marks[corner + 1] && marks[below] && marks[below + 1]) places[at] = INSIDE;
      else if (marks[corner] | marks[corner + 1] | marks[below] | marks[below + 1]) places[at] = THIN;
    }
  }
  const around = [-width - 1, -width, -width + 1, -1, 1, width - 1, width, width + 1];
  for (let at = places.indexOf(THIN); at >= 0; at = places.indexOf(THIN, at + 1)) {
    const isAtBorder = at < width || at >= places.length - width || at % width === 0 || at % width === width - 1;
    if (!isAtBorder && around.some((step) => places[at + step] === INSIDE)) places[at] = ON_EDGE;
  }
  return places;
}

/** Gives the pixels near known ones their colours, a ring at a time. */
function spread(pixels: Int32Array, isKnown: Uint8Array, width: number): void {
  let ring: number[] = [];
  for (let at = 0; at < pixels.length; at++) {
    const [above, below] = [at < width ? at : at - width, at + width < pixels.length ? at + width : at];
    if (isKnown[at] && !(isKnown[at - 1] && isKnown[at + 1] && isKnown[above] && isKnown[below])) ring.push(at);
  }
  for (let step = 0; step < BLEED; step++) {
    const next: number[] = [];
    for (const at of ring) {
      const column = at % width;
      for (const beside of [column > 0 ? at - 1 : at, column < width - 1 ? at + 1 : at, at - width, at + width]) {
        if (isKnown[beside] !== 0) continue;
        isKnown[beside] = 1;
        pixels[beside] = pixels[at];
        next.push(beside);
      }
    }
    ring = next;
  }
}
