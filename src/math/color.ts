import names from "color-name";
import { linearFromSrgb, srgbByte } from "./srgb.js";
import { dot, scale, type Vec3 } from "./vec3.js";

/** Red, green and blue in linear light. */
export type LinearColor = Vec3;

/** A linear triple, or sRGB as `#rgb`, `#rrggbb` or a CSS colour name, or CIE coordinates with a D65 white at Y = 1. */
export type Color = LinearColor | string | { readonly xyz: Vec3 } | { readonly xyY: Vec3 };

const LINEAR_FROM_XYZ: readonly Vec3[] = [
  [3.2409699, -1.5373832, -0.4986108],
  [-0.9692436, 1.8759675, 0.0415551],
  [0.0556301, -0.203977, 1.0569715],
];

export const BLACK: LinearColor = [0, 0, 0];
export const WHITE: LinearColor = [1, 1, 1];

export function isColorText(text: string): boolean {
  return srgbBytes(text) !== undefined;
}

/** Text must have passed `isColorText`. */
export function linearColor(color: Color): LinearColor {
  if (typeof color !== "string") {
    if ("xyY" in color) {
      const [x, y, luminance] = color.xyY;
      return linearColor({ xyz: scale([x, y, 1 - x - y], y > 0 ? luminance / y : 0) });
    }
    // A colour outside sRGB's gamut loses its negative parts.
    const [red, green, blue] = "xyz" in color ? LINEAR_FROM_XYZ.map((row) => Math.max(0, dot(row, color.xyz))) : color;
    return [red, green, blue];
  }
  const [r, g, b] = (srgbBytes(color) ?? BLACK).map((byte) => linearFromSrgb(byte / 255));
  return [r, g, b];
}

/** sRGB as 0xRRGGBB. */
export function packedColor(color: Color): number {
  return linearColor(color).reduce((packed, value) => (packed << 8) | srgbByte(value), 0);
}

function srgbBytes(text: string): readonly number[] | undefined {
  const name = text.toLowerCase();
  if (/^#[\da-f]{3}$/.test(name)) return [1, 2, 3].map((at) => 17 * Number.parseInt(name[at], 16));
  if (/^#[\da-f]{6}$/.test(name)) return [1, 3, 5].map((at) => Number.parseInt(name.slice(at, at + 2), 16));
  return Object.hasOwn(names, name) ? names[name as keyof typeof names] : undefined;
}
