// Turns files, folders and globs into files. Globs are expanded here because Windows shells leave them alone.

import { statSync } from "node:fs";
import { basename, dirname, extname, join, relative, sep } from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { InputError, quoted } from "../errors.js";
import { parseJson } from "../read/json.js";
import { isJsonName } from "../read/load.js";
import { MODEL_EXTENSIONS } from "../read/model.js";
import { readText, withFile } from "../read/source.js";

export interface Input {
  readonly path: string;
  /** Its folder within the folder that was searched, with forward slashes. */
  readonly dir: string;
  readonly name: string;
}

/** A file that is absent is kept, to fail as a job of its own. */
export async function expandInput(word: string, from = ""): Promise<Input[]> {
  const path = from && !/^([a-z]:)?[\\/]/i.test(word) ? join(from, word) : word;
  const kind = kindOf(path);
  const pattern = sep === "/" ? word : word.replaceAll(sep, "/");
  if (kind === "file" || (kind === "absent" && !isDynamicPattern(pattern))) return [inputAt(path, dirname(path))];

  const parts = pattern.split("/");
  const fixed = Math.max(
    0,
    parts.findIndex((part) => isDynamicPattern(part)),
  );
  const base = kind === "folder" ? path : join(pattern.startsWith("/") ? "/" : from, ...parts.slice(0, fixed));
  const search = kind === "folder" ? `**/*.{json,jsonc,${MODEL_EXTENSIONS}}` : parts.slice(fixed).join("/");
  const names = globSync(search, {
    cwd: base,
    caseSensitiveMatch: kind !== "folder",
    expandDirectories: false,
    ignore: "**/node_modules/**",
  });
  const found: Input[] = [];
  // Sorted by code unit, so that every machine agrees on the shards.
  for (const file of names.sort().map((name) => join(base, name))) {
    if (kind !== "folder" || !(await isOtherJson(file))) found.push(inputAt(file, base));
  }
  if (found.length === 0)
    throw new InputError(`no scene or model ${kind === "folder" ? "is in" : "matches"} ${quoted(word)}`);
  return found;
}

/** The keys of a JSON file, or undefined if it is not one that can be read. */
export async function keysOfJson(path: string): Promise<string[] | undefined> {
  if (!isJsonName(path)) return undefined;
  try {
    return Object.keys((await parseJson(withFile(path, readText), path)).value ?? {});
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A scene with a fault in it still counts as a scene. */
async function isOtherJson(path: string): Promise<boolean> {
  return (await keysOfJson(path))?.every((key) => !["objects", "camera", "materials", "lights"].includes(key)) ?? false;
}

function inputAt(path: string, base: string): Input {
  return { path, dir: relative(base, dirname(path)).replaceAll(sep, "/"), name: basename(path, extname(path)) };
}

function kindOf(path: string): "file" | "folder" | "absent" {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return "absent";
  }
}
