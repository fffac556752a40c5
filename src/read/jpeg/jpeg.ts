// JPEG textures, which libjpeg decodes.

import { loadJpeg } from "../../host/packages.js";
import { discard } from "../../host/threads.js";
import type { Arena } from "../../kernel/arena.js";
import type { Context } from "../../kernel/context.js";
import { type Texels, type TextureImage, texelsOf } from "../../scene/texture.js";
import { InputError } from "../../util/errors.js";
import { checkTextureSize, greyPalette } from "../images/kinds.js";
import { frameOf } from "./frame.js";
import { samplesOf } from "./samples.js";
import type { JpegThreads } from "./threads.js";

const DAMAGED = "the JPEG file is damaged or cut short";
/** No file packs more than a few thousand pixels into a byte. */
const MOST_PIXELS_PER_BYTE = 4000;

/** The image keeps its file, which is smaller than its texels, and is decoded again if the context has let those go. */
export async function decodeJpeg(
  bytes: Uint8Array,
  file: string,
  context: Context,
  threads: JpegThreads,
): Promise<TextureImage> {
  const refuse = (cause: string): never => {
    throw new InputError(cause, { file });
  };
  const { width, height, components, isRare, hasEnd } = frameOf(bytes) ?? refuse(DAMAGED);
  checkTextureSize(width, height, file);
  if (isRare) refuse("the JPEG file is lossless, arithmetic-coded or of more than 8 bits, which is not read");
  if (components === 4) refuse("the JPEG file is CMYK, which is not read; save it as RGB");
  if (!hasEnd || width * height > MOST_PIXELS_PER_BYTE * bytes.length) refuse(DAMAGED);

  const libjpeg = await loadJpeg();
  let fromThread = await threads.take(bytes);
  const load = (arena: Arena): Texels => {
    const { data, isOutOfMemory } = fromThread ?? samplesOf(libjpeg, bytes, components);
    if (!data) return refuse(isOutOfMemory ? "there is too little memory to decode the JPEG file" : DAMAGED);
    const palette = components === 1 ? greyPalette() : undefined;
    return { data: arena.copy(Uint8Array, data), pitch: components * width, texelBytes: components, palette };
  };
  const image = { width, height, hasAlpha: false, load };
  // Damage must be told while the model is read.
  texelsOf(context, image);
  if (fromThread?.data) discard(fromThread.data.buffer);
  fromThread = undefined;
  return image;
}
