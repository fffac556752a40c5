// Decides which parts of the shader a picture needs, so that a scene pays only for what it uses.

import { trueSpheres, useBvh } from "../geometry/bvh.js";
import { oncePerStage, prepareFacets, type Stage } from "../geometry/stage.js";
import { isZero } from "../math/vec3.js";
import { hasMaps, isTransparent } from "../scene/material.js";
import type { Scene } from "../scene/scene.js";
import type { Settings } from "../scene/settings.js";
import { emittersOf } from "./emitters.js";
import { finishesOf } from "./materials.js";

export interface Look {
  /** Rays reflect and refract, and find the shadows. */
  readonly bounces: boolean;
  readonly hasSpheres: boolean;
  /** Whether a light that does not say casts shadows. */
  readonly isCasting: boolean;
  readonly hasShadows: boolean;
  readonly hasTransparency: boolean;
  readonly hasMaps: boolean;
  readonly hasMirrors: boolean;
  /** Surface points need more than a position and a normal. */
  readonly isDressed: boolean;
  /** Every sample is followed and shaded by itself. */
  readonly isComposed: boolean;
}

const traitsOf = oncePerStage(({ materials }) => ({
  hasTransparency: materials.some(isTransparent),
  hasMaps: materials.some(hasMaps),
  hasMirrors: materials.some(({ mirror }) => !isZero(mirror ?? [])),
}));

export function lookOf(scene: Scene, stage: Stage, settings: Settings): Look {
  const { algo, shading, ground = false } = settings;
  const traits = traitsOf(stage);
  const bounces = algo === "raytrace" || algo === "pathtrace";
  const hasSpheres = bounces && shading !== "flat" && shading !== "gouraud" && trueSpheres(stage).length > 0;
  const isCasting = settings.shadows === true || ground || algo === "pathtrace";
  const hasShadows =
    shading !== "unlit" &&
    !settings.pass &&
    (scene.lights ?? [{ type: "directional", shadows: undefined }]).some(
      (light) => light.type !== "ambient" && (light.shadows ?? isCasting),
    );
  const isComposed =
    traits.hasTransparency ||
    hasSpheres ||
    ground ||
    algo === "pathtrace" ||
    (bounces && (hasShadows || traits.hasMirrors)) ||
    settings.supersample === true ||
    settings.pattern !== "rotated" ||
    settings.filter !== "box" ||
    (settings.filterWidth ?? 1) !== 1 ||
    settings.showsSky ||
    settings.pass !== undefined ||
    settings.exposure !== 0 ||
    settings.toneMap !== "none";
  const isDressed =
    isComposed ||
    hasShadows ||
    traits.hasMaps ||
    traits.hasMirrors ||
    (scene.lights?.some(({ type }) => type === "area") ?? false);
  return { ...traits, bounces, hasSpheres, isCasting, hasShadows, isComposed, isDressed };
}

/** The same with the lighting equation alone. */
export function plainLook(look: Look): Look {
  return { ...look, isDressed: false, isComposed: false, hasShadows: false };
}

/** Builds what outlasts a frame. No heap scope may be open. */
export function prepareLook(stage: Stage, look: Look, { shading, algo }: Settings): void {
  if (shading === "flat") prepareFacets(stage);
  if (look.isDressed) finishesOf(stage);
  if (look.bounces || look.hasTransparency) useBvh(stage, look.hasSpheres);
  if (algo === "pathtrace") emittersOf(stage);
}
