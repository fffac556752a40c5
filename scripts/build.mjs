// Builds dist/: the font, the WebAssembly kernel, the type declarations, the library, the worker and the command.

import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { toJsonSchema } from "@valibot/to-json-schema";
import { build } from "esbuild";
import { buildCommand } from "./build-command.mjs";
import { buildFont } from "./build-font.mjs";
import { buildKernel } from "./build-kernel.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const common = {
  bundle: true,
  platform: "node",
  target: "node20",
  logLevel: "warning",
  define: { IS_BUNDLED: "true" },
};

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
buildFont();
await buildKernel();
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
await build({
  ...common,
  entryPoints: ["src/index.ts", "src/testing.ts", "src/vitest.ts"],
  outdir: "dist",
  format: "esm",
  splitting: true,
  packages: "external",
});
await build({ ...common, entryPoints: ["src/kernel/worker.ts"], outfile: "dist/worker.cjs" });
// See src/host/packages.ts.
writeFileSync("dist/import.cjs", "module.exports = (name) => import(name);\n");
await buildSchema();
await buildCommand(common);

/** The JSON Schema for editors comes from the validator. What only a function can check is left out of it. */
async function buildSchema() {
  const outfile = join(process.cwd(), "dist/schema.mjs");
  await build({ ...common, entryPoints: ["src/read/scene/schema.ts"], outfile, format: "esm", packages: "external" });
  const schema = toJsonSchema((await import(pathToFileURL(outfile))).sceneSchema, { errorMode: "ignore" });
  writeFileSync("dist/scene.schema.json", JSON.stringify({ title: "Frontmost scene", ...schema }));
  rmSync(outfile);
}
