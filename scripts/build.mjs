// Builds dist/: the font, the WebAssembly kernel, the type declarations, the library, the command and its caches.

import { copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { toJsonSchema } from "@valibot/to-json-schema";
import { build } from "esbuild";
import { buildCaches } from "./build-caches.mjs";
import { buildCommand } from "./build-command.mjs";
import { buildFont } from "./build-font.mjs";
import { buildKernel } from "./build-kernel.mjs";
import { buildLibrary } from "./build-library.mjs";
import { writeNotices } from "./build-notices.mjs";
import { buildTypes } from "./build-types.mjs";

const DECODERS = {
  "draco.wasm": "draco3dgltf/draco_decoder_gltf.wasm",
  "jpeg.wasm": "@jsquash/jpeg/codec/dec/mozjpeg_dec.wasm",
  "webp.wasm": "@jsquash/webp/codec/dec/webp_dec.wasm",
};

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const common = {
  bundle: true,
  platform: "node",
  target: "node20",
  logLevel: "warning",
  // The decoders of JPEG and WebP have a branch for hosts with no import.meta.url, which assigns to it.
  logOverride: { "assign-to-define": "silent" },
  // Draco's decoder asks where it lies, though it is handed its binary.
  define: { __dirname: '""', __filename: '""' },
};

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
buildFont();
const kernelFiles = await buildKernel();
for (const [name, source] of Object.entries(DECODERS)) copyFileSync(`node_modules/${source}`, `dist/${name}`);
buildTypes();
const inLibrary = await buildLibrary(common, [...kernelFiles, ...Object.keys(DECODERS)]);
await buildSchema();
writeNotices([...inLibrary, ...(await buildCommand(common))]);
await buildCaches();

/** The JSON Schema for editors comes from the validator. What only a function can check is left out of it. */
async function buildSchema() {
  const outfile = join(process.cwd(), "dist/schema.mjs");
  await build({ ...common, entryPoints: ["src/read/scene/schema.ts"], outfile, format: "esm", packages: "external" });
  const schema = toJsonSchema((await import(pathToFileURL(outfile))).sceneSchema, { errorMode: "ignore" });
  writeFileSync("dist/scene.schema.json", JSON.stringify({ title: "Frontmost scene", ...schema }));
  rmSync(outfile);
}
