// A distant lamp that nothing dims, under the classic equation. It gives what `Phong.evaluate` does. A highlight's power
// is one long chain of dependent steps, so the points that have one are listed, and taken through it a part at a time.

import { next } from "../core/memory";
import { exp2, isPositive, log2, mad, mul, splat } from "../core/simd";
import { Lanes } from "../core/types";
import { Batch, SurfaceInteraction } from "../geometry/interaction";
import { Light } from "../lights/light";
import { MaterialLanes } from "../materials/material";
import { alignmentOf, asBase, Blinn, isAligned, mixLobes } from "../materials/phong";
import { Highlight, Shader } from "./scene";

export function addPhongLamp(shader: Shader, batch: Batch, light: Light): void {
  const end = listHighlights(shader, batch, light);
  takeLogarithms(shader.highlights, end);
  takePowers(shader.highlights, end);
  addHighlights(shader, end, light);
}

/** Finishes the points that have none. Returns the end of the list. */
function listHighlights(shader: Shader, batch: Batch, light: Light): Highlight {
  const isBlinn = shader.scene.model === Blinn.id;
  const x = light.position.x;
  const y = light.position.y;
  const z = light.position.z;
  let listed = shader.highlights;
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit)) {
    const facing = hit.normal.dotWith(x, y, z);
    const isLit = isPositive(facing);
    if (!i32x4.bitmask(isLit)) continue;
    const alignment = alignmentOf(hit, x, y, z, facing, isBlinn);
    const shines = v128.and(isLit, isAligned(alignment));
    const material = shader.materialOf(hit);
    if (!i32x4.bitmask(shines)) {
      addLight(hit, material, light, v128.and(facing, isLit), splat(0));
      continue;
    }
    listed.hit = hit;
    listed.shines = shines;
    listed.facing = v128.and(facing, isLit);
    listed.shininess = material.shininess;
    listed.value = asBase(alignment);
    listed = next<Highlight>(listed);
  }
  return listed;
}

function takeLogarithms(first: Highlight, end: Highlight): void {
  for (let listed = first; listed !== end; listed = next<Highlight>(listed))
    listed.value = mul(log2(listed.value), listed.shininess);
}

function takePowers(first: Highlight, end: Highlight): void {
  for (let listed = first; listed !== end; listed = next<Highlight>(listed))
    listed.value = v128.and(exp2(listed.value), listed.shines);
}

function addHighlights(shader: Shader, end: Highlight, light: Light): void {
  for (let listed = shader.highlights; listed !== end; listed = next<Highlight>(listed))
    addLight(listed.hit, shader.materialOf(listed.hit), light, listed.facing, listed.value);
}

/** @inline */
function addLight(
  hit: SurfaceInteraction,
  material: MaterialLanes,
  light: Light,
  facing: Lanes,
  highlight: Lanes,
): void {
  const radiance = hit.radiance;
  radiance.set(
    mad(light.color.x, mixLobes(material.diffuse.x, hit.tint.x, facing, material.specular.x, highlight), radiance.x),
    mad(light.color.y, mixLobes(material.diffuse.y, hit.tint.y, facing, material.specular.y, highlight), radiance.y),
    mad(light.color.z, mixLobes(material.diffuse.z, hit.tint.z, facing, material.specular.z, highlight), radiance.z),
  );
}
