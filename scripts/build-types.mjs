// Checks the types, and keeps in dist/types/ the declarations that the public API reaches.
// They are marked as CommonJS, which both kinds of module can import, so each class is declared once.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ENTRIES } from "./bundling.mjs";

const TYPES = join("dist", "types");

export function buildTypes() {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
  // The compiler emits nothing for what is a declaration already. Its map leads to source that the package lacks.
  const records = readFileSync("src/kernel/records.d.ts", "utf8");
  writeFileSync(join(TYPES, "kernel/records.d.ts"), records.slice(0, records.lastIndexOf("//# sourceMappingURL")));
  const reached = new Set([...ENTRIES, "vitest"].map((name) => join(TYPES, `${name}.d.ts`)));
  for (const file of reached)
    for (const [, path] of readFileSync(file, "utf8").matchAll(/(?:from |import ?\(?)"(\.[^"]*)\.js"/g))
      reached.add(join(dirname(file), `${path}.d.ts`));
  for (const name of readdirSync(TYPES, { recursive: true }))
    if (name.endsWith(".d.ts") && !reached.has(join(TYPES, name))) rmSync(join(TYPES, name));
  // Only the DOM's types declare these, which a server's project leaves out. No public signature has them.
  for (const file of reached) writeFileSync(file, readFileSync(file, "utf8").replace(/\bWebAssembly\.\w+/g, "object"));

  writeFileSync(join(TYPES, "package.json"), '{ "type": "commonjs" }\n');
  for (const name of ENTRIES) writeFileSync(`dist/${name}.d.ts`, `export * from "./types/${name}.js";\n`);
  // vitest is an ES module, and so must be whatever adds to its types.
  renameSync(join(TYPES, "vitest.d.ts"), join(TYPES, "vitest.d.mts"));
}
