// A DXF file's layers: one for each kind of line, with its colour, weight and dashes.

import { channel, type Strokes } from "../../drawing/drawing.js";
import { POINTS_PER_UNIT } from "../../options/lengths.js";
import type { DxfLayer } from "./document.js";

/** The start of AutoCAD's palette, from index 1. The seventh is black on white, and white on black. */
const PALETTE = [0xff0000, 0xffff00, 0x00ff00, 0x00ffff, 0x0000ff, 0xff00ff, 0x000000, 0x808080, 0xc0c0c0];
/** The only weights that there are, in hundredths of a millimetre. */
const WEIGHTS = [0, 5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211];
/** A name may have 255 letters, and may yet have a weight added. */
const LONGEST_NAME = 250;

/** `front-silhouette` is of the kind `silhouette`, and `overlay-3` of the kind `overlay`. */
export function kindOf({ name }: Strokes): string {
  return name.replace(/-\d+$/, "").replace(/.*-/, "");
}

export function layerFor(strokes: Strokes): DxfLayer {
  const hundredths = (100 * strokes.width) / POINTS_PER_UNIT.mm;
  return {
    name: layerName(strokes),
    color: colorIndex(strokes.color),
    weight: WEIGHTS[nearest(WEIGHTS, (weight) => Math.abs(weight - hundredths))],
    dashes: strokes.dashes?.map((points) => points / POINTS_PER_UNIT.mm),
  };
}

function layerName(strokes: Strokes): string {
  return safeName(strokes.layer === undefined ? kindOf(strokes) : `${strokes.layer}-${kindOf(strokes)}`);
}

/** In the file's code page, without the signs that a name may not hold. Some readers refuse DXF's own escapes in one. */
function safeName(name: string): string {
  return name
    .replace(/[<>/\\":;?*|,=`^%\p{C}]/gu, "_")
    .replace(/[^ -\xff]/gu, (letter) => `U${letter.codePointAt(0)?.toString(16).toUpperCase()}`)
    .slice(-LONGEST_NAME)
    .trim();
}

export function colorIndex(color: number): number {
  const apart = (other: number): number =>
    [0, 1, 2].reduce((sum, k) => sum + Math.abs(channel(color, k) - channel(other, k)), 0);
  return 1 + nearest(PALETTE, apart);
}

function nearest(values: readonly number[], apart: (value: number) => number): number {
  const distances = values.map(apart);
  return distances.indexOf(Math.min(...distances));
}
