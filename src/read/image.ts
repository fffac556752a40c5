// Textures' files. Both decoders are plain JavaScript with whole-number arithmetic, so every machine gets the same texels.

import { decode } from "jpeg-js";
import type { TextureImage } from "../scene/texture.js";
import { InputError, messageOf } from "../util/errors.js";
import { LIMITS } from "../util/limits.js";
import { decodePng, isPng } from "./png.js";

export function decodeImage(bytes: Uint8Array, file: string): TextureImage {
  if (isPng(bytes)) return decodePng(bytes, file, LIMITS.texturePixels);
  if (bytes[0] !== 0xff || bytes[1] !== 0xd8) throw new InputError("a texture must be a PNG or a JPEG", { file });
  try {
    // No JPEG packs more than a few thousand pixels into a byte.
    const maxResolutionInMP = Math.min(LIMITS.texturePixels, 4000 * bytes.length) / 1e6;
    const { width, height, data } = decode(bytes, { useTArray: true, maxResolutionInMP, maxMemoryUsageInMB: 2048 });
    if (width * height === 0) throw new Error("it has no pixels");
    return { width, height, data };
  } catch (error) {
    throw new InputError(`the JPEG file is damaged or too large (${messageOf(error)})`, { file });
  }
}
