// The pipeline: stage ─▶ view ─▶ visibility ─▶ shade.

import type { Image } from "./image.js";
import { scoped } from "./kernel/heap.js";
import { hireThreads } from "./kernel/pool.js";
import { type Settings, settle } from "./options/settings.js";
import type { RenderRequest } from "./options/types.js";
import type { Scene } from "./scene/scene.js";
import { drawBands } from "./shading/bands.js";
import { bindShader } from "./shading/shader.js";
import { countTriangles, stageOf } from "./view/stage.js";
import { createView } from "./view/view.js";
import { loadAlgorithm } from "./visibility/registry.js";

export interface Rendering extends Image {
  /** About this picture. Those about the files are on the scene. */
  readonly warnings: readonly string[];
}

/** Draws a scene. `options` override the scene's own. */
export async function render(scene: Scene, options: RenderRequest = {}): Promise<Rendering> {
  const settings = settle(scene, options);
  const algorithm = await loadAlgorithm(settings.algo);
  // Nothing below waits, so two renders never share the kernel's memory.
  const threads = hireThreads(settings.threads, expectedMs(scene, settings));
  const stage = stageOf(scene.objects, settings);
  return scoped(() => {
    const view = createView(stage, settings, threads);
    const visibility = algorithm.see(view);
    const shader = bindShader(view, scene.lights, settings);
    const { data, showsAnything } = drawBands(view, visibility, shader);
    return { width: view.width, height: view.height, data, warnings: showsAnything ? [] : ["nothing is in view"] };
  });
}

/** A rough guess at one thread's time for a frame. It decides only whether workers are started. */
function expectedMs(scene: Scene, { size: [width, height], samples }: Settings): number {
  return (countTriangles(scene.objects) * 60 + width * height * (5 + 3 * samples)) / 1e6;
}
