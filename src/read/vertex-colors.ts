import { type LinearColor, WHITE } from "../math/color.js";
import { linearFromSrgb } from "../math/srgb.js";
import type { Mesh } from "../scene/mesh.js";
import { counted } from "../util/errors.js";

/**
 * Turns a file's sRGB vertex colours into linear ones, in place. They run to 255 if any is well above 1.
 * A vertex whose red is −1 has no colour, and becomes `absent`.
 */
export function decodeVertexColors(colors: Float32Array, absent: LinearColor = WHITE): Float32Array {
  let brightest = 0;
  for (let at = 0; at < colors.length; at += 3) {
    if (colors[at] !== -1) brightest = Math.max(brightest, colors[at], colors[at + 1], colors[at + 2]);
  }
  const full = brightest >= 2 ? 255 : 1;
  for (let at = 0; at < colors.length; at += 3) {
    const isAbsent = colors[at] === -1;
    for (let k = at; k < at + 3; k++)
      colors[k] = isAbsent ? absent[k - at] : linearFromSrgb(Math.max(0, colors[k] / full));
  }
  return colors;
}

export function noteDarkenedTexture({ colors, parts }: Mesh, note: (text: string) => void): void {
  if (parts.some(({ material }) => material?.diffuseMap) && colors?.some((value) => value < 1))
    note("the vertices' colours multiply the texture, and darken it");
}

/** What is not a finite number becomes 0, in place. */
export function withoutUnknownColors(values: Float32Array, note: (text: string) => void): Float32Array {
  let unknown = 0;
  for (let at = 0; at < values.length; at++) {
    if (Number.isFinite(values[at])) continue;
    values[at] = 0;
    unknown++;
  }
  if (unknown > 0) note(`took ${counted(unknown, "value")} of colours as 0, for not being numbers`);
  return values;
}
