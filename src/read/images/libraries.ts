// The textures' files that the kernel leaves. Both decoders are plain JavaScript with whole-number arithmetic, so every machine gets the same texels.

import { decode } from "jpeg-js";
import { InputError, messageOf } from "../../util/errors.js";
import type { DeepImage } from "../../util/image.js";
import { LIMITS } from "../../util/limits.js";
import { decodePng, isPng } from "../png.js";
import { mostJpegPixels } from "./jpeg-plan.js";

export function decodeImage(bytes: Uint8Array, file: string): DeepImage {
  if (isPng(bytes)) return decodePng(bytes, file, LIMITS.texturePixels);
  if (bytes[0] !== 0xff || bytes[1] !== 0xd8)
    throw new InputError("a texture must be a PNG, JPEG, WebP, TGA or BMP file", { file });
  try {
    const maxResolutionInMP = mostJpegPixels(bytes) / 1e6;
    const { width, height, data } = decode(bytes, { useTArray: true, maxResolutionInMP, maxMemoryUsageInMB: 2048 });
    if (width * height === 0) throw new Error("it has no pixels");
    return { width, height, data };
  } catch (error) {
    throw new InputError(`the JPEG file is damaged or too large (${messageOf(error)})`, { file });
  }
}
