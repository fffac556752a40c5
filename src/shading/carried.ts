// What the polygons of a vector file can carry. The file shows all else as pictures.

import { isZero } from "../math/vec3.js";
import { DEFAULT_MATERIAL, type FullMaterial, hasMaps, isTransparent, withDefaults } from "../scene/material.js";
import { materialsIn, type Scene } from "../scene/scene.js";
import type { Settings } from "../scene/settings.js";
import { exposesLast } from "../scene/tone.js";
import { physicalOf } from "./materials/pbr/physical-of.js";

/** A surface smoother than this mirrors the sky too sharply for gradients to follow. */
const ROUGH = 0.3;

/** How much of the PNG's picture polygons can show. */
export function carriedShare(scene: Scene, settings: Settings): "all" | "some" | "none" {
  if (!carriesLight(scene, settings)) return "none";
  const verdicts = [false, true].flatMap((hasColors) => {
    const objects = scene.objects.filter(({ mesh }) => Boolean(mesh.colors) === hasColors);
    const isAnyBare = objects.some(({ mesh, material }) => !material && mesh.parts.some((part) => !part.material));
    const materials = [...materialsIn(objects), ...(isAnyBare ? [DEFAULT_MATERIAL] : [])];
    return materials.map((material) => carriesMaterial(withDefaults(material, hasColors), settings));
  });
  if (!verdicts.includes(false) && !showsBackground(settings)) return "all";
  return verdicts.includes(true) ? "some" : "none";
}

/** Whether the light on a surface depends on nothing but the point, and each point can be developed by itself. */
export function carriesLight({ lights }: Scene, settings: Settings): boolean {
  const { algorithm, model, shadows, ground, occlusion, isSkyLit } = settings;
  if (algorithm.tracesPaths || exposesLast(settings)) return false;
  if (!model.isLit) return true;
  const isCasting = shadows || ground;
  const hasShadows = lights
    ? lights.some((light) => light.type === "area" || (light.type !== "ambient" && (light.shadows ?? isCasting)))
    : isCasting && !isSkyLit;
  return !hasShadows && !occlusion;
}

/** Whether there is more than paper around the surfaces: the ground's shadow, or the sky. */
export function showsBackground({ ground, showsSky, model }: Settings): boolean {
  return showsSky || (ground === true && model.isLit);
}

export function carriesMaterial(material: FullMaterial, settings: Settings): boolean {
  return !(
    isTextured(material, settings) ||
    material.tintsEmission ||
    isSeenThrough(material, settings) ||
    isMirror(material, settings)
  );
}

export function isTextured(material: FullMaterial, { model }: Settings): boolean {
  const { physical = {}, deferredMaps = {} } = material;
  const hasOwnMaps = Object.entries({ ...physical, ...deferredMaps }).some(([key, map]) => key.endsWith("Map") && map);
  return hasMaps(material) || (model.isPhysical === true && (hasOwnMaps || Boolean(physical.anisotropy)));
}

export function isSeenThrough(material: FullMaterial, settings: Settings): boolean {
  return isTransparent(material) || isGlass(material, settings);
}

export function isGlass(material: FullMaterial, { model }: Settings): boolean {
  return model.isPhysical ? physicalOf(material).transmission > 0 : !isZero(material.transmission ?? []);
}

export function isMirror(material: FullMaterial, { model, isSkyLit, algorithm }: Settings): boolean {
  if (!model.isPhysical) return !isZero(material.mirror ?? []);
  const { roughness, clearcoat, clearcoatRoughness } = physicalOf(material);
  return (
    (isSkyLit || algorithm.followsRays === true) && (roughness < ROUGH || (clearcoat > 0 && clearcoatRoughness < ROUGH))
  );
}
