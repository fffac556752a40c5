// Gives each point of a batch its own copy of its material's physical properties, for maps to vary.

import { isUniform, splat } from "../../../kernel/lanes/simd.kernel";
import { gatherWords, intLane, next, recordAt } from "../../../kernel/memory.kernel";
import { Batch, SurfaceInteraction } from "../../interaction.kernel";
import { PhysicalMaterial } from "./maps.kernel";
import { PhysicalLanes } from "./surface.kernel";

export function takePhysicalLanes(materials: PhysicalMaterial, batch: Batch): void {
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit)) {
    const indices = hit.triangles.materials;
    const to = changetype<usize>(hit.pbr);
    const a = addressOf(materials, indices, 0);
    if (!isUniform(indices)) {
      const b = addressOf(materials, indices, 1);
      const c = addressOf(materials, indices, 2);
      const d = addressOf(materials, indices, 3);
      for (let at: usize = 0; at < offsetof<PhysicalLanes>(); at += 16)
        v128.store(to + at, gatherWords(a, b, c, d, at));
      hit.pbr.copyOf = 0;
      hit.pbr.isKnown = false;
    } else if (hit.pbr.copyOf !== a) {
      for (let at: usize = 0; at < offsetof<PhysicalLanes>(); at += 16) v128.store(to + at, v128.load(a + at));
      hit.pbr.copyOf = changetype<PhysicalMaterial>(a).isVaried ? 0 : a;
      hit.pbr.isKnown = false;
    }
    hit.pbr.coatNormal.copy(hit.normal);
    hit.pbr.grain.fill(splat(0));
  }
}

/** @inline */
function addressOf(materials: PhysicalMaterial, indices: v128, lane: i32): usize {
  return changetype<usize>(recordAt<PhysicalMaterial>(materials, intLane(indices, lane)));
}
