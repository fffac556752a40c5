// Gives each point of a batch its own copy of its material's physical properties, for maps to vary.

import { isUniform, splat, whole } from "../../../kernel/lanes/simd.kernel";
import { gatherWords, intLane, next, recordAt } from "../../../kernel/memory.kernel";
import { Batch, SurfaceInteraction } from "../../interaction.kernel";
import { Scene, Shader } from "../../scene.kernel";
import { TextureLookup } from "../../textures/texture.kernel";
import { applyPhysicalMaps, PhysicalMaterial } from "./maps.kernel";
import { PhysicalLanes, surfaceOf } from "./surface.kernel";

export function takePhysicalLanes(scene: Scene, batch: Batch): void {
  const materials = changetype<PhysicalMaterial>(scene.ownMaterials);
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit)) {
    const indices = hit.triangles.materials;
    const surface = surfaceOf(hit);
    const to = changetype<usize>(surface);
    const a = addressOf(materials, indices, 0);
    if (!isUniform(indices)) {
      const b = addressOf(materials, indices, 1);
      const c = addressOf(materials, indices, 2);
      const d = addressOf(materials, indices, 3);
      for (let at: usize = 0; at < offsetof<PhysicalLanes>(); at += 16)
        v128.store(to + at, gatherWords(a, b, c, d, at));
      surface.copyOf = 0;
      surface.isKnown = false;
    } else if (surface.copyOf !== a) {
      for (let at: usize = 0; at < offsetof<PhysicalLanes>(); at += 16) v128.store(to + at, v128.load(a + at));
      surface.copyOf = changetype<PhysicalMaterial>(a).isVaried ? 0 : a;
      surface.isKnown = false;
    }
    surface.coatNormal.copy(hit.normal);
    surface.grain.fill(splat(0));
  }
}

/** The batch's points have been located in their textures. */
export function varyPhysicalLanes(shader: Shader): void {
  const materials = changetype<PhysicalMaterial>(shader.scene.ownMaterials);
  let lookup = shader.batchLookups;
  for (let hit = shader.batch.first, end = shader.batch.end; hit !== end; hit = next<SurfaceInteraction>(hit)) {
    const indices = hit.triangles.materials;
    for (let rest = 15; rest; ) {
      const index = intLane(indices, ctz(rest));
      const lanes = i32x4.eq(indices, whole(index));
      const material = recordAt<PhysicalMaterial>(materials, index);
      if (material.isVaried) applyPhysicalMaps(shader.view, material, hit, lookup, lanes);
      rest &= ~i32x4.bitmask(lanes);
    }
    lookup = next<TextureLookup>(lookup);
  }
}

/** @inline */
function addressOf(materials: PhysicalMaterial, indices: v128, lane: i32): usize {
  return changetype<usize>(recordAt<PhysicalMaterial>(materials, intLane(indices, lane)));
}
