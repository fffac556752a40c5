// What a JSON file among a batch's inputs is, as far as the plan needs to know before any job reads it.

import { identityOf } from "../../host/protection.js";
import { editDistance } from "../../options/suggest.js";
import { findProblem } from "../../options/validate.js";
import { detectFormat, HEAD_BYTES } from "../../read/detect.js";
import { peek, readText, withFile } from "../../read/files/source.js";
import { isJsonName } from "../../read/input.js";
import { sceneSchema } from "../../read/scene/schema.js";
import { parseJson } from "../../read/text/json.js";
import type { Scene } from "../../scene/scene.js";
import { OPTIONS } from "../../settings/table/table.js";
import { InputError } from "../../util/errors.js";

const SCENE_KEYS = ["objects", "camera", "materials", "lights"];
const OBJECT_KEYS = ["mesh", "shape"];

/** A file that cannot be read counts as a scene, and so does a scene with a fault in it, so that its job fails. */
export async function kindOfJson(path: string): Promise<"scene" | "manifest" | "other"> {
  const value = isJsonName(path) ? await readJson(path) : undefined;
  if (value === undefined) return "scene";
  const keys = Object.keys(value ?? {});
  if (keys.includes("jobs") && !keys.includes("objects")) return "manifest";
  return keys.some((key) => SCENE_KEYS.includes(key)) || resemblesScene(value) ? "scene" : "other";
}

/** What a scene says about its frames and options, or nothing if it is a model or is at fault there. */
export async function declarationsOf(path: string): Promise<Pick<Scene, "options" | "keyframes">> {
  // A pipe can be read only once.
  if (!identityOf(path)) return { options: {} };
  const { render = {}, keyframes } = ((await readJson(path, true)) ?? {}) as Record<string, never>;
  const isSound = !findProblem(sceneSchema, { objects: [], render, keyframes }, String);
  return isSound ? { options: render, keyframes } : { options: {} };
}

/** Folders hold other programs' JSON too, which a word in common, such as "subjects" or "render", must not fail. */
function resemblesScene(value: unknown): boolean {
  if (holdsObjects(value)) return true;
  if (!isRecord(value) || "asset" in value) return false;
  const letters = (word: string): string => [...word].sort().join("");
  const isSlip = (key: string): boolean => editDistance(key, "objects") <= 1 || letters(key) === letters("objects");
  const options = isRecord(value.render) ? Object.keys(value.render) : [];
  return (
    String(value.$schema).endsWith("scene.schema.json") ||
    (options.length > 0 && options.every((key) => Object.hasOwn(OPTIONS, key))) ||
    Object.entries(value).some(
      ([key, inner]) => holdsObjects(inner) || (Array.isArray(inner) && isSlip(key.slice(0, 20).toLowerCase())),
    )
  );
}

function holdsObjects(list: unknown, depth = 0): boolean {
  const isObject = (item: Record<string, unknown>): boolean =>
    /\.\w+$/.test(String(item.mesh)) ||
    OBJECT_KEYS.some((key) => isRecord(item[key]) && ("type" in item[key] || "faces" in item[key])) ||
    (depth < 8 && holdsObjects(item.children, depth + 1));
  return (Array.isArray(list) ? list : [list]).some((item) => isRecord(item) && isObject(item));
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

async function readJson(path: string, goesByContent = false): Promise<unknown> {
  try {
    const text = withFile(path, (opened) => {
      const { head, source } = peek(opened, HEAD_BYTES);
      return goesByContent && detectFormat(head, source) !== "json" ? "null" : readText(source);
    });
    return (await parseJson(text, path)).value;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
