import type { Image } from "../util/image.js";

/** The kernel knows both of these by their position. */
export const WRAPS = ["repeat", "mirror", "clamp"] as const;
export const FILTERS = ["nearest", "bilinear", "trilinear"] as const;

export interface TextureImage extends Image {
  /** The same samples in full, if there are 16 bits to each. */
  readonly deep?: Uint16Array;
}

/** An image on a surface. It is looked up at uv·repeat + offset, where v runs upwards. */
export interface Texture {
  readonly image: TextureImage;
  /** For u and for v. */
  readonly wrap: readonly [(typeof WRAPS)[number], (typeof WRAPS)[number]];
  readonly filter: (typeof FILTERS)[number];
  readonly repeat: readonly [number, number];
  readonly offset: readonly [number, number];
}

export function textureOf(image: TextureImage, settings: Partial<Omit<Texture, "image">> = {}): Texture {
  const { wrap = ["repeat", "repeat"], filter = "trilinear", repeat = [1, 1], offset = [0, 0] } = settings;
  return { image, wrap, filter, repeat, offset };
}

export function hasAlpha({ image: { data } }: Texture): boolean {
  for (let at = 3; at < data.length; at += 4) if (data[at] < 255) return true;
  return false;
}
