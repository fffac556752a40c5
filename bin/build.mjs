// Builds dist/: the WebAssembly kernel, the type declarations, the library, the worker and the command.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const common = { bundle: true, platform: "node", target: "node20", logLevel: "warning" };

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
await buildKernel();
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
await build({
  ...common,
  entryPoints: ["src/index.ts"],
  outdir: "dist",
  format: "esm",
  splitting: true,
  packages: "external",
});
await build({ ...common, entryPoints: ["src/kernel/worker.ts"], outfile: "dist/worker.cjs" });
await buildCommand();

async function buildKernel() {
  const memory = "--importMemory --noExportMemory --sharedMemory --initialMemory 1 --maximumMemory 65536";
  const flags = `-O3 --noAssert --runtime stub --use abort= --enable simd,threads --debug ${memory}`;
  // A decorator on a function is not TypeScript, so the source writes @inline at the end of a doc comment instead.
  const readFile = (name, folder) => {
    const path = join(folder, name);
    return existsSync(path) ? readFileSync(path, "utf8").replace(/@inline(\s*\*\/)/g, "$1 @inline") : null;
  };
  const words = ["src/kernel/assembly/index.ts", "-o", "dist/kernel.wasm", ...flags.split(" ")];
  const { error } = await asc.main(words, { readFile, stdout: process.stdout, stderr: process.stderr });
  if (error) process.exit(1);
}

/** One file with its packages inside, since finding and loading them one by one takes longer than a render. */
async function buildCommand() {
  const { metafile } = await build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    outfile: "dist/cli.cjs",
    mainFields: ["module", "main"],
    metafile: true,
    define: { VERSION: JSON.stringify(version), "import.meta.url": "bundleUrl" },
    banner: { js: '"use strict"; const bundleUrl = require("node:url").pathToFileURL(__filename);' },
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
