// What overall sizes are taken from, when the picture is of a section or an exploded view.

import { stageOf } from "../geometry/stage.js";
import type { Job } from "../pipeline/job.js";
import type { Scene, SceneObject } from "../scene/scene.js";
import type { Settings } from "../scene/settings.js";
import type { WholePart } from "./annotation/overall.js";

export interface OpenedScene extends Scene {
  /** Its objects before they were moved apart or cut. */
  readonly wholeObjects?: readonly SceneObject[];
}

export function wholePartOf({ context, scene, stage }: Job, settings: Settings): WholePart {
  const { objects, wholeObjects = objects }: OpenedScene = scene;
  return {
    stage: wholeObjects === objects ? stage : stageOf(context, wholeObjects, settings, false),
    isExploded: objects.some(({ shift }) => shift),
  };
}
