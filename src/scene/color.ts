import names from "color-name";
import { linearFromSrgb, srgbByte } from "../math/srgb.js";
import type { Vec3 } from "../math/vec3.js";

/** Red, green and blue in linear light. */
export type LinearColor = Vec3;

/** A linear triple, or sRGB as `#rgb`, `#rrggbb` or a CSS colour name. */
export type Color = LinearColor | string;

export const BLACK: LinearColor = [0, 0, 0];
export const WHITE: LinearColor = [1, 1, 1];

export function isColorText(text: string): boolean {
  return srgbBytes(text) !== undefined;
}

/** Text must have passed `isColorText`. */
export function linearColor(color: Color): LinearColor {
  if (typeof color !== "string") return color;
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
