import { dirname, isAbsolute, join } from "node:path";
import { type Place, placed } from "../errors.js";

const MOST_WARNINGS = 50;

export interface ReadOptions {
  /** Told the size of each model file before it is read. */
  readonly beforeModel?: (bytes: number) => Promise<void>;
}

/** What the readers of one scene's files share. */
export class Reading {
  private readonly said = new Set<string>();
  private readonly messages: string[] = [];
  readonly options: ReadOptions;

  constructor(options: ReadOptions = {}) {
    this.options = options;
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
