// The registry of input formats.

import { InputError } from "../util/errors.js";
import { detectFormat, HEAD_BYTES, type InputFormat } from "./detect.js";
import { type JsonFile, parseJson } from "./json.js";
import { readObj } from "./obj.js";
import type { Model, Reading } from "./reading.js";
import { peek, readBytes, readText, type Source } from "./source.js";

/** What a batch looks for in a folder, besides JSON. */
export const MODEL_EXTENSIONS = ["obj", "stl", "ply", "gltf", "glb", "tri"];

/** Any but OBJ is loaded only when it is needed. */
const READERS: Record<InputFormat, (source: Source, reading: Reading) => Promise<Model | JsonFile>> = {
  obj: readObj,
  ply: async (source, reading) => (await import("./ply.js")).readPly(source, reading),
  "binary-stl": async (source, reading) => (await import("./stl.js")).readBinaryStl(source, reading),
  "text-stl": async (source, reading) => (await import("./stl.js")).readTextStl(source, reading),
  triangles: async (source, reading) => (await import("./stl.js")).readTriangleList(source, reading),
  glb: async (source, reading) => (await import("./gltf/gltf.js")).readGlb(readBytes(source), source.name, reading),
  async json(source, reading) {
    const json = await parseJson(readText(source), source.name);
    return Object.hasOwn(json.value ?? {}, "asset")
      ? (await import("./gltf/gltf.js")).readGltf(json.value, source.name, reading)
      : json;
  },
};

/** These name no other file. */
const SELF_CONTAINED: readonly InputFormat[] = ["binary-stl", "text-stl", "triangles"];

/** A model, or the JSON of what may be a scene. */
export async function readAny(opened: Source, reading: Reading): Promise<Model | JsonFile> {
  reading.expectModel(opened.size);
  const { head, source } = peek(opened, HEAD_BYTES);
  const format = detectFormat(head, source);
  return reading.options.isSurvey && SELF_CONTAINED.includes(format)
    ? { objects: [] }
    : READERS[format](source, reading);
}

export async function readModel(path: string, reading: Reading): Promise<Model> {
  const model = await reading.open(path, (source) => readAny(source, reading));
  if ("objects" in model) return model;
  throw new InputError("a scene's mesh must be a model, not another scene", { file: path });
}
