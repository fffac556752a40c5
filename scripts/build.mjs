// Builds dist/: the WebAssembly kernel, the type declarations, the library, the worker and the command.

import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { toJsonSchema } from "@valibot/to-json-schema";
import { build } from "esbuild";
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
await buildKernel();
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
await build({
  ...common,
  entryPoints: ["src/index.ts", "src/vitest.ts"],
  outdir: "dist",
  format: "esm",
  splitting: true,
  packages: "external",
});
await build({ ...common, entryPoints: ["src/kernel/worker.ts"], outfile: "dist/worker.cjs" });
// See src/host/packages.ts.
writeFileSync("dist/import.cjs", "module.exports = (name) => import(name);\n");
await buildSchema();
await buildCommand();
saveBytecode();

/** The JSON Schema for editors comes from the validator. What only a function can check is left out of it. */
async function buildSchema() {
  const outfile = join(process.cwd(), "dist/schema.mjs");
  await build({ ...common, entryPoints: ["src/read/scene/schema.ts"], outfile, format: "esm", packages: "external" });
  const schema = toJsonSchema((await import(pathToFileURL(outfile))).sceneSchema, { errorMode: "ignore" });
  writeFileSync("dist/scene.schema.json", JSON.stringify({ title: "Frontmost scene", ...schema }));
  rmSync(outfile);
}

/** One file with its packages inside, since finding and loading them one by one takes longer than a render. */
async function buildCommand() {
  const { metafile } = await build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    outfile: "dist/cli.cjs",
    mainFields: ["module", "main"],
    metafile: true,
    // Large packages that few runs need stay outside, since every byte of the bundle is read at every start.
    external: [
      "draco3dgltf",
      "meshoptimizer",
      "@jsquash/webp",
      "saxes",
      "bmp-ts",
      "@lunapaint/tga-codec",
      "bullmq",
      "ioredis",
      "jpeg-js",
      "tinyglobby",
      "fflate",
      "jsonc-parser",
    ],
    format: "iife",
    globalName: "command",
    supported: { "dynamic-import": false },
    minify: true,
    legalComments: "none",
    plugins: [lazyChildProcess()],
    define: { ...common.define, "import.meta.url": "bundleUrl" },
    banner: {
      js: '(require, filename) => { "use strict"; const bundleUrl = require("node:url").pathToFileURL(filename);',
    },
    footer: { js: "return command; };" },
  });
  const packages = Object.keys(metafile.inputs).flatMap(
    (path) => path.match(/.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
  );
  const notices = [...new Set(packages)].sort().map((folder) => {
    const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.replace(/.*node_modules\//, "")}\n\n${readFileSync(join(folder, licence), "utf8")}`;
  });
  writeFileSync("dist/THIRD-PARTY-NOTICES.txt", notices.join(`\n${"-".repeat(80)}\n`));
}

/** commander loads this module, and with it Node's streams and sockets, for a feature that the command does not use. */
function lazyChildProcess() {
  const contents = 'module.exports = new Proxy({}, { get: (_, name) => require("child_process")[name] });';
  return {
    name: "lazy-child-process",
    setup(plugin) {
      plugin.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
        /commander/.test(importer) ? { path, namespace: "lazy" } : undefined,
      );
      plugin.onLoad({ filter: /./, namespace: "lazy" }, () => ({ contents }));
    },
  };
}

/** Draws a small scene first, so that the functions of an ordinary run are compiled. */
function saveBytecode() {
  const folder = mkdtempSync(join(tmpdir(), "frontmost-build-"));
  const scene = {
    camera: { eye: [0, 0, 5] },
    lights: [{ type: "ambient" }, { type: "directional", direction: [0, 0, -1] }],
    materials: { paint: { diffuse: [1, 0, 0] } },
    objects: [{ mesh: "square.obj", material: "paint" }],
    render: { size: [400, 300], background: "transparent" },
  };
  writeFileSync(join(folder, "square.obj"), "o square\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n");
  writeFileSync(join(folder, "scene.json"), JSON.stringify(scene));
  const program = `const { main, script, cacheFile } = require(${JSON.stringify(join(process.cwd(), "bin/load.js"))});
    main(["scene.json", "--algo", "zbuffer"]).then(() => main(["square.obj"]))
      .then(() => require("node:fs").writeFileSync(cacheFile, script.createCachedData()));`;
  execFileSync(process.execPath, ["-e", program], { cwd: folder, stdio: "inherit" });
  rmSync(folder, { recursive: true });
}
