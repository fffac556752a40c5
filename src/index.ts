// The public API. docs/api.md describes it.

export { InputError, type Place } from "./errors.js";
export type { Image } from "./image.js";
export type { Color } from "./math/color.js";
export type { Camera } from "./options/camera.js";
export type { RenderOptions, RenderRequest } from "./options/types.js";
export { createScene, type LoadOptions, loadScene } from "./read/load.js";
export type { SceneDescription } from "./read/scene/schema.js";
export { type RenderedFile, type Rendering, render, renderFile } from "./render.js";
export type { Scene } from "./scene/scene.js";
export type { Stats } from "./stats.js";
export { encodePng } from "./write/png.js";
