// Compiles the kernel and derives its TypeScript side. Its loops are what the index.kernel.ts files in src/ export.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { globSync } from "tinyglobby";
import { invertLoops } from "./kernel-loops.mjs";
import { EMBEDDED, writeRecords } from "./kernel-records.mjs";

const MEMORY = "--importMemory --noExportMemory --sharedMemory --initialMemory 1 --maximumMemory 65536";
const FLAGS = `--noAssert --disableWarning 112 --runtime stub --use abort= --enable simd,threads --debug ${MEMORY}`;

/** Returns the names of its files. */
export async function buildKernel() {
  const readFile = (name, folder) => {
    const path = join(folder, name);
    return existsSync(path) ? expand(readFileSync(path, "utf8")) : null;
  };
  let program;
  const transform = {
    afterParse: ({ sources }) => invertLoops(sources),
    afterInitialize(initialised) {
      program = initialised;
    },
    afterCompile(module) {
      writeRecords(program);
      optimise(module);
    },
  };
  const words = [...globSync("src/**/index.kernel.ts").sort(), "-o", "dist/kernel.wasm", ...FLAGS.split(" ")];
  const { error } = await asc.main(words, {
    readFile,
    transforms: [transform],
    stdout: process.stdout,
    stderr: process.stderr,
  });
  if (error) throw error;
  return ["kernel.wasm"];
}

/**
 * Two things are written so that the source stays TypeScript. A function's @inline is at the end of its doc comment.
 * A field of an embedded type becomes that type's fields and a getter, since AssemblyScript has only references.
 */
function expand(source) {
  const embed = (body, owner) =>
    body.replace(/^ {2}(\w+): (\w+);$/gm, (line, name, type) => {
      if (!Object.hasOwn(EMBEDDED, type)) return line;
      const fields = EMBEDDED[type].map(([part, partType]) => `${name}$${part}: ${partType};`).join(" ");
      const address = `changetype<usize>(this) + offsetof<${owner}>("${name}$${EMBEDDED[type][0][0]}")`;
      return `  ${fields} @inline get ${name}(): ${type} { return changetype<${type}>(${address}); }`;
    });
  return source.replace(/@inline(\s*\*\/)/g, "$1 @inline").replace(/class (\w+)[^{\n]*\{\n[\s\S]*?\n\}/g, embed);
}

/**
 * The engine optimises a function once it is hot, but not a call that is under way. A loop that is inlined into a
 * long-running caller would stay slow for longer, so this leaves inlining to the source, which asc's -O3 does not.
 */
function optimise(module) {
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setDebugInfo(true);
  binaryen.setLowMemoryUnused(true);
  binaryen.setOneCallerInlineMaxSize(0);
  module.optimize();
  module.optimize();
}
