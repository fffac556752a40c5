// A texture's texels, as red, green, blue and alpha.
import { PNG } from "pngjs";
import { sharedContext } from "../src/kernel/context.js";
import { ImageDecoder } from "../src/read/images/decoder.js";
import { texelsOf } from "../src/scene/texture.js";

export function samplesOf(image) {
  const { data, pitch, texelBytes, palette } = texelsOf(sharedContext(), image);
  const { width, height, hasAlpha } = image;
  const rgba = Buffer.alloc(4 * width * height, 255);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const at = Math.floor(pixel / width) * pitch + (pixel % width) * texelBytes;
    for (let k = 0; k < (palette ? 4 : texelBytes); k++)
      rgba[4 * pixel + k] = palette ? palette[4 * data[at] + k] : data[at + k];
  }
  return { width, height, hasAlpha, rgba: rgba.toString("base64") };
}

export async function decoded(bytes, threads = 1) {
  return samplesOf(await new ImageDecoder(sharedContext(), () => threads).decode(bytes, "image"));
}

/** What pngjs makes of a PNG file, in the same form. */
export function decodedByPngjs(bytes) {
  const { width, height, data } = PNG.sync.read(bytes);
  const hasAlpha = data.some((value, at) => at % 4 === 3 && value < 255);
  return { width, height, hasAlpha, rgba: data.toString("base64") };
}
