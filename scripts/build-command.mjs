// Builds the command. Finding and loading modules one by one takes longer than a render, and every byte that is loaded
// is paid for at every start. So all that a plain picture needs is one file, dist/cli.cjs, with its packages inside and
// its bytecode saved. Each feature behind an import() is a chunk in dist/cli/. bin/load.js puts them together.

import { mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build, transform } from "esbuild";

/** Whoever uses a queue installs these. */
const OUTSIDE = ["bullmq", "ioredis"];
const AS_SCRIPT = { target: "node20", supported: { "dynamic-import": false }, minify: true, legalComments: "none" };

/** Returns the files that went into it. */
export async function buildCommand(common) {
  const { metafile, outputFiles } = await build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    outdir: "dist/cli",
    write: false,
    metafile: true,
    format: "esm",
    splitting: true,
    mainFields: ["module", "main"],
    external: OUTSIDE,
    plugins: [lazyChildProcess(), ownRequire()],
    define: { ...common.define, "import.meta.url": "process.execPath" },
  });
  const chunks = new Map(
    outputFiles.map(({ path, text }) => [
      `./${basename(path)}`,
      { text, ...metafile.outputs[`dist/cli/${basename(path)}`] },
    ]),
  );
  const first = importedBy("./main.js", chunks);
  await joinChunks(common, first, chunks);
  mkdirSync("dist/cli");
  for (const [name, { text }] of chunks) {
    if (first.has(name)) continue;
    const { code } = await transform(text, { ...AS_SCRIPT, platform: "node", format: "cjs" });
    writeFileSync(join("dist/cli", name), `(require, distFolder, module) => { "use strict"; ${asAscii(code)}};`);
  }
  return Object.keys(metafile.inputs);
}

/** A chunk, and all that loading it loads. */
function importedBy(name, chunks) {
  const names = new Set([name]);
  for (const next of names)
    for (const { path, kind, external } of chunks.get(next).imports)
      if (kind === "import-statement" && !external) names.add(`./${basename(path)}`);
  return names;
}

/** The file exports the command's own names, and `joined()`, which gives later chunks the exports of those in it. */
async function joinChunks(common, names, chunks) {
  const exportsOf = (name, at) => chunks.get(name).exports.map((key) => `${key}: chunk${at}.${key}`);
  const contents = `export * from "./main.js";
    ${[...names].map((name, at) => `import * as chunk${at} from "${name}";`).join("\n")}
    export const joined = () => ({ ${[...names].map((name, at) => `"${name}": { ${exportsOf(name, at)} }`)} });`;
  const fromMemory = (plugin) => {
    plugin.onResolve({ filter: /./ }, ({ path }) =>
      names.has(path) ? { path, namespace: "chunk" } : { path, external: true },
    );
    plugin.onLoad({ filter: /./, namespace: "chunk" }, ({ path }) => ({ contents: chunks.get(path).text }));
  };
  const { outputFiles } = await build({
    ...common,
    ...AS_SCRIPT,
    stdin: { contents },
    write: false,
    format: "iife",
    globalName: "command",
    plugins: [{ name: "chunks", setup: fromMemory }],
    banner: { js: '(require, distFolder) => { "use strict";' },
    footer: { js: "return command; };" },
  });
  writeFileSync("dist/cli.cjs", asAscii(outputFiles[0].text));
}

/** bin/load.js reads a byte as a character, which is quicker. esbuild escapes everything but regular expressions. */
function asAscii(code) {
  return code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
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

/** The bundle is given a `require`, and node:module would load the ES module loader to make another. */
function ownRequire() {
  return {
    name: "own-require",
    setup(plugin) {
      plugin.onResolve({ filter: /^node:module$/ }, ({ path }) => ({ path, namespace: "own" }));
      plugin.onLoad({ filter: /./, namespace: "own" }, () => ({
        contents: "export const createRequire = () => require;",
      }));
    },
  };
}
