// A distant lamp under the classic equation. It gives what `Phong.evaluate` does. A highlight's power is one long chain
// of dependent steps, so the points that are lit are listed, and taken through it a part at a time.

import { exp2, isPositive, log2, mad, mul, splat } from "../../../kernel/lanes/simd.kernel";
import { next } from "../../../kernel/memory.kernel";
import { Lanes, Mask } from "../../../kernel/types.kernel";
import { Batch, SurfaceInteraction } from "../../interaction.kernel";
import { Light } from "../../lights/light.kernel";
import { lookUpList, MapPoints } from "../../lights/shadows/map-lookup.kernel";
import { Highlight, Shader } from "../../scene.kernel";
import { MaterialLanes } from "../material.kernel";
import { alignmentOf, asBase, Blinn, isAligned, mixLobes } from "./phong.kernel";

/** Its shadows, if it has any, are in its maps alone. */
export function addPhongLamp(shader: Shader, batch: Batch, light: Light): void {
  const end = listLit(shader, batch, light);
  const isDimmed = light.isOccluded || light.castsShadows;
  if (isDimmed) findStrengths(shader, end, light);
  takeLogarithms(shader.highlights, end);
  for (let first = shader.highlights; first !== end; ) {
    const last = shader.scene.materialCount > 1 ? endOfMaterial(first, end) : end;
    const material = shader.materialOf(first.hit);
    takePowers(first, last, material.shininess);
    if (isDimmed) dim(first, last);
    addLight(first, last, material, light);
    first = last;
  }
}

/** Returns the end of the list. */
function listLit(shader: Shader, batch: Batch, light: Light): Highlight {
  const isBlinn = shader.scene.model === Blinn.id;
  const x = light.position.x;
  const y = light.position.y;
  const z = light.position.z;
  let listed = shader.highlights;
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit)) {
    const facing = hit.normal.dotWith(x, y, z);
    const isLit = isPositive(facing);
    const alignment = alignmentOf(hit, x, y, z, facing, isBlinn);
    listed.hit = hit;
    listed.shines = v128.and(isLit, isAligned(alignment));
    listed.facing = v128.and(facing, isLit);
    listed.value = asBase(alignment);
    listed = i32x4.bitmask(isLit) ? next<Highlight>(listed) : listed;
  }
  return listed;
}

function findStrengths(shader: Shader, end: Highlight, light: Light): void {
  const first = shader.highlights;
  for (let listed = first; listed !== end; listed = next<Highlight>(listed))
    listed.strength = light.isOccluded ? listed.hit.openness : splat(1);
  if (!light.castsShadows) return;
  const list = shader.shadows.mapPoints;
  let points = list;
  for (let listed = first; listed !== end; listed = next<Highlight>(listed), points = next<MapPoints>(points))
    points.begin(listed.hit.lifted, listed.hit.faceNormal, isReached(listed));
  lookUpList(light.shadowMaps, list, points);
  points = list;
  for (let listed = first; listed !== end; listed = next<Highlight>(listed), points = next<MapPoints>(points))
    listed.strength = mul(listed.strength, v128.and(points.share, isReached(listed)));
}

/** @inline */
function isReached(listed: Highlight): Mask {
  return v128.and(isPositive(listed.facing), isPositive(listed.strength));
}

function takeLogarithms(first: Highlight, end: Highlight): void {
  for (let listed = first; listed !== end; listed = next<Highlight>(listed)) listed.value = log2(listed.value);
}

/** The first that has other materials than `first`. */
function endOfMaterial(first: Highlight, end: Highlight): Highlight {
  const materials = first.hit.triangles.materials;
  let listed = next<Highlight>(first);
  while (listed !== end && !v128.any_true(v128.xor(listed.hit.triangles.materials, materials)))
    listed = next<Highlight>(listed);
  return listed;
}

function takePowers(first: Highlight, end: Highlight, shininess: Lanes): void {
  for (let listed = first; listed !== end; listed = next<Highlight>(listed))
    listed.value = v128.and(exp2(mul(listed.value, shininess)), listed.shines);
}

function dim(first: Highlight, end: Highlight): void {
  for (let listed = first; listed !== end; listed = next<Highlight>(listed)) {
    listed.value = v128.and(mul(listed.value, listed.strength), listed.shines);
    listed.facing = v128.and(mul(listed.facing, listed.strength), isPositive(listed.facing));
  }
}

function addLight(first: Highlight, end: Highlight, material: MaterialLanes, light: Light): void {
  const red = light.color.x;
  const green = light.color.y;
  const blue = light.color.z;
  const diffuseRed = material.diffuse.x;
  const diffuseGreen = material.diffuse.y;
  const diffuseBlue = material.diffuse.z;
  const specularRed = material.specular.x;
  const specularGreen = material.specular.y;
  const specularBlue = material.specular.z;
  for (let listed = first; listed !== end; listed = next<Highlight>(listed)) {
    const tint = listed.hit.tint;
    const radiance = listed.hit.radiance;
    const facing = listed.facing;
    const highlight = listed.value;
    radiance.set(
      mad(red, mixLobes(diffuseRed, tint.x, facing, specularRed, highlight), radiance.x),
      mad(green, mixLobes(diffuseGreen, tint.y, facing, specularGreen, highlight), radiance.y),
      mad(blue, mixLobes(diffuseBlue, tint.z, facing, specularBlue, highlight), radiance.z),
    );
  }
}
