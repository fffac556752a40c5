// The textures' files that the kernel leaves. Both decoders are plain JavaScript with whole-number arithmetic, so every machine gets the same texels.

import { decode } from "jpeg-js";
import { InputError } from "../../util/errors.js";
import type { DeepImage } from "../../util/image.js";
import { LIMITS } from "../../util/limits.js";
import { decodePng, isPng } from "../png.js";
import { frameHeaderOf } from "./jpeg-markers.js";
import { mostJpegPixels } from "./jpeg-plan.js";
import { checkTextureSize } from "./kinds.js";

export function decodeImage(bytes: Uint8Array, file: string): DeepImage {
  if (isPng(bytes)) return decodePng(bytes, file, LIMITS.texturePixels);
  if (bytes[0] !== 0xff || bytes[1] !== 0xd8)
    throw new InputError("a texture must be a PNG, JPEG, WebP, TGA or BMP file", { file });
  const frame = frameHeaderOf(bytes);
  if (frame) checkTextureSize(frame.width, frame.height, file);
  try {
    const maxResolutionInMP = mostJpegPixels(bytes) / 1e6;
    const { width, height, data } = decode(bytes, { useTArray: true, maxResolutionInMP, maxMemoryUsageInMB: 2048 });
    if (width * height > 0) return { width, height, data };
  } catch {
    // The package's messages speak of its own workings.
  }
  throw new InputError(
    frame?.isRare
      ? "the JPEG file is lossless, arithmetic-coded or of more than 8 bits, which is not read"
      : "the JPEG file is damaged or cut short",
    { file },
  );
}
