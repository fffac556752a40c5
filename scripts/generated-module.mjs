// A generated module, as JavaScript and as declarations. Each name in those is mapped to where the kernel's source
// declares it, so that an editor goes from a driver straight to a loop, a record or a field.

import { writeFileSync } from "node:fs";
import { basename, dirname, relative } from "node:path";
import { encode } from "@jridgewell/sourcemap-codec";

export class GeneratedModule {
  #path;
  #code = [];
  #lines = [];
  #mappings = [];
  #sources = [];

  /** `path` has no extension. */
  constructor(path) {
    this.#path = path;
  }

  /** Adds JavaScript. */
  define(text) {
    this.#code.push(text);
  }

  /** Adds a line of declarations. `origin` is the compiler's identifier for the name that comes after `before`. */
  declare(before, name = "", after = "", origin = undefined) {
    this.#lines.push(before + name + after);
    this.#mappings.push(origin ? this.#segmentsFor(origin.range, before.length, name.length) : []);
  }

  write() {
    const name = basename(this.#path);
    const map = {
      version: 3,
      file: `${name}.d.ts`,
      sources: this.#sources,
      names: [],
      mappings: encode(this.#mappings),
    };
    writeFileSync(`${this.#path}.js`, `${this.#code.join("\n")}\n`);
    writeFileSync(`${this.#path}.d.ts`, `${this.#lines.join("\n")}\n//# sourceMappingURL=${name}.d.ts.map\n`);
    writeFileSync(`${this.#path}.d.ts.map`, JSON.stringify(map));
  }

  #segmentsFor({ source, start, end }, column, length) {
    const file = relative(dirname(this.#path), source.normalizedPath).replaceAll("\\", "/");
    if (!this.#sources.includes(file)) this.#sources.push(file);
    // The compiler counts from 1, and `columnAt` is that of the last position whose line was asked for.
    const place = [this.#sources.indexOf(file), source.lineAt(start) - 1];
    const first = source.columnAt() - 1;
    return [
      [column, ...place, first],
      [column + length, ...place, first + end - start],
    ];
  }
}
