// The public API. docs/api.md describes it.

export type { Calibration } from "./camera/calibration.js";
export type { NamedObject, PictureCamera } from "./pipeline/picture-camera.js";
export type { Stats } from "./pipeline/stats.js";
export type { CreateOptions, LoadOptions, SceneInput } from "./read/load.js";
export type { SceneDescription } from "./read/scene/description.js";
export type { Scene } from "./scene/scene.js";
export type { Camera, Color, RenderOptions, RenderRequest } from "./settings/given.js";
export { createScene, loadScene, render, renderFile } from "./tools/direct.js";
export type { RenderedFile, Rendering } from "./tools/render.js";
export type { SceneHandle } from "./tools/server/handle.js";
export { type Abortable, createRenderer, type Renderer, type RendererOptions } from "./tools/server/renderer.js";
export { InputError, type Place } from "./util/errors.js";
export type { Image } from "./util/image.js";
export { encodePng } from "./write/png/png.js";
