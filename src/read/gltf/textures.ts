import type { GLTF } from "@gltf-transform/core";
import { cosDegrees, sinDegrees } from "../../math/trig.js";
import { type Texture, type TextureImage, textureOf } from "../../scene/texture.js";
import { InputError } from "../../util/errors.js";
import type { Reading } from "../reading.js";
import { type Document, entryOf, extensionOf } from "./document.js";

/** A set of a primitive's texture coordinates. A texture cannot turn them, so that is done beforehand, by two rows of three. */
export interface Coordinates {
  readonly texCoord: number;
  readonly matrix?: readonly number[];
}

interface Transform {
  readonly offset?: [number, number];
  readonly scale?: [number, number];
  readonly rotation?: number;
  readonly texCoord?: number;
}

const WRAPS: Record<number, Texture["wrap"][0]> = { 33071: "clamp", 33648: "mirror" };
const NEAREST = 9728;

/** The textures that a file's materials draw with. */
export class Textures {
  private readonly document: Document;
  private readonly reading: Reading;
  /** By their index in the file. One that is missing or damaged has no entry once they are decoded. */
  private readonly images = new Map<number, TextureImage>();
  private readonly wanted: Set<number>;

  constructor(document: Document, reading: Reading, infos: readonly (GLTF.ITextureInfo | undefined)[]) {
    this.document = document;
    this.reading = reading;
    this.wanted = new Set(infos.flatMap((info) => (info && this.sourceOf(info)) ?? []));
    for (const index of this.wanted) reading.images.expect(entryOf(document.images, index, "image"));
  }

  async decode(): Promise<void> {
    const { images, file } = this.document;
    for (const index of this.wanted) {
      try {
        if (images[index].length > 0) this.images.set(index, await this.reading.images.decode(images[index], file));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.reading.warn(`${error.message}; a texture is left out`);
      }
    }
  }

  /** Adds the coordinates that it needs to a material's, unless they are there. */
  textureOf(info: GLTF.ITextureInfo | undefined, sets: Coordinates[]): Texture | undefined {
    const image = info && this.images.get(this.sourceOf(info) ?? -1);
    if (!image) return undefined;
    const { json } = this.document;
    const { sampler } = entryOf(json.textures, info.index, "texture");
    const { wrapS = 0, wrapT = 0, magFilter } = sampler === undefined ? {} : entryOf(json.samplers, sampler, "sampler");
    const transform = extensionOf<Transform>(info, "KHR_texture_transform") ?? {};
    const { offset = [0, 0], scale: repeat = [1, 1], rotation, texCoord = info.texCoord ?? 0 } = transform;
    const set: Coordinates = { texCoord, matrix: rotation ? matrixOf(offset, repeat, rotation) : undefined };
    const known = sets.findIndex((other) => JSON.stringify(other) === JSON.stringify(set));
    return textureOf(image, {
      wrap: [WRAPS[wrapS] ?? "repeat", WRAPS[wrapT] ?? "repeat"],
      filter: magFilter === NEAREST ? "nearest" : "trilinear",
      uvSet: known < 0 ? sets.push(set) - 1 : known,
      ...(!rotation && { repeat, offset: [offset[0], 1 - repeat[1] - offset[1]] }),
    });
  }

  private sourceOf({ index }: GLTF.ITextureInfo): number | undefined {
    const { json, file } = this.document;
    const texture = entryOf(json.textures, index, "texture");
    const source = extensionOf<{ source?: number }>(texture, "EXT_texture_webp")?.source ?? texture.source;
    if (source === undefined && extensionOf(texture, "KHR_texture_basisu"))
      this.reading.warn(
        "a KTX2 texture has no fallback image, and is left out; `gltf-transform ktxdecompress` converts it",
        { file },
      );
    return source;
  }
}

function matrixOf([x, y]: readonly number[], [across, down]: readonly number[], radians: number): number[] {
  const [cos, sin] = [cosDegrees, sinDegrees].map((of) => of((radians * 180) / Math.PI));
  return [cos * across, sin * down, x, -sin * across, cos * down, y];
}
