// The built files, as the command and the tests of the source find them. The library has embedded.ts in place of this.

import { readFileSync } from "node:fs";

/** The build sets this in its bundles, which lie in dist/. */
declare const IS_BUNDLED: true | undefined;

/** A built file in dist/. */
export function assetUrl(name: string): URL {
  return new URL(typeof IS_BUNDLED === "undefined" ? `../../dist/${name}` : name, import.meta.url);
}

export function wasmBytes(name: string): Uint8Array<ArrayBuffer> {
  return readFileSync(assetUrl(name));
}

/** What a thread runs: a file, or the code itself. */
export function threadScript(name: string): URL | string {
  return assetUrl(name);
}
