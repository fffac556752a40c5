// Checks the types, and keeps in dist/types/ the declarations that the public API reaches.
// They are marked as CommonJS, which both kinds of module can import, so each class is declared once.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { ENTRIES } from "./bundling.mjs";

const TYPES = join("dist", "types");
const TSC = "node_modules/typescript/bin/tsc";

export function buildTypes() {
  execFileSync(process.execPath, [TSC], { stdio: "inherit" });
  // The compiler emits nothing for what is a declaration already. Its map is for the source alone.
  const records = readFileSync("src/kernel/records.d.ts", "utf8");
  writeFileSync(join(TYPES, "kernel/records.d.ts"), records.slice(0, records.lastIndexOf("//# sourceMappingURL")));
  const reached = filesReachedFrom([...ENTRIES, "vitest"].map((name) => join(TYPES, `${name}.d.ts`)));
  for (const name of readdirSync(TYPES, { recursive: true }))
    if (name.endsWith(".d.ts") && !reached.has(resolve(TYPES, name))) rmSync(join(TYPES, name));

  writeFileSync(join(TYPES, "package.json"), '{ "type": "commonjs" }\n');
  for (const name of ENTRIES) writeFileSync(`dist/${name}.d.ts`, `export * from "./types/${name}.js";\n`);
  // vitest is an ES module, and so must be whatever adds to its types.
  renameSync(join(TYPES, "vitest.d.ts"), join(TYPES, "vitest.d.mts"));
}

function filesReachedFrom(files) {
  const words = [TSC, "--ignoreConfig", "--listFilesOnly", "--module", "nodenext", ...files];
  const lines = execFileSync(process.execPath, words, { encoding: "utf8" }).split("\n");
  return new Set(lines.map((line) => resolve(line.trim())));
}
