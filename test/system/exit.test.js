import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { box, objText } from "../../fixtures/meshes.mjs";
import { COMMAND, folderWith, ROOT } from "../helpers.js";
import { spawnSync } from "../processes.js";

/**
 * Defines `crowdHeap`, which leaves the heap small with much memory outside it, and `compile`, which then starts a compile
 * that must allocate. With no remedy, Node 20 never ends after the two.
 */
const STAGING = `
  const sums = Array.from({ length: 2500 }, (_, k) => "sum = word + '" + k + "';").join("");
  const hot = new Function("sum", "const word = '" + "ω".repeat(90) + "';" + sums);
  const warm = new Function("hot", "%PrepareFunctionForOptimization(hot); hot(); hot();");
  const compile = new Function("hot", "%OptimizeFunctionOnNextCall(hot, 'concurrent'); hot();").bind(null, hot);
  function crowdHeap() {
    warm(hot);
    gc();
    gc();
    globalThis.outside = Buffer.alloc(40 << 20);
  }`;
const FLAGS = "--expose-gc --allow-natives-syntax --no-concurrent-sweeping --concurrent-recompilation-delay=200";

function expectToEnd(words, files) {
  const cwd = folderWith({ "a.obj": objText(box([0, 0, 0], [1, 1, 1])), ...files });
  for (let attempt = 0; attempt < 2; attempt++) {
    const { status, stderr } = spawnSync(process.execPath, [...FLAGS.split(" "), ...words], { cwd, timeout: 40_000 });
    expect([status, String(stderr)]).toEqual([0, ""]);
  }
}

describe("with a compile in the background that is short of heap", () => {
  it("the command ends", () => {
    const late = `${STAGING}
      const { exit } = process;
      process.exit = (code) => {
        crowdHeap();
        compile();
        exit(code);
      };`;
    expectToEnd(["-r", "./late.cjs", COMMAND, "a.obj", "--size", "300x300"], { "late.cjs": late });
  });

  it.each([
    ["by itself", "render", ""],
    ["with process.exit", "renderFile", "process.exit(0);"],
  ])("a program that has drawn ends %s", (_, call, ending) => {
    const program = `import * as library from ${JSON.stringify(pathToFileURL(join(ROOT, "dist/index.js")))};
      ${STAGING}
      const onProgress = (share) => share === 1 && crowdHeap();
      await library.${call}(await library.loadScene("a.obj"), { size: [8, 8], threads: 1, onProgress });
      compile();
      ${ending}`;
    expectToEnd(["app.mjs"], { "app.mjs": program });
  });
});
