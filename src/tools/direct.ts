// The library's drawing on the calling thread.

import type { RenderRequest } from "../options/given.js";
import * as pipeline from "../pipeline/render.js";
import type { Scene } from "../scene/scene.js";
import { withRoomToExit } from "./garbage.js";

/** Draws a scene as pixels. `options` override the scene's own. */
export function render(scene: Scene, options: RenderRequest = {}): Promise<pipeline.Rendering> {
  return withRoomToExit(() => pipeline.render(scene, options));
}

/** Draws a scene as the bytes of a file, which is a PNG unless `format` says otherwise. */
export function renderFile(scene: Scene, options: RenderRequest = {}): Promise<pipeline.RenderedFile> {
  return withRoomToExit(() => pipeline.renderFile(scene, options));
}
