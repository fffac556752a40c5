// The library's reading and drawing on the calling thread.

import { guardExit } from "../host/exit-guard.js";
import * as read from "../read/load.js";
import type { Scene } from "../scene/scene.js";
import type { RenderRequest } from "../settings/given.js";
import * as draw from "./render.js";

/** Reads a JSON scene with the models that it names, or a bare model. The path "-" is standard input. */
export const loadScene: typeof read.loadScene = (...given) => read.loadScene(...given).finally(guardExit);

/** Builds a scene from the object that a JSON scene file would hold, which may also have typed arrays and pictures. */
export const createScene: typeof read.createScene = (...given) => read.createScene(...given).finally(guardExit);

/** Draws a scene as pixels. `options` override the scene's own. */
export function render(scene: Scene, options?: RenderRequest): Promise<draw.Rendering> {
  return draw.render(scene, options).finally(guardExit);
}

/** Draws a scene as the bytes of a file, which is a PNG unless `format` says otherwise. */
export function renderFile(scene: Scene, options?: RenderRequest): Promise<draw.RenderedFile> {
  return draw.renderFile(scene, options).finally(guardExit);
}
