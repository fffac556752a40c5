// Decodes textures' files, on other threads where it can while the main thread reads on.

import type { Context } from "../../kernel/context.js";
import { type DeferredImage, imageOf, type TextureImage } from "../../scene/texture.js";
import { InputError } from "../../util/errors.js";
import { JpegThreads } from "../jpeg/threads.js";
import { naming, PngFault } from "../png/chunks.js";
import { PngTexture } from "../png/texture.js";
import { hasAlphaChannel, imageKind, WITH_ALPHA_CHANNEL } from "./kinds.js";

/** Decoding ahead stops at this many pixels, which leaves the heap room for the model. */
const MOST_PIXELS_AHEAD = 1 << 28;

const deferredResults = new WeakMap<Uint8Array, TextureImage | string>();

/** One for each scene that is read, and for each job that needs deferred images. */
export class ImageDecoder {
  private readonly context: Context;
  private readonly threadsFor: (costMs: number) => number;
  private readonly pngs = new Map<Uint8Array, PngTexture>();
  private readonly jpegs: JpegThreads;

  constructor(context: Context, threadsFor: (costMs: number) => number) {
    this.context = context;
    this.threadsFor = threadsFor;
    this.jpegs = new JpegThreads(threadsFor);
  }

  /** Begins on a file that `decode` will be given. */
  expect(bytes: Uint8Array): void {
    const kind = imageKind(bytes);
    if (kind === "jpeg") this.jpegs.expect(bytes);
    if (kind === "png") this.expectPng(bytes);
  }

  async decode(bytes: Uint8Array, file: string): Promise<TextureImage> {
    const image = await this.decodeByKind(bytes, file).catch((error: unknown) => {
      throw naming(file, error);
    });
    if (hasAlphaChannel(bytes)) WITH_ALPHA_CHANNEL.add(image);
    return image;
  }

  /** Gives each image, or the warning that it cannot be had. A file is decoded only the first time. */
  async decodeDeferred(wanted: readonly DeferredImage[]): Promise<Map<DeferredImage, TextureImage | string>> {
    for (const image of wanted)
      if (typeof image === "object" && "bytes" in image && !deferredResults.has(image.bytes)) this.expect(image.bytes);
    const results = new Map<DeferredImage, TextureImage | string>();
    for (const image of wanted)
      results.set(
        image,
        typeof image === "object" && "bytes" in image ? await this.decodeOnce(image.bytes, image.file) : image,
      );
    return results;
  }

  /** Frees what was expected and never asked for. */
  close(): void {
    for (const png of this.pngs.values()) png.abandon();
    this.pngs.clear();
    this.jpegs.close();
  }

  private async decodeOnce(bytes: Uint8Array, file: string): Promise<TextureImage | string> {
    const result =
      deferredResults.get(bytes) ??
      (await this.decode(bytes, file).catch((error: unknown) => {
        if (error instanceof InputError) return `${error.message}; a texture is left out`;
        throw error;
      }));
    deferredResults.set(bytes, result);
    return result;
  }

  private expectPng(bytes: Uint8Array): void {
    const ahead = [...this.pngs.values()].reduce((sum, { pixels }) => sum + pixels, 0);
    if (this.pngs.has(bytes) || ahead >= MOST_PIXELS_AHEAD) return;
    try {
      this.pngs.set(bytes, new PngTexture(bytes, this.context, this.threadsFor));
    } catch (error) {
      // `decode` will tell it, with the file's name.
      if (!(error instanceof PngFault)) throw error;
    }
  }

  private async decodeByKind(bytes: Uint8Array, file: string): Promise<TextureImage> {
    const kind = imageKind(bytes);
    if (kind === "png") {
      const png = this.pngs.get(bytes) ?? new PngTexture(bytes, this.context, this.threadsFor);
      this.pngs.delete(bytes);
      return png.finish();
    }
    if (kind === "jpeg") return (await import("../jpeg/jpeg.js")).decodeJpeg(bytes, file, this.context, this.jpegs);
    if (kind) return imageOf(await (await import("./webp-tga-bmp.js")).decodeRareKind(kind, bytes, file));
    throw new InputError("a texture must be a PNG, JPEG, WebP, TGA or BMP file", { file });
  }
}
