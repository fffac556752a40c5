// An embedded picture in SVG. libxml2, and so librsvg, refuses an attribute of over ten million bytes, so a large picture
// is written as strips.

import type { Picture } from "../../drawing/drawing.js";
import { partOf } from "../../drawing/picture.js";
import type { Kernel } from "../../kernel/kernel.js";
import { decimal } from "../numbers.js";
import { packPng } from "../png/png.js";

const PREFIX = "data:image/png;base64,";
const LONGEST_ATTRIBUTE = 9_990_000;
/** No strip of this many pixels can be too long. */
const STRIP_PIXELS = 1_000_000;
/** Each strip runs on under the next for this many points, so that a viewer which anti-aliases shows no seam. */
const OVERLAP = 4;
/** libxml2 also refuses to hold that much at once, and lets go of what it has read only in a long run of text. */
const PAUSE = " ".repeat(8192);

/** Its rounded size would otherwise make a strip a little narrower. */
const STRETCHED = ' preserveAspectRatio="none"';

export function imageElements(picture: Picture, kernel: Kernel): string[] {
  const whole = packPng(kernel, picture.image);
  if ((whole.length * 4) / 3 <= LONGEST_ATTRIBUTE) return [imageElement(picture, whole)];
  return stripsOf(picture).map((strip) => imageElement(strip, packPng(kernel, strip.image), STRETCHED) + PAUSE);
}

function imageElement({ box: [left, top, right, bottom] }: Picture, png: Uint8Array, more = ""): string {
  const place = `x="${decimal(left)}" y="${decimal(top)}" width="${decimal(right - left)}" height="${decimal(bottom - top)}"`;
  return `<image ${place}${more} xlink:href="${PREFIX}${Buffer.from(png).toString("base64")}"/>`;
}

function stripsOf(picture: Picture): Picture[] {
  const { width, height } = picture.image;
  const rows = Math.ceil(STRIP_PIXELS / width);
  const overlap = Math.min(rows >> 1, Math.ceil((OVERLAP * height) / (picture.box[3] - picture.box[1])));
  return Array.from({ length: Math.ceil(height / rows) }, (_, index) => {
    const strip = partOf(picture, [0, index * rows, width, Math.min(height, (index + 1) * rows + overlap)]);
    const { data } = strip.image;
    // What is not opaque must not be painted twice.
    for (let at = 4 * width * rows + 3; at < data.length; at += 4) if (data[at] < 255) data[at] = 0;
    return strip;
  });
}
