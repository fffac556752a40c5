// Hands textures to the kernel. An image's mipmap lasts as long as the context keeps the image.

import type { Arena } from "../../kernel/arena.js";
import type { Context } from "../../kernel/context.js";
import type * as records from "../../kernel/records.js";
import {
  loops,
  MipLevel,
  MipMap,
  Taps,
  TextureFilter,
  TextureLookup,
  Texture as TextureRecord,
  WIDE_TEXEL,
  Wrap,
} from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import { linearFromSrgb } from "../../math/srgb.js";
import {
  channelAt,
  type ResidentImage,
  type Texture,
  type TextureImage,
  texelsOf,
  textureOf,
} from "../../scene/texture.js";

/** A colour is sRGB. Data is taken as it stands. A mask has its grey level as alpha, unless it has alpha. */
export type Role = "color" | "data" | "mask";

/** `alphaMap` is that of the material whose colour the texture gives. */
export type TexturePacker = (texture: Texture, role: Role, alphaMap?: Texture) => Struct<records.Texture>;

/** By role, or for colours that have weights, by the image whose alpha those are. */
const mipMaps = new WeakMap<ResidentImage, Map<Role | TextureImage, Struct<MipMap>>>();
let linearLevels: Uint16Array | undefined;

export function texturePacker(
  context: Context,
  arena: Arena,
  chosenFilter: Texture["filter"],
  defaultFilter: NonNullable<Texture["filter"]>,
): TexturePacker {
  return (texture, role, alphaMap) => {
    const filter = chosenFilter ?? texture.filter ?? defaultFilter;
    const weights = alphaMap && weighs(alphaMap, texture) ? alphaMap.image : undefined;
    return arena.record(TextureRecord, packTexture(context, { ...texture, filter }, role, weights));
  };
}

/** Whether an alpha map says how much of each of a texture's texels shows. */
function weighs(alphaMap: Texture, texture: Texture): boolean {
  if (alphaMap.image === texture.image && !texture.image.hasAlpha) return false;
  const layout = ({ image, wrap, repeat, offset, uvSet }: Texture): string =>
    [image.width, image.height, wrap, repeat, offset, uvSet].join();
  return layout(alphaMap) === layout(texture);
}

function packTexture(
  context: Context,
  { image, wrap, filter, repeat, offset, uvSet }: Required<Texture>,
  wanted: Role,
  weights?: TextureImage,
): records.Texture {
  const role = wanted === "mask" && image.hasAlpha ? "color" : wanted;
  return {
    repeatU: repeat[0],
    repeatV: repeat[1],
    offsetU: offset[0],
    offsetV: offset[1],
    texelsPerU: Math.fround(repeat[0]) * image.width,
    texelsPerV: Math.fround(repeat[1]) * image.height,
    tapShift: filter === "nearest" ? 0 : 0.5,
    uvSet,
    image: mipMapOf(context, image, role, weights),
    wrapU: Wrap[wrap[0]],
    wrapV: Wrap[wrap[1]],
    filter: TextureFilter[filter],
  };
}

function mipMapOf(context: Context, image: TextureImage, role: Role, weights?: TextureImage): Struct<MipMap> {
  const resident = texelsOf(context, image);
  const made = mipMaps.get(resident) ?? new Map<Role | TextureImage, Struct<MipMap>>();
  mipMaps.set(resident, made);
  const mipMap =
    made.get(weights ?? role) ??
    createMipMap(image, weights && weights !== image ? withAlphaOf(context, weights, resident) : resident, role).set({
      isWeighted: weights !== undefined,
    });
  made.set(weights ?? role, mipMap);
  return mipMap;
}

