// Decodes textures' files, on other threads where it can while the main thread reads on. The usual kinds of PNG are the
// kernel's, and all else is a library's. Both ways give the same texels, and only the libraries say what is wrong with a file.

import { Arena, withScratch } from "../../kernel/arena.js";
import type { Context } from "../../kernel/context.js";
import type { Offer } from "../../kernel/pool.js";
import { adoptTexels, type DeferredImage, imageOf, type Texels, type TextureImage } from "../../scene/texture.js";
import { InputError } from "../../util/errors.js";
import { LIMITS } from "../../util/limits.js";
import { JpegThreads } from "./jpeg-threads.js";
import { hasAlphaChannel, imageKind, WITH_ALPHA_CHANNEL } from "./kinds.js";
import { type Plan, type Prepared, planPng } from "./png-plan.js";

interface Started {
  readonly plan: Plan;
  readonly prepared: Prepared;
  readonly offer: Offer;
  readonly arena: Arena;
  readonly scratch: Arena;
}

const PIXELS_PER_MS = 80_000;
/** Decoding ahead stops at this many pixels, which leaves the heap room for the model. */
const MOST_PIXELS_AHEAD = 1 << 28;

const deferredResults = new WeakMap<Uint8Array, TextureImage | string>();

/** One for each scene that is read, and for each job that needs deferred images. */
export class ImageDecoder {
  private readonly context: Context;
  private readonly threadsFor: (costMs: number) => number;
  private readonly started = new Map<Uint8Array, Started>();
  private readonly jpegs: JpegThreads;

  constructor(context: Context, threadsFor: (costMs: number) => number) {
    this.context = context;
    this.threadsFor = threadsFor;
    this.jpegs = new JpegThreads(threadsFor);
  }

  /** Offers the workers a file that `decode` will be given. */
  expect(bytes: Uint8Array): void {
    const ahead = [...this.started.values()].reduce((sum, { plan }) => sum + plan.width * plan.height, 0);
    if (imageKind(bytes) === "jpeg") this.jpegs.expect(bytes);
    else if (ahead < MOST_PIXELS_AHEAD) this.start(bytes);
  }

  async decode(bytes: Uint8Array, file: string): Promise<TextureImage> {
    if (imageKind(bytes) === "jpeg")
      return (await import("./jpeg.js")).decodeJpeg(bytes, file, this.context, this.jpegs);
    this.start(bytes);
    const image = this.finish(bytes) ?? (await byLibrary(bytes, file));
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
    for (const { offer, arena, scratch } of this.started.values()) {
      offer.withdraw();
      arena.release();
      scratch.release();
    }
    this.started.clear();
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

  private start(bytes: Uint8Array): void {
    const plan = this.started.has(bytes) ? undefined : planPng(bytes);
    if (!plan) return;
    const { kernel } = this.context;
    const threads = this.threadsFor((plan.width * plan.height) / PIXELS_PER_MS);
    const [arena, scratch] = [new Arena(kernel), new Arena(kernel)];
    try {
      const prepared = plan.prepare(arena, scratch);
      this.started.set(bytes, { plan, prepared, offer: kernel.pool.offer(prepared.step, threads), arena, scratch });
    } catch (error) {
      arena.release();
      scratch.release();
      throw error;
    }
  }

  private finish(bytes: Uint8Array): TextureImage | undefined {
    const started = this.started.get(bytes);
    if (!started) return undefined;
    const { plan, prepared, offer, arena, scratch } = started;
    const isIntact = prepared.isIntact?.() ?? true;
    offer.take();
    for (const other of this.started.values()) if (!offer.isDone()) other.offer.take();
    const decoded = offer.result() && isIntact ? prepared.finish() : undefined;
    this.started.delete(bytes);
    scratch.release();
    if (!decoded) return void arena.release();
    const image = fromFile(plan, decoded.hasAlpha);
    adoptTexels(this.context, image, arena, decoded.texels);
    return image;
  }
}

async function byLibrary(bytes: Uint8Array, file: string): Promise<TextureImage> {
  const kind = imageKind(bytes);
  if (kind === "png") return imageOf((await import("./png.js")).decodePng(bytes, file, LIMITS.texturePixels));
  if (kind === "tga" || kind === "bmp" || kind === "webp")
    return imageOf(await (await import("./rare-kinds.js")).decodeRareKind(kind, bytes, file));
  throw new InputError("a texture must be a PNG, JPEG, WebP, TGA or BMP file", { file });
}

/** The image keeps its file, which is smaller than its texels, and is decoded again if the context has let those go. */
function fromFile(plan: Plan, hasAlpha: boolean): TextureImage {
  const load = (arena: Arena): Texels =>
    withScratch(arena.kernel, (scratch) => {
      const prepared = plan.prepare(arena, scratch);
      const decoded = arena.kernel.pool.offer(prepared.step, 1).result() ? prepared.finish() : undefined;
      if (!decoded) throw new Error("a texture's file has changed in memory since it was read");
      return decoded.texels;
    });
  return { width: plan.width, height: plan.height, hasAlpha, load };
}
