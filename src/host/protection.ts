// Keeps a run from writing over a file that it reads.

import { fstatSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, relative } from "node:path";
import { InputError } from "../util/errors.js";

/** The same text for every path, link and descriptor that leads to one ordinary file, and undefined if there is none. */
export function identityOf(file: string | number): string | undefined {
  try {
    const options = { bigint: true, throwIfNoEntry: false } as const;
    const stat = typeof file === "number" ? fstatSync(file, options) : statSync(file, options);
    if (!stat?.isFile()) return undefined;
    // Some network file systems number no files.
    return stat.ino === 0n && typeof file === "string" ? realpathSync.native(file) : `${stat.dev}:${stat.ino}`;
  } catch {
    return undefined;
  }
}

/** The files that a run reads. The path "-" is standard input or output. */
export class InputFiles {
  private readonly readers = new Map<string, { path: string; reader: string }>();

  /** `reader` is the input that names the files, and may be among them. */
  add(reader: string, paths: Iterable<string> = []): this {
    for (const path of [reader, ...paths]) {
      const identity = identityOf(path === "-" ? 0 : path);
      if (identity && !this.readers.has(identity)) this.readers.set(identity, { path, reader });
    }
    return this;
  }

  has(path: string): boolean {
    return this.readers.has(identityOf(path) ?? "");
  }

  /** `role` says what the output is, as in "the output of a.obj". */
  protectFrom(output: string, role: string): void {
    const read = this.readers.get(identityOf(output === "-" ? 1 : output) ?? "");
    if (!read) return;
    const { path, reader } = read;
    const victim = path === reader ? `the input ${reader}` : `${nearby(path)}, which ${reader} reads`;
    throw new InputError(`${role}, ${output === "-" ? "standard output" : output}, would replace ${victim}`);
  }
}

function nearby(path: string): string {
  const way = relative(".", path);
  return way.startsWith("..") && isAbsolute(path) ? path : way;
}
