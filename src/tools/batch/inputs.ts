// Turns files, folders and globs into files. Globs are expanded here because Windows shells leave them alone.

import { statSync } from "node:fs";
import { basename, dirname, extname, join, relative, sep } from "node:path";
import { escapePath, globSync, isDynamicPattern } from "tinyglobby";
import { FORMATS } from "../../options/values.js";
import { isJsonName } from "../../read/input.js";
import { MODEL_EXTENSIONS } from "../../read/model.js";
import { counted, InputError, quoted } from "../../util/errors.js";
import { listFolder } from "./folders.js";
import { kindOfJson } from "./json-kinds.js";

export interface Input {
  readonly path: string;
  /** Its folder within the folder that was searched, with forward slashes. */
  readonly dir: string;
  readonly name: string;
}

export interface Expansion {
  readonly inputs: Input[];
  /** Manifests in a folder are not run, since they usually name the scenes beside them. */
  readonly manifests: string[];
  /** On the other files that were passed over. */
  readonly notes: string[];
}

/** Files that models name, or that a run writes, which nobody expects to be drawn. */
const COMPANIONS = ["mtl", "bin", "jpg", "jpeg", "tga", "bmp", "webp", ...FORMATS];
const MOST_NAMED = 8;

/** A file that is absent is kept, to fail as a job of its own. */
export async function expandInput(word: string, from = ""): Promise<Expansion> {
  const placed = (name: string): string => (from && !/^([a-z]:)?[\\/]/i.test(name) ? join(from, name) : name);
  const path = placed(word);
  const kind = kindOf(path);
  if (kind === "folder") return searchFolder(path, word);
  const parts = word.split(sep === "/" ? "/" : /[\\/]/);
  if (kind === "file" || !isDynamicPattern(parts.join("/")))
    return { inputs: [inputAt(path, dirname(path))], manifests: [], notes: [] };

  // A folder that exists is not a pattern, whatever is in its name.
  const folderOf = (count: number): string => placed(count > 0 ? `${parts.slice(0, count).join("/")}/` : ".");
  const names = (fixed: number, pattern: string): string[] =>
    globSync(pattern, { cwd: folderOf(fixed), expandDirectories: false, ignore: "**/node_modules/**" }).sort();
  let fixed = Math.max(
    0,
    parts.findIndex((part) => isDynamicPattern(part)),
  );
  while (fixed < parts.length - 1 && kindOf(folderOf(fixed + 1)) === "folder") fixed++;
  let found = names(fixed, parts.slice(fixed).join("/"));
  // Failing that, only stars and question marks are special, as in "**/models (1)/*.obj".
  if (found.length === 0)
    found = names(
      fixed,
      parts
        .slice(fixed)
        .join("/")
        .replace(/[^*?/]+/g, escapePath),
    );
  if (found.length === 0) throw new InputError(`no scene or model matches ${quoted(word)}`);
  const base = folderOf(fixed);
  return { inputs: found.map((name) => inputAt(join(base, name), base)), manifests: [], notes: [] };
}

async function searchFolder(folder: string, word: string): Promise<Expansion> {
  const { names, faults } = listFolder(folder, "follow links");
  const found: Expansion = { inputs: [], manifests: [], notes: faults.map((fault) => `passed over ${fault}`) };
  const others: string[] = [];
  for (const name of names) {
    const [path, extension] = [join(folder, name), extname(withoutGz(name)).slice(1).toLowerCase()];
    const kind = isJsonName(name) ? await kindOfJson(path) : MODEL_EXTENSIONS.includes(extension) ? "scene" : "other";
    if (kind === "scene") found.inputs.push(inputAt(path, folder));
    else if (kind === "manifest") found.manifests.push(path);
    else if (!COMPANIONS.includes(extension)) others.push(name);
  }
  if (others.length > 0) {
    // A JSON file is the likeliest to have been meant, so every one is named.
    const shown = [...others.filter(isJsonName), ...others.filter((name) => !isJsonName(name)).slice(0, MOST_NAMED)];
    const list = `${shown.join(", ")}${shown.length < others.length ? ", ..." : ""}`;
    found.notes.push(`passed over ${counted(others.length, "file")} in ${folder} with no scene or model: ${list}`);
  }
  if (found.inputs.length > 0) return found;
  const hint = found.manifests.length > 0 ? `; to run the manifest ${found.manifests[0]}, name it` : "";
  throw new InputError(`no scene or model is in ${quoted(word)}${hint}`);
}

function inputAt(path: string, base: string): Input {
  const plain = withoutGz(path);
  return { path, dir: relative(base, dirname(path)).replaceAll(sep, "/"), name: basename(plain, extname(plain)) };
}

function withoutGz(path: string): string {
  return path.replace(/(?<=\.\w+)\.gz$/i, "");
}

function kindOf(path: string): "file" | "folder" | "absent" {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return "absent";
  }
}
