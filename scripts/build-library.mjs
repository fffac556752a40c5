// Builds the library, so that `import`, `require` and an application's bundler all get one and the same copy of it.
//
//   index.js, index.cjs, testing.js, …  ─▶  load.cjs  ─▶  library.cjs
//                                                    └─▶  embedded/*.cjs, each when it is first wanted
//
// A bundler may turn these into either kind of module and move them anywhere. So none of them knows its own path, and
// library.cjs, which has its packages inside, is a function that is handed the `require` for Node's own modules.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { deflateRawSync } from "node:zlib";
import { build } from "esbuild";

/** The files of src/ that serve both `import` and `require`. */
export const ENTRIES = ["index", "testing"];
const WORKER = "worker.cjs";
const JPEG_THREAD = "jpeg-thread.cjs";
/** Threads that need no other file. */
const SMALL_THREADS = {
  [WORKER]: "src/kernel/worker.ts",
  "exit-thread.cjs": "src/host/exit-thread.ts",
  [JPEG_THREAD]: "src/read/jpeg/jpeg-thread.ts",
};
/** Threads that draw by themselves, and so need all the files above. */
const THREADS = { "renderer-thread.cjs": "src/tools/server/thread.ts" };

/** It carries the `wasm` files of dist/. Returns the files that went into it. */
export async function buildLibrary(common, wasm) {
  const options = {
    ...common,
    mainFields: ["module", "main"],
    // Names are kept for stack traces, and lines are short because Node prints the one that threw.
    minifyWhitespace: true,
    lineLimit: 120,
    legalComments: "none",
    // It only ever finds Node's own modules, for which any path serves.
    define: { ...common.define, "import.meta.url": "process.execPath" },
    plugins: [embeddedAssets()],
  };
  for (const [name, source] of Object.entries(SMALL_THREADS))
    await build({ ...common, define: options.define, entryPoints: [source], outfile: `dist/${name}` });
  await embedFiles(options, wasm);
  const loaders = [...ENTRIES, "vitest"].map((name) => `${name}: () => require("./src/${name}.ts")`);
  const { metafile } = await build({
    ...options,
    stdin: { contents: `module.exports = { ${loaders} };`, resolveDir: "." },
    outfile: "dist/library.cjs",
    format: "cjs",
    external: ["vitest"],
    metafile: true,
    // V8 compiles a function in brackets at once, where it would otherwise read through it twice.
    banner: { js: 'module.exports = (function (require, embeddedFile) { "use strict"; const module = {};' },
    footer: { js: "return module.exports; });" },
  });
  await writeEntries(options, wasm);
  return Object.keys(metafile.inputs);
}

function embeddedAssets() {
  const swap = ({ path, resolveDir }) =>
    resolve(resolveDir, path) === resolve("src/host/assets.js") ? { path: resolve("src/host/embedded.ts") } : undefined;
  return { name: "embedded-assets", setup: (plugin) => plugin.onResolve({ filter: /\/assets\.js$/ }, swap) };
}

const moduleOf = (name) => `${basename(name, ".cjs")}.cjs`;
const table = (names, value) => `{\n${names.map((name) => `  "${name}": ${value(moduleOf(name))},\n`).join("")}}`;

/** Makes a module of each file, which exports it as a string. */
async function embedFiles(options, wasm) {
  mkdirSync("dist/embedded");
  const embed = (name, text, before = "") =>
    writeFileSync(`dist/embedded/${moduleOf(name)}`, `module.exports = ${before}${JSON.stringify(text)};\n`);
  for (const name of wasm) embed(name, deflateRawSync(readFileSync(`dist/${name}`)).toString("base64"));
  for (const name of Object.keys(SMALL_THREADS)) embed(name, readFileSync(`dist/${name}`, "utf8"));

  // A thread's script is put together as it starts, so that the package has each of those files once.
  const files = table([...wasm, WORKER, JPEG_THREAD], (module) => `require("./${module}")`);
  const prelude = `'"use strict"; const embeddedFile = ((files) => (name) => files[name])(' + JSON.stringify(${files}) + ");" + `;
  for (const [name, source] of Object.entries(THREADS)) {
    const { outputFiles } = await build({ ...options, entryPoints: [source], format: "iife", write: false });
    embed(name, outputFiles[0].text, prelude);
    // The tests of the source start it as a file.
    const run = `require("node:vm").compileFunction(require("./embedded/${moduleOf(name)}"), ["require"])(require);\n`;
    writeFileSync(`dist/${name}`, run);
  }
}

async function writeEntries(options, wasm) {
  const names = [...wasm, ...Object.keys({ ...SMALL_THREADS, ...THREADS })];
  writeFileSync(
    "dist/load.cjs",
    `const files = ${table(names, (module) => `() => require("./embedded/${module}")`)};
const peers = {};
let entries;

module.exports = (entry, createRequire, imported) => {
  Object.assign(peers, imported);
  const builtIn = createRequire(process.execPath);
  entries ??= require("./library.cjs")((name) => peers[name] ?? builtIn(name), (name) => files[name]());
  return entries[entry]();
};
`,
  );
  const imports = 'import { createRequire } from "node:module";\nimport load from "./load.cjs";\n';
  for (const entry of ENTRIES) {
    const exported = `{ ${(await exportsOf(entry, options)).join(", ")} }`;
    const loaded = `const ${exported} = load("${entry}", createRequire);\n`;
    const requires = 'const { createRequire } = require("node:module");\nconst load = require("./load.cjs");\n';
    writeFileSync(`dist/${entry}.js`, `${imports}export ${loaded}`);
    writeFileSync(`dist/${entry}.cjs`, `${requires}${loaded}module.exports = ${exported};\n`);
  }
  const vitest = 'import * as vitest from "vitest";\nload("vitest", createRequire, { vitest });\n';
  writeFileSync("dist/vitest.js", imports + vitest);
}

async function exportsOf(entry, { target }) {
  const { metafile } = await build({
    target,
    entryPoints: [`src/${entry}.ts`],
    format: "esm",
    write: false,
    metafile: true,
  });
  return Object.values(metafile.outputs)[0].exports;
}
