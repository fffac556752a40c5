// glTF's metallic-roughness materials, as near as the Phong model comes.

import type { GLTF, Material as GltfMaterial, Texture as GltfTexture, TextureInfo } from "@gltf-transform/core";
import { BLACK } from "../../math/color.js";
import { scale, type Vec3 } from "../../math/vec3.js";
import type { Material } from "../../scene/material.js";
import { type Texture, type TextureImage, textureOf } from "../../scene/texture.js";
import { InputError } from "../../util/errors.js";
import type { Reading } from "../reading.js";

const WRAPS: Record<number, Texture["wrap"][0]> = { 33071: "clamp", 33648: "mirror" };
const NEAREST = 9728;

interface Transform {
  readonly offset?: [number, number];
  readonly scale?: [number, number];
  readonly rotation?: number;
}

export async function gltfMaterials(
  list: GltfMaterial[],
  json: GLTF.IGLTF,
  file: string,
  reading: Reading,
): Promise<Map<GltfMaterial, Material>> {
  const images = await decodeImages(list, json, file, reading);
  const texture = (
    source: GltfTexture | null,
    info: TextureInfo | null,
    written?: GLTF.ITextureInfo,
  ): Texture | undefined => {
    if (!source || !info || !images.has(source)) return undefined;
    const image = images.get(source);
    const {
      offset = [0, 0],
      scale: repeat = [1, 1],
      rotation,
    } = (written?.extensions?.KHR_texture_transform ?? {}) as Transform;
    if (rotation) reading.warn("a texture's rotation is ignored", { file });
    const wrap = [WRAPS[info.getWrapS()] ?? "repeat", WRAPS[info.getWrapT()] ?? "repeat"] as const;
    const filter = info.getMagFilter() === NEAREST ? "nearest" : "trilinear";
    return image && textureOf(image, { wrap, filter, repeat, offset: [offset[0], 1 - repeat[1] - offset[1]] });
  };

  const convert = (
    material: GltfMaterial,
    { extensions = {}, pbrMetallicRoughness, ...written }: GLTF.IMaterial,
  ): Material => {
    const [r, g, b, alpha] = material.getBaseColorFactor();
    const base: Vec3 = [r, g, b];
    const diffuseMap = texture(
      material.getBaseColorTexture(),
      material.getBaseColorTextureInfo(),
      pbrMetallicRoughness?.baseColorTexture,
    );
    const mode = material.getAlphaMode();
    const common: Material = {
      name: material.getName() || undefined,
      diffuseMap,
      opacity: mode === "OPAQUE" ? 1 : alpha,
      alphaMap: mode === "OPAQUE" ? undefined : diffuseMap,
      alphaCutoff: mode === "MASK" ? material.getAlphaCutoff() : undefined,
    };
    if (extensions.KHR_materials_unlit) return { ...common, diffuse: BLACK, emission: base, emissionMap: diffuseMap };
    // Where a texture varies the roughness, the factor is only its upper bound.
    const roughness = Math.max(0.2, material.getRoughnessFactor() * (material.getMetallicRoughnessTexture() ? 0.6 : 1));
    const metallic = material.getMetallicRoughnessTexture() ? 0 : material.getMetallicFactor();
    const [red, green, blue] = base.map((value) => (1 - roughness) * (0.4 + metallic * (value - 0.4)));
    const { emissiveStrength = 1 } = (extensions.KHR_materials_emissive_strength ?? {}) as {
      emissiveStrength?: number;
    };
    const emissionMap = texture(
      material.getEmissiveTexture(),
      material.getEmissiveTextureInfo(),
      written.emissiveTexture,
    );
    return {
      ...common,
      diffuse: base,
      specular: [red, green, blue],
      shininess: 1 + 1 / (roughness * roughness * roughness * roughness),
      emission: written.emissiveTexture && !emissionMap ? BLACK : scale(material.getEmissiveFactor(), emissiveStrength),
      emissionMap,
      normalMap: texture(material.getNormalTexture(), material.getNormalTextureInfo(), written.normalTexture),
    };
  };
  return new Map(list.map((material, index) => [material, convert(material, json.materials?.[index] ?? {})]));
}

/** Those that the materials draw with. One that is damaged has an entry, but no image. */
async function decodeImages(
  list: readonly GltfMaterial[],
  json: GLTF.IGLTF,
  file: string,
  reading: Reading,
): Promise<Map<GltfTexture, TextureImage | undefined>> {
  const files = new Map<GltfTexture, Uint8Array>();
  for (const [index, material] of reading.options.isSurvey ? [] : list.entries()) {
    const isLit = !json.materials?.[index]?.extensions?.KHR_materials_unlit;
    for (const source of [
      material.getBaseColorTexture(),
      ...(isLit ? [material.getEmissiveTexture(), material.getNormalTexture()] : []),
    ]) {
      const bytes = source?.getImage();
      if (source && bytes?.length) files.set(source, bytes);
    }
  }
  for (const bytes of files.values()) reading.images.expect(bytes);
  const images = new Map<GltfTexture, TextureImage | undefined>();
  for (const [source, bytes] of files) {
    try {
      images.set(source, await reading.images.decode(bytes, file));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      images.set(source, undefined);
      reading.warn(`${error.message}; a texture is left out`);
    }
  }
  return images;
}
