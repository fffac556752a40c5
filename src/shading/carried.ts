// What the polygons of a vector file can carry. The file shows all else as pictures.

import { DEFAULT_MATERIAL, type FullMaterial, isTransparent, withDefaults } from "../scene/material.js";
import { materialsIn, type Scene } from "../scene/scene.js";
import type { Settings } from "../scene/settings.js";
import { shadowsOf } from "./features.js";
import { modelOf } from "./shadings.js";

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
export function carriesLight(scene: Scene, settings: Settings): boolean {
  const { algorithm, model, occlusion } = settings;
  if (algorithm.tracesPaths) return false;
  const hasAreaLights = scene.lights?.some(({ type }) => type === "area");
  return !model.isLit || !(shadowsOf(scene, settings).hasShadows || hasAreaLights || occlusion);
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

export function isTextured(material: FullMaterial, settings: Settings): boolean {
  return modelOf(settings).isTextured(material);
}

export function isSeenThrough(material: FullMaterial, settings: Settings): boolean {
  return isTransparent(material) || isGlass(material, settings);
}

export function isGlass(material: FullMaterial, settings: Settings): boolean {
  return modelOf(settings).isGlass(material);
}

export function isMirror(material: FullMaterial, settings: Settings): boolean {
  return modelOf(settings).isMirror(material, settings.isSkyLit || settings.algorithm.followsRays === true);
}
