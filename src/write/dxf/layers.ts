// A DXF file's layers: one for each kind of line, with its colour, weight and dashes.

import { channel, type Strokes } from "../../drawing/drawing.js";
import { POINTS_PER_UNIT } from "../../options/lengths.js";
import type { DxfLayer } from "./document.js";

/** The start of AutoCAD's palette, from index 1. The seventh is black on white, and white on black. */
const PALETTE = [0xff0000, 0xffff00, 0x00ff00, 0x00ffff, 0x0000ff, 0xff00ff, 0x000000, 0x808080, 0xc0c0c0];
/** The only weights that there are, in hundredths of a millimetre. */
const WEIGHTS = [0, 5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211];
const LONGEST_NAME = 255;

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

/** Without the signs that a name may not hold, and in ASCII with DXF's escapes. A long name loses its start. */
function safeName(name: string): string {
  const letters = [...name.replace(/[<>/\\":;?*|,=`^%\p{C}\u{10000}-\u{10ffff}]/gu, "_")].map((letter) =>
    letter <= "~" ? letter : `\\U+${letter.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`,
  );
  let room = LONGEST_NAME;
  const lastCut = letters.findLastIndex((letter) => {
    room -= letter.length;
    return room < 0;
  });
  return letters
    .slice(lastCut + 1)
    .join("")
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
