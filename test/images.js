// Decodes a PNG file both ways.
import { sharedContext } from "../src/kernel/context.js";
import { ImageDecoder } from "../src/read/images/decoder.js";
import { decodePng } from "../src/read/images/png.js";
import { imageOf, texelsOf } from "../src/scene/texture.js";
import { LIMITS } from "../src/util/limits.js";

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

export async function decoded(bytes) {
  return samplesOf(await new ImageDecoder(sharedContext(), () => 1).decode(bytes, "image"));
}

/** Each is the samples or the error. Only the kernel leaves rows of another length than four bytes to a texel. */
export async function decodeBothWays(bytes) {
  let isByKernel = false;
  const byDecoder = async () => {
    const image = await new ImageDecoder(sharedContext(), () => 1).decode(bytes, "image");
    const { pitch, texelBytes } = texelsOf(sharedContext(), image);
    isByKernel = texelBytes !== 4 || pitch !== 4 * image.width;
    return image;
  };
  const byLibrary = async () => imageOf(decodePng(bytes, "image", LIMITS.texturePixels));
  const ours = await byDecoder().then(samplesOf, (error) => error.message);
  return { ours, isByKernel, theirs: await byLibrary().then(samplesOf, (error) => error.message) };
}
