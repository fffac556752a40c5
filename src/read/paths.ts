// Finds the files that an input names, which were often written down on another computer, and keeps them under a root.

import {
  dirname,
  existsSync,
  isAbsolute,
  join,
  readdirSync,
  realpathSync,
  relative,
  resolve,
  sep,
  statSync,
} from "../host/files.js";
import { InputError, systemCause } from "../util/errors.js";
import { type Source, UnreadableFile, withFile } from "./source.js";

const MOST_FOLDERS = 32;

/** Where the files that an input names are kept. */
export interface FileStore {
  /** The same for all the ways to write one path. */
  keyOf(path: string): string;
  has(path: string): boolean;
  /** The names in a folder, if it is one. */
  list(folder: string): string[];
  open<T>(path: string, use: (source: Source) => T): T;
}

export function diskUnder(root: string | undefined): FileStore {
  const isAllowed = (path: string): boolean => root === undefined || isUnder(root, path);
  return {
    keyOf: (path) => resolve(path),
    has: (path) => isAllowed(path) && existsSync(path),
    list(folder) {
      try {
        return isAllowed(folder) ? readdirSync(folder) : [];
      } catch {
        return [];
      }
    },
    open(path, use) {
      checkNamedFile(path, root);
      return withFile(path === "-" ? "./-" : path, use);
    },
  };
}

export function isUrl(name: string): boolean {
  return /^([a-z][\w+.-]+:)?[\\/]{2}/i.test(name) && !/^file:/i.test(name);
}

/** The path of a file that is named relative to `folder`. */
export function named(folder: string, name: string): string {
  if (isUrl(name)) throw new UnreadableFile(name, "nothing is fetched from a URL or a network share");
  return isAbsolute(name) ? name : join(folder, name);
}

/**
 * The same for a name that an exporter wrote. It may have backslashes or the wrong letter case, and if it leads
 * nowhere, ever shorter tails of it are tried in the folder.
 */
export function search(file: string, written: string, store: FileStore): string {
  const name = written
    .replace(/^"(.*)"$/, "$1")
    .replace(/^file:\/\//i, "")
    .replaceAll("\\", "/");
  const folder = dirname(file);
  const parts = name
    .split("/")
    .filter((part) => part !== "")
    .slice(-MOST_FOLDERS);
  const tails = [...parts.map((_, at) => parts.slice(at)), ["textures", ...parts.slice(-1)]];
  for (const path of [...(isUrl(name) ? [] : [named(folder, name)]), ...tails.map((tail) => join(folder, ...tail))]) {
    if (store.has(path)) return path;
  }
  for (const tail of tails) {
    const path = tail.reduce<string | undefined>((found, part) => found && entryLike(found, part, store), folder);
    if (path) return path;
  }
  return named(folder, name);
}

/** A search that was made, with absolute paths. */
export interface Search {
  readonly file: string;
  readonly name: string;
  readonly found: string;
}

/** Whether a search would end where it did. A file may have come or gone in any folder or letter case that it tries. */
export function stillFinds({ file, name, found }: Search, store: FileStore): boolean {
  return store.keyOf(search(file, name, store)) === found;
}

export interface Stamp {
  /** It differs once the file has been written, replaced, made or removed. */
  readonly state: string;
  readonly size: number;
}

export function stampOf(path: string): Stamp {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return { state: [ino, size, mtimeMs, ctimeMs].join(), size };
  } catch {
    return { state: "", size: 0 };
  }
}

/** Refuses what an input may not name: anything outside the root, and devices and pipes, which could never end. */
function checkNamedFile(path: string, root: string | undefined): void {
  const outside = (): never => {
    throw new UnreadableFile(path, "it is outside the root folder");
  };
  // The name is checked first, so that the message does not tell whether a file outside exists.
  if (root !== undefined && !isUnder(root, path) && !isUnder(realRoot(root), path)) outside();
  let real: string;
  try {
    real = realpathSync(path);
  } catch (error) {
    throw new UnreadableFile(path, systemCause(error));
  }
  if (root !== undefined && !isUnder(realRoot(root), real)) outside();
  if (!statSync(real).isFile()) throw new UnreadableFile(path, "it is not an ordinary file");
}

export function isUnder(root: string, path: string): boolean {
  const way = relative(root, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** A name as Windows and macOS compare it, without regard to case or to how accents are encoded. */
export function folded(name: string): string {
  return name.normalize().toLowerCase();
}

export function realRoot(root: string): string {
  try {
    return realpathSync(root);
  } catch (error) {
    throw new InputError(`the root folder ${root}: ${systemCause(error)}`);
  }
}

function entryLike(folder: string, name: string, store: FileStore): string | undefined {
  if (name === "." || name === "..") return join(folder, name);
  const entry = store
    .list(folder)
    .sort()
    .find((other) => folded(other) === folded(name));
  return entry && join(folder, entry);
}
