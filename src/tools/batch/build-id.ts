import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { assetPath } from "../../host/assets.js";
import { VERSION } from "../../util/version.js";

let known: string | undefined;

/** Such as "1.2.0+3fa90c12be44". The hash of the built code also tells apart two commits with one version number. */
export function buildId(): string {
  if (!known) {
    const hash = createHash("sha256");
    for (const name of ["cli.cjs", "kernel.wasm"]) hash.update(readFileSync(assetPath(name)));
    known = `${VERSION}+${hash.digest("hex").slice(0, 12)}`;
  }
  return known;
}
