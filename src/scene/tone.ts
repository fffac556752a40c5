// When exposure and tone mapping are applied.

import type { Settings } from "./settings.js";

/** Whether exposure and tone mapping are applied to each surface's colour. A path tracer's bright samples must count in full. */
export function exposesFirst(settings: Settings): boolean {
  const { algorithm, model, toneMap } = settings;
  return !algorithm.tracesPaths && (toneMap === "neutral" || (model.isPhysical === true && altersLight(settings)));
}

/** Whether they are applied to the mean of a pixel's samples, which only the supersample resolver finds. */
export function exposesLast(settings: Settings): boolean {
  return altersLight(settings) && !exposesFirst(settings);
}

function altersLight({ exposure, toneMap }: Settings): boolean {
  return exposure !== 0 || toneMap !== "none";
}
