import { dirname, isAbsolute, join, resolve } from "node:path";
import { type Place, placed } from "../errors.js";
import type { FileCache } from "./file-cache.js";
import { type Source, withFile } from "./source.js";

const MOST_WARNINGS = 50;

export interface ReadOptions {
  /** Told the size of each model file before it is read. */
  readonly beforeModel?: (bytes: number) => Promise<void>;
  /** Keeps what was read for later scenes. */
  readonly cache?: FileCache;
}

/** What the readers of one scene's files share. */
export class Reading {
  readonly options: ReadOptions;
  /** Every file that was read or looked for. */
  readonly files = new Set<string>();
  private readonly said = new Set<string>();
  private readonly messages: string[] = [];

  constructor(options: ReadOptions = {}) {
    this.options = options;
  }

  open<T>(path: string, use: (source: Source) => T): T {
    this.files.add(resolve(path));
    return withFile(path, use);
  }

  /** The same text about one file is given once, at its first place. */
  warn(text: string, place?: Place): void {
    const key = `${place?.file}\n${text}`;
    if (this.said.has(key) || this.said.size > MOST_WARNINGS) return;
    this.said.add(key);
    this.messages.push(this.said.size > MOST_WARNINGS ? "more warnings are not shown" : placed(text, place));
  }

  get warnings(): readonly string[] {
    return this.messages;
  }

  /** Does `read`, unless the cache has its result, and takes on the files and warnings that went with it. */
  async cached<T>(key: string, read: (reading: Reading) => Promise<T>): Promise<T> {
    const { cache } = this.options;
    if (!cache) return read(this);
    const { value, reading } = await cache.get(key, async () => {
      const own = new Reading(this.options);
      return { value: await read(own), reading: own };
    });
    for (const file of reading.files) this.files.add(file);
    for (const warning of reading.warnings) this.warn(warning);
    return value;
  }
}

/** The path of a file that another file names. */
export function beside(file: string, name: string): string {
  return isAbsolute(name) ? name : join(dirname(file), name);
}

/** Splits a line of an OBJ or MTL file into its keyword and the rest, less any comment. */
export function splitStatement(line: string): [keyword: string, rest: string] {
  // A name may hold a hash, as in "Material #25", so a comment must have a blank after its hash too.
  const text = line.split(/\s#(?:\s|$)/, 1)[0].trim();
  const gap = text.search(/\s/);
  return gap < 0 ? [text, ""] : [text.slice(0, gap), text.slice(gap).trim()];
}
