// A PNG's surfaces lie over the paper in linear light, but a viewer blends a picture's sRGB levels. These functions give
// it pixels with which it comes to the same colours. A pixel is its four bytes, as one number.

import { linearFromSrgb, srgbByte } from "../math/srgb.js";

type Blend = (pixel: number) => number;

const LINEAR = Float64Array.from({ length: 256 }, (_, level) => linearFromSrgb(level / 255));
const OPAQUE = 255 << 24;

export const WHITE_PIXEL = -1;

/** An opaque pixel. */
export function overPaper(paper: number): Blend {
  return (pixel) => {
    const alpha = (pixel >>> 24) / 255;
    if (alpha === 0 || alpha === 1) return alpha ? pixel : paper;
    let blend = OPAQUE;
    for (let shift = 0; shift < 24; shift += 8)
      blend |= srgbByte(alpha * LINEAR[(pixel >> shift) & 255] + (1 - alpha) * LINEAR[(paper >> shift) & 255]) << shift;
    return blend;
  };
}

const overWhite = overPaper(WHITE_PIXEL);
const overBlack = overPaper(OPAQUE);

/** A pixel that a viewer blends to the right colour over white. Over black it is as near as it can be to `clear`. */
export function forViewers(pixel: number, clear: number): number {
  if (pixel >>> 24 === 0) return 0;
  if (clear >>> 24 === 255 && pixel >>> 24 === 255) return pixel;
  const white = overWhite(pixel);
  // What lets the paper through is the difference that the paper makes.
  const [light, dark] = [overWhite(clear), overBlack(clear)];
  let [passed, darkest] = [0, 255];
  for (let shift = 0; shift < 24; shift += 8) {
    passed += ((light >> shift) & 255) - ((dark >> shift) & 255);
    darkest = Math.min(darkest, (white >> shift) & 255);
  }
  const alpha = 255 - Math.min(darkest, Math.round(passed / 3));
  let blend = alpha << 24;
  for (let shift = 0; shift < 24 && alpha > 0; shift += 8)
    blend |= Math.round(255 - (255 * (255 - ((white >> shift) & 255))) / alpha) << shift;
  return blend;
}
