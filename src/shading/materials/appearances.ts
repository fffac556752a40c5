import { oncePerStage, type Stage } from "../../geometry/stage.js";
import type { Appearance, ShadingModel } from "./model.js";

const knownOf = oncePerStage(() => new Map<string, readonly Appearance[]>());

/** A stage's materials as a model draws them. */
export function appearancesOf(stage: Stage, model: ShadingModel, bounces: boolean): readonly Appearance[] {
  const [known, key] = [knownOf(stage), `${model.id} ${bounces}`];
  const appearances = known.get(key) ?? stage.materials.map((material) => model.appearanceOf(material, bounces));
  known.set(key, appearances);
  return appearances;
}
