// How a scene writes materials and textures, and what that comes to.

import * as v from "valibot";
import { BLACK, type Color, linearColor, WHITE } from "../../math/color.js";
import * as is from "../../options/schemas.js";
import type { Material } from "../../scene/material.js";
import { checker, noise } from "../../scene/patterns.js";
import { FILTERS, type Texture, type TextureImage, textureOf, WRAPS } from "../../scene/texture.js";

const file = v.string("the name of a PNG, JPEG, WebP, TGA or BMP file");
const placing = {
  repeat: v.optional(is.oneOrTwo(is.numberIn(-1e6, 1e6))),
  offset: v.optional(is.pair),
  wrap: v.optional(v.picklist(WRAPS)),
  filter: v.optional(v.picklist(FILTERS)),
};
const texture = v.optional(
  is.byKey(file, {
    file: v.strictObject({ file, ...placing }),
    pattern: v.strictObject({
      pattern: v.picklist(["checker", "noise"]),
      colors: v.optional(v.pipe(v.array(is.color, "two colours"), v.length(2, "two colours"))),
      seed: v.optional(is.wholeNumberIn(0, 0x7fffffff)),
      octaves: v.optional(is.wholeNumberIn(1, 6)),
      ...placing,
    }),
  }),
);
const color = v.optional(is.color);
const share = v.optional(is.numberIn(0, 1));

const COLORS = {
  diffuse: color,
  ambient: color,
  specular: color,
  emission: color,
  mirror: color,
  transmission: color,
  absorption: color,
};
const MAPS = {
  diffuseMap: texture,
  emissionMap: texture,
  alphaMap: texture,
  normalMap: texture,
  bumpMap: texture,
  displacementMap: texture,
};

export const material = v.strictObject({
  ...COLORS,
  ...MAPS,
  shininess: v.optional(is.nonNegative),
  opacity: share,
  alphaCutoff: share,
  bump: v.optional(is.anyNumber),
  displacement: v.optional(is.anyNumber),
  subdivisions: v.optional(is.wholeNumberIn(0, 10)),
  ior: v.optional(is.numberIn(0.1, 10)),
  halo: v.optional(is.positive),
});

type MaterialDescription = v.InferInput<typeof material>;
type ImageReader = (name: string, key: string) => Promise<TextureImage | undefined>;

export function imageFilesOf(written: MaterialDescription): string[] {
  return Object.keys(MAPS).flatMap((key) => {
    const map = written[key as keyof typeof MAPS] ?? {};
    return typeof map === "string" ? map : "file" in map ? (map.file as string) : [];
  });
}

export async function materialOf(
  name: string,
  written: MaterialDescription,
  readImage: ImageReader,
): Promise<Material> {
  const built: Record<string, unknown> = { name, bump: 0.02, displacement: 0.1, ...written };
  for (const [key, value] of Object.entries(written).filter(([, given]) => given !== undefined)) {
    if (key in COLORS) built[key] = linearColor(value as Color);
    if (key in MAPS)
      built[key] = await textureFrom(value as NonNullable<MaterialDescription["diffuseMap"]>, key, readImage);
  }
  const { diffuseMap, emissionMap, emission, alphaMap } = built as Material;
  return {
    ...built,
    emission: emission ?? (emissionMap && WHITE),
    alphaMap: alphaMap ?? (diffuseMap?.image.hasAlpha ? diffuseMap : undefined),
  };
}

async function textureFrom(
  given: NonNullable<MaterialDescription["diffuseMap"]>,
  key: string,
  readImage: ImageReader,
): Promise<Texture | undefined> {
  const written = typeof given === "string" ? { file: given } : given;
  const { wrap = "repeat", repeat = 1, offset, filter } = written;
  const colors = ("colors" in written && written.colors?.map(linearColor)) || [BLACK, WHITE];
  const image =
    "file" in written
      ? await readImage(written.file, key)
      : written.pattern === "checker"
        ? checker(colors)
        : noise(colors, written.seed ?? 0, written.octaves ?? 4);
  return (
    image &&
    textureOf(image, {
      wrap: [wrap, wrap],
      repeat: typeof repeat === "number" ? [repeat, repeat] : repeat,
      offset,
      filter,
    })
  );
}
