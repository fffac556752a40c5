// Procedural textures. They are drawn once into images that tile, and then filtered like any other.

import type { LinearColor } from "../math/color.js";
import { seededRandom } from "../math/random.js";
import { srgbByte } from "../math/srgb.js";
import { imageOf, type TextureImage } from "./texture.js";

const SIZE = 512;
const FIRST_CELLS = 4;

/** Two squares by two. */
export function checker(colors: readonly LinearColor[]): TextureImage {
  return blend(colors, (x, y) => Number(x < SIZE / 2 === y < SIZE / 2));
}

/** Gradient noise (Perlin 1985), with each octave twice as fine and half as strong. */
export function noise(colors: readonly LinearColor[], seed: number, octaves: number): TextureImage {
  const random = seededRandom(seed);
  const lattices = Array.from({ length: octaves }, (_, octave) =>
    Float64Array.from({ length: 2 * (FIRST_CELLS << octave) * (FIRST_CELLS << octave) }, () => 2 * random() - 1),
  );
  const ease = (t: number): number => 1 - t * t * t * (10 + t * (6 * t - 15));
  return blend(colors, (x, y) => {
    let sum = 0.5;
    for (let octave = 0, cells = FIRST_CELLS; octave < octaves; octave++, cells *= 2) {
      for (let k = 0; k < 4; k++) {
        const column = Math.floor((x * cells) / SIZE) + (k & 1);
        const row = Math.floor((y * cells) / SIZE) + (k >> 1);
        const dx = (x * cells) / SIZE - column;
        const dy = (y * cells) / SIZE - row;
        const at = 2 * ((row % cells) * cells + (column % cells));
        sum +=
          (ease(Math.abs(dx)) *
            ease(Math.abs(dy)) *
            (lattices[octave][at] * dx + lattices[octave][at + 1] * dy) *
            0.9) /
          (1 << octave);
      }
    }
    return Math.min(Math.max(sum, 0), 1);
  });
}

/** As a colour it is the blend of two. As heights it is the share itself, in 16 bits. */
function blend([first, second]: readonly LinearColor[], shareAt: (x: number, y: number) => number): TextureImage {
  const data = new Uint8Array(4 * SIZE * SIZE).fill(255);
  const deep = new Uint16Array(data.length).fill(65535);
  for (let at = 0; at < data.length; at += 4) {
    const share = shareAt((at >> 2) % SIZE, Math.floor(at / 4 / SIZE));
    for (let k = 0; k < 3; k++) {
      data[at + k] = srgbByte(first[k] + share * (second[k] - first[k]));
      deep[at + k] = 65535 * share + 0.5;
    }
  }
  return imageOf({ width: SIZE, height: SIZE, data, deep });
}

/** A pattern whose data is its colours' bytes, as a file's would be, and not its heights. */
export function asPainted(pattern: TextureImage): TextureImage {
  return { ...pattern, load: (arena) => ({ ...pattern.load(arena), deep: undefined }) };
}
