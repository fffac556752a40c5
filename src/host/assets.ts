// The built files, as the command and the tests of the source find them. The library has embedded.ts in place of this.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

/** The command's bundle is told where dist/ is. A path spares it the parsing of URLs. */
declare const distFolder: string | undefined;

/** A built file in dist/. */
export function assetPath(name: string): string {
  return join(
    typeof distFolder === "undefined" ? fileURLToPath(new URL("../../dist", import.meta.url)) : distFolder,
    name,
  );
}

export function wasmBytes(name: string): Uint8Array<ArrayBuffer> {
  return readFileSync(assetPath(name));
}

/** What a thread runs: a file, or the code itself. */
export function threadScript(name: string): URL | string {
  return pathToFileURL(assetPath(name));
}
