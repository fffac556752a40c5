// A glTF model is many pictures. This gives the one that the options choose.

import type { RenderRequest } from "../options/types.js";
import type { Scene } from "../scene/scene.js";
import { choiceOf } from "../scene/variation.js";
import { overlaid } from "./request.js";

/** The scene with its models in the pose, and with the variant, camera and lights, that the options choose. */
export async function asChosen(scene: Scene, request: RenderRequest): Promise<{ scene: Scene; notes: string[] }> {
  const { variation } = scene;
  if (!variation) return { scene, notes: [] };
  const options = overlaid(scene.options, request);
  const choice = choiceOf(options, variation.offers);
  // A JSON scene offers no cameras: its own is the user's instruction.
  if (variation.offers.cameras.length === 0 || request.camera) {
    const { objects, lights = scene.lights } = variation.choose(choice);
    return { scene: { ...scene, objects, lights }, notes: [] };
  }
  const { decideOnCamera } = await import("./model-camera.js");
  const { modelScene } = choice;
  const { isUsed, notes } = decideOnCamera(
    modelScene === undefined ? scene : variation.choose({ modelScene }),
    options,
  );
  const { objects, camera, lights } = variation.choose(choice);
  return { scene: { ...scene, objects, camera: isUsed ? camera : undefined, lights }, notes };
}
