// Most textured batches have one material, whose only map is of its colour. These loops give what evaluate.ts would, with
// none of its questions at each point.

import { Camera } from "../../../camera/view/camera.kernel";
import { lane0, splat, whole } from "../../../kernel/lanes/simd.kernel";
import { next, recordAt } from "../../../kernel/memory.kernel";
import { Batch, SurfaceInteraction, TriangleLanes } from "../../interaction.kernel";
import { Shader } from "../../scene.kernel";
import { findFootprint, findUvs } from "../../textures/maps.kernel";
import { beginLookup, finishLookup, Texture, TextureLookup } from "../../textures/texture.kernel";
import { Material } from "../material.kernel";

/** Returns whether the batch is of that kind. */
export function applyOnlyDiffuseMap(shader: Shader): bool {
  const scene = shader.scene;
  const batch = shader.batch;
  if (scene.needsPaths || scene.hasSpheres || changetype<usize>(scene.physicals) || shader.view.geometry.colors)
    return false;
  const indices = batch.firstTriangles.materials;
  const material = recordAt<Material>(scene.materials, i32x4.extract_lane(indices, 0));
  if (!material.hasOnlyDiffuseMap || (scene.materialCount > 1 && !allHave(batch, lane0(indices)))) return false;
  locate(shader.view.camera, batch, shader.batchLookups);
  begin(material.diffuseMap, batch, shader.batchLookups);
  finish(material.diffuseMap, batch, shader.batchLookups);
  return true;
}

function allHave(batch: Batch, materials: v128): bool {
  let differences = whole(0);
  for (let lanes = batch.firstTriangles, end = batch.endTriangles; lanes !== end; lanes = next<TriangleLanes>(lanes))
    differences = v128.or(differences, v128.xor(lanes.materials, materials));
  return !v128.any_true(differences);
}

function locate(camera: Camera, batch: Batch, lookup: TextureLookup): void {
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit)) {
    findUvs(hit, lookup);
    findFootprint(camera, hit, hit.triangles.gradientU, hit.triangles.gradientV, lookup);
    lookup = next<TextureLookup>(lookup);
  }
}

function begin(map: Texture, batch: Batch, lookup: TextureLookup): void {
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit)) {
    beginLookup(map, lookup, lookup.u, lookup.v, whole(-1));
    lookup = next<TextureLookup>(lookup);
  }
}

function finish(map: Texture, batch: Batch, lookup: TextureLookup): void {
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit)) {
    finishLookup(map, lookup);
    hit.tint.copy(lookup.color);
    hit.emissionTint.fill(splat(1));
    lookup = next<TextureLookup>(lookup);
  }
}