/** A copy of some colours, with a mask of the same size as their alpha. */
function withAlphaOf(context: Context, mask: TextureImage, colors: ResidentImage): ResidentImage {
  const { width, height, hasAlpha } = mask;
  const alphas = texelsOf(context, mask);
  const data = colors.arena.allocate(Uint8Array, 4 * width * height);
  for (let y = 0, at = 0; y < height; y++)
    for (let x = 0; x < width; x++) {
      for (let channel = 0; channel < 3; channel++) data[at++] = channelAt(colors, x, y, channel);
      data[at++] = channelAt(alphas, x, y, hasAlpha ? 3 : 0);
    }
  return { arena: colors.arena, data, pitch: 4 * width, texelBytes: 4 };
}

/** The smaller levels take no memory until a look-up makes them. */
function createMipMap({ width, height }: TextureImage, resident: ResidentImage, role: Role): Struct<MipMap> {
  const { arena, data, pitch, texelBytes, deep } = resident;
  const lastLevel = 31 - Math.clz32(Math.max(width, height));
  const levels = arena.records(MipLevel, lastLevel + 1).set({ ...sizeOfLevel(width, height), isMade: 1 });
  levels.set(
    deep && role === "data"
      ? { texels: arena.copy(Uint16Array, deep), pitch: WIDE_TEXEL * width, texelBytes: WIDE_TEXEL }
      : { texels: data, pitch, texelBytes },
  );
  for (let level = 1; level <= lastLevel; level++)
    levels.at(level).set(emptyLevel(arena, Math.max(1, width >> level), Math.max(1, height >> level)));
  return arena.record(MipMap, { levels, lastLevel, tables: tablesFor(resident, role) });
}

function sizeOfLevel(width: number, height: number): Partial<MipLevel> {
  const [lastColumn, lastRow] = [width, height].map((size) => Math.min(size, 1 << 22) - 1);
  return { width, height, widthLanes: width, heightLanes: height, lastColumn, lastRow };
}

function emptyLevel(arena: Arena, width: number, height: number): Partial<MipLevel> {
  const pitch = WIDE_TEXEL * width;
  const texels = arena.allocate(Uint8Array, pitch * height);
  return {
    ...sizeOfLevel(width, height),
    pitch,
    texelBytes: WIDE_TEXEL,
    texels,
    rowsMade: arena.zeros(Uint8Array, height),
  };
}

/** What each value of each of a texel's bytes adds to its red, green, blue and alpha, in 16 bits of linear light. */
function tablesFor({ arena, texelBytes, palette }: ResidentImage, role: Role): Int32Array {
  linearLevels ??= Uint16Array.from({ length: 256 }, (_, byte) => Math.round(65535 * linearFromSrgb(byte / 255)));
  const tables = arena.zeros(Int32Array, 1024 * texelBytes);
  for (let byte = 0; byte < (palette ? palette.length / 4 : 256); byte++) {
    const levelOf = (channel: number): number => palette?.[4 * byte + channel] ?? byte;
    for (let channel = 0; channel < 3; channel++)
      tables[(palette ? 0 : 1024 * channel) + 4 * byte + channel] =
        role === "color" ? linearLevels[levelOf(channel)] : 257 * levelOf(channel);
    if (role === "mask") tables[4 * byte + 3] = 257 * levelOf(0);
    else if (texelBytes === 3) tables[4 * byte + 3] = 65535;
    else tables[1024 * (texelBytes - 1) + 4 * byte + 3] = 257 * levelOf(3);
  }
  return tables;
}

export function packCube(context: Context, arena: Arena, images: readonly TextureImage[]): Struct<records.Texture> {
  const faces = arena.records(TextureRecord, images.length);
  for (const [index, image] of images.entries())
    faces
      .at(index)
      .set(packTexture(context, { ...textureOf(image, { wrap: ["clamp", "clamp"] }), filter: "bilinear" }, "color"));
  return faces;
}

/** The scratch with which one thread reads textures, at points that are `spacing` pixels apart. */
export function createLookups(
  arena: Arena,
  count: number,
  mipScratch?: Uint8Array,
  spacing = 1,
): Struct<TextureLookup> {
  const lookups = arena.records(TextureLookup, count);
  arena.kernel.call(loops.prepareLookups, lookups, count, arena.records(Taps, 2 * count), mipScratch, spacing);
  return lookups;
}
