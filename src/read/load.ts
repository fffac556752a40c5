import { basename, isAbsolute, join } from "node:path";
import { IDENTITY } from "../math/affine.js";
import type { Scene } from "../scene/scene.js";
import { parseJson } from "./json.js";
import { buildScene } from "./json-scene.js";
import { readModel } from "./model.js";
import { beside, Reading } from "./reading.js";
import type { SceneDescription } from "./scene-schema.js";
import { readText } from "./source.js";

/** Reads a JSON scene with the models that it names, or a bare model as a scene of one object. */
export function loadScene(path: string): Promise<Scene> {
  return readScene(path, new Reading());
}

export async function readScene(path: string, reading: Reading): Promise<Scene> {
  if (isJsonName(path)) {
    const { value, placeOf } = await parseJson(reading.open(path, readText), path);
    return {
      ...(await buildScene(value, { resolve: (name) => beside(path, name), placeOf }, reading)),
      name: basename(path),
    };
  }
  const mesh = await readModel(path, reading);
  return {
    name: basename(path),
    objects: [{ mesh, worldFromModel: IDENTITY }],
    options: {},
    warnings: reading.warnings,
  };
}

/** Builds a scene from the object that a JSON scene file would hold. Its paths are relative to `folder`. */
export function createScene(description: SceneDescription, { folder = "." }: { folder?: string } = {}): Promise<Scene> {
  const resolve = (name: string): string => (isAbsolute(name) ? name : join(folder, name));
  return buildScene(description, { resolve, placeOf: async () => undefined }, new Reading());
}

export function isJsonName(path: string): boolean {
  return /\.jsonc?$/i.test(path);
}
