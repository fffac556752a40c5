// Packages that few runs need, and their WebAssembly. The command is compiled as a plain script, which has `require` and
// no `import`, so for an ES module the build leaves a small file in dist/ that imports for it.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { assetUrl } from "./assets.js";

export function importPackage<T>(name: string): Promise<T> {
  return createRequire(import.meta.url)(fileURLToPath(assetUrl("import.cjs")))(name);
}

export function packageFile(name: string): Uint8Array<ArrayBuffer> {
  return readFileSync(createRequire(import.meta.url).resolve(name));
}

export function requirePackage<T>(name: string): T {
  return createRequire(import.meta.url)(name);
}
