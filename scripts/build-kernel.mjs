// Compiles the kernel and derives its TypeScript side. Its loops are what the index.kernel.ts files in src/ export.

import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { globSync } from "tinyglobby";
import { writeRecords } from "./kernel-records.mjs";
import { completeSyntax } from "./kernel-syntax.mjs";
import { writeMaterialModels } from "./material-models.mjs";

const MEMORY = "--importMemory --noExportMemory --sharedMemory --initialMemory 1 --maximumMemory 65536";
const FLAGS = `--noAssert --disableWarning 112 --runtime stub --use abort= --enable simd,threads --debug ${MEMORY}`;

export async function buildKernel() {
  writeMaterialModels();
  let program;
  const transform = {
    afterParse: completeSyntax,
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
    transforms: [transform],
    stdout: process.stdout,
    stderr: process.stderr,
  });
  if (error) throw error;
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
