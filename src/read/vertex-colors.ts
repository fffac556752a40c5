import { linearFromSrgb } from "../math/srgb.js";

/**
 * Turns a file's sRGB vertex colours into linear ones, in place. They run to 255 if any is well above 1.
 * A vertex whose red is −1 has no colour, and becomes white.
 */
export function decodeVertexColors(colors: Float32Array): Float32Array {
  let brightest = 0;
  for (let at = 0; at < colors.length; at += 3) {
    if (colors[at] !== -1) brightest = Math.max(brightest, colors[at], colors[at + 1], colors[at + 2]);
  }
  const full = brightest >= 2 ? 255 : 1;
  for (let at = 0; at < colors.length; at += 3) {
    const isAbsent = colors[at] === -1;
    for (let k = at; k < at + 3; k++) colors[k] = isAbsent ? 1 : linearFromSrgb(Math.max(0, colors[k] / full));
  }
  return colors;
}
