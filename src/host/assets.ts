// The built files, as the command and the tests of the source find them. The library has embedded.ts in place of this.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** The build sets this in its bundles, which lie in dist/. */
declare const IS_BUNDLED: true | undefined;

/** A built file in dist/. */
export function assetUrl(name: string): URL {
  return new URL(typeof IS_BUNDLED === "undefined" ? `../../dist/${name}` : name, import.meta.url);
}

/** The kernel, or a package's WebAssembly by its specifier. */
export function wasmBytes(name: string): Uint8Array<ArrayBuffer> {
  return readFileSync(name.includes("/") ? createRequire(import.meta.url).resolve(name) : assetUrl(name));
}

/** What a thread runs: a file, or the code itself. */
export function threadScript(name: string): URL | string {
  return assetUrl(name);
}
