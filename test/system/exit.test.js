import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { box, objText } from "../../fixtures/meshes.mjs";
import { COMMAND, folderWith, ROOT } from "../helpers.js";
import { spawnSync } from "../processes.js";

/** Just before the exit it fills the heap's pages, takes much memory outside it, and starts a compile that must allocate. */
const COMPILES_AT_EXIT = `
  const { getHeapSpaceStatistics } = require("node:v8");
  const oldBytes = () => getHeapSpaceStatistics().find((space) => space.space_name === "old_space").space_size;
  const sums = Array.from({ length: 2500 }, (_, k) => "list[" + k + "] = word + '" + k + "';").join("");
  const hot = new Function("list", "const word = 'letter';" + sums);
  const warm = new Function("hot", "%PrepareFunctionForOptimization(hot); hot([]); hot([]);");
  const compile = new Function("hot", "%OptimizeFunctionOnNextCall(hot, 'concurrent'); hot([]);");
  const { exit } = process;
  process.exit = (code) => {
    warm(hot);
    gc();
    const keys = {};
    for (let before = oldBytes(), k = 0; oldBytes() === before; ) for (let n = 0; n < 100; n++) keys["a key " + k++];
    globalThis.outside = Buffer.alloc(40 << 20);
    compile(hot);
    exit(code);
  };`;
const FLAGS = "--expose-gc --allow-natives-syntax --no-concurrent-sweeping --concurrent-recompilation-delay=200";

it("ends though a compile in the background is short of heap", () => {
  const folder = folderWith({ "a.obj": objText(box([0, 0, 0], [1, 1, 1])), "late.cjs": COMPILES_AT_EXIT });
  const words = [...FLAGS.split(" "), "-r", join(folder, "late.cjs"), COMMAND, "a.obj", "--size", "300x300"];
  for (let attempt = 0; attempt < 3; attempt++) {
    const { status, stderr } = spawnSync(process.execPath, words, {
      cwd: folder,
      timeout: 20_000,
      killSignal: "SIGKILL",
    });
    expect([status, String(stderr)]).toEqual([0, ""]);
  }
});

it("collects a small heap after the library's long job, and after no other", () => {
  const program = `
    import { loadScene, render } from ${JSON.stringify(pathToFileURL(join(ROOT, "dist/index.js")))};
    let [count, clock] = [0, 0];
    globalThis.gc = () => count++;
    process.uptime = () => clock / 1000;
    const scene = await loadScene("a.obj");
    const taking = (ms) => render(scene, { size: [8, 8], onProgress: (share) => share === 1 && (clock += ms) }).then(() => count);
    const counts = [await taking(10), await taking(1000)];
    globalThis.large = new Array(5e6).fill(0.5);
    console.log(...counts, await taking(1000));`;
  const cwd = folderWith({ "a.obj": objText(box([0, 0, 0], [1, 1, 1])) });
  expect(String(spawnSync(process.execPath, ["--input-type=module", "-e", program], { cwd }).stdout)).toBe("0 1 1\n");
});
