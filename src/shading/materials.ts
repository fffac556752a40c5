// What materials have beyond the lighting equation, on the kernel's heap for as long as the stage is.

import { oncePerStage } from "../geometry/stage.js";
import { writeTriangleUvs } from "../geometry/uvs.js";
import { allocate } from "../kernel/heap.js";
import { bind } from "../kernel/kernel.js";
import { isMirrored } from "../math/affine.js";
import { BLACK } from "../math/color.js";
import { isZero, scale } from "../math/vec3.js";
import { type FullMaterial, hasMaps, isTransparent } from "../scene/material.js";
import { TextureStore } from "./textures.js";

const FINISH_WORDS = 40;
/** Where rays do not bend, glass is drawn as this opaque. */
const GLASS_OPACITY = 0.3;

/** Two tables of the kernel's Finish: for rays that bounce, and for those that go straight. */
export const finishesOf = oncePerStage((stage) => {
  const textures = new TextureStore();
  if (stage.materials.some(hasMaps)) {
    const triangleUvs = allocate(Float32Array, 6 * stage.triangleCount);
    for (const { mesh, worldFromModel, firstTriangle } of stage.objects)
      writeTriangleUvs(mesh, isMirrored(worldFromModel), triangleUvs.subarray(6 * firstTriangle));
    bind({ triangleUvs });
  }
  const [bouncing, straight] = [true, false].map((bounces) => {
    const table = allocate(Float32Array, FINISH_WORDS * stage.materials.length);
    for (const [index, material] of stage.materials.entries()) {
      const {
        diffuse,
        specular,
        emission,
        mirror = BLACK,
        transmission = BLACK,
        absorption = BLACK,
        shininess,
        opacity = 1,
      } = material;
      const colors = [
        diffuse,
        specular,
        emission,
        mirror,
        bounces ? transmission : BLACK,
        scale(absorption, 1 / stage.scale),
      ];
      const shown = opacity * (bounces || isZero(transmission) ? 1 : GLASS_OPACITY);
      const { alphaCutoff = 0, bump = 0, ior = 1.5, halo = 0 } = material;
      const numbers = [
        shininess,
        shown,
        alphaCutoff,
        bump * stage.scale,
        ior,
        halo / stage.scale,
        emitterPower(material),
        Number(isTransparent(material)),
      ];
      table.set([...colors.flatMap((color) => [...color, 0]), ...numbers], FINISH_WORDS * index);
      const { diffuseMap, emissionMap, alphaMap, normalMap, bumpMap } = material;
      const maps = [
        textures.add(diffuseMap, "color"),
        textures.add(emissionMap, "color"),
        textures.add(alphaMap, alphaMap === diffuseMap ? "color" : "mask"),
      ];
      new Int32Array(table.buffer, table.byteOffset).set(
        [...maps, textures.add(normalMap, "data"), textures.add(bumpMap, "data")],
        FINISH_WORDS * index + 32,
      );
    }
    return table;
  });
  return { bouncing, straight };
});

/** An emitter that varies over its surface is not sampled, and is found only by the paths that hit it. */
export function emitterPower(material: FullMaterial): number {
  return material.emissionMap || isTransparent(material)
    ? 0
    : material.emission[0] + material.emission[1] + material.emission[2];
}
