// Puts textures on the kernel's heap: 16 bits to a channel, in linear light, with their mipmaps.

import { allocate } from "../kernel/heap.js";
import { linearFromSrgb } from "../math/srgb.js";
import { FILTERS, hasAlpha, type Texture, type TextureImage, WRAPS } from "../scene/texture.js";

/** A colour is sRGB. Data is taken as it stands. A mask has its grey level as alpha, unless it has alpha. */
export type Role = "color" | "data" | "mask";

const HEADER_WORDS = 10;

export class TextureStore {
  private readonly mipmaps = { color: new Map(), data: new Map(), mask: new Map() } as Record<
    Role,
    Map<TextureImage, Uint16Array[]>
  >;

  /** The address of the kernel's Texture, or 0. */
  add(texture: Texture | undefined, wanted: Role): number {
    if (!texture) return 0;
    const { image, wrap, filter, repeat, offset } = texture;
    const role = wanted === "mask" && hasAlpha(texture) ? "color" : wanted;
    const levels = this.mipmaps[role].get(image) ?? buildMipmap(image, role);
    this.mipmaps[role].set(image, levels);
    const words = allocate(Int32Array, HEADER_WORDS + levels.length);
    new Float32Array(words.buffer, words.byteOffset, 4).set([...repeat, ...offset]);
    const modes = [...wrap.map((mode) => WRAPS.indexOf(mode)), FILTERS.indexOf(filter)];
    words.set([image.width, image.height, ...modes, levels.length - 1, ...levels.map((level) => level.byteOffset)], 4);
    return words.byteOffset;
  }
}

function buildMipmap(image: TextureImage, role: Role): Uint16Array[] {
  const levels = [decodeTexels(image, role)];
  for (
    let { width, height } = image;
    width > 1 || height > 1;
    width = Math.max(1, width >> 1), height = Math.max(1, height >> 1)
  ) {
    levels.push(halved(levels[levels.length - 1], width, height));
  }
  return levels;
}

function decodeTexels({ data, deep }: TextureImage, role: Role): Uint16Array {
  const texels = allocate(Uint16Array, data.length);
  const table = Uint16Array.from({ length: 256 }, (_, byte) =>
    Math.round(65535 * (role === "color" ? linearFromSrgb(byte / 255) : byte / 255)),
  );
  if (deep && role === "data") texels.set(deep);
  else {
    for (let at = 0; at < data.length; at += 4) {
      for (let k = at; k < at + 3; k++) texels[k] = table[data[k]];
      texels[at + 3] = 257 * data[role === "mask" ? at : at + 3];
    }
  }
  return texels;
}

/** Each texel is the mean of its block, which at an odd edge is three across. Colours are weighted by their alpha. */
function halved(texels: Uint16Array, width: number, height: number): Uint16Array {
  const [columns, rows] = [Math.max(1, width >> 1), Math.max(1, height >> 1)];
  const smaller = allocate(Uint16Array, 4 * columns * rows);
  for (let row = 0, to = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, to += 4) {
      let red = 0;
      let green = 0;
      let blue = 0;
      let weights = 0;
      let count = 0;
      for (let y = 2 * row; y < (row === rows - 1 ? height : 2 * row + 2); y++) {
        for (
          let x = 2 * column, at = 4 * (y * width + x);
          x < (column === columns - 1 ? width : 2 * column + 2);
          x++, at += 4, count++
        ) {
          const weight = texels[at + 3] + 1;
          red += weight * texels[at];
          green += weight * texels[at + 1];
          blue += weight * texels[at + 2];
          weights += weight;
        }
      }
      smaller[to] = red / weights + 0.5;
      smaller[to + 1] = green / weights + 0.5;
      smaller[to + 2] = blue / weights + 0.5;
      smaller[to + 3] = weights / count - 0.5;
    }
  }
  return smaller;
}
