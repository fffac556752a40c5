// The process belongs to the program that uses the library.
import { expect, it } from "vitest";
import { folderWith, ROOT } from "../helpers.js";
import { spawnSync } from "../processes.js";

/** It uses each part of the library for long, and then prints whether V8's flags are the same, and the full collections. */
const PROGRAM = `
  import { constants, PerformanceObserver } from "node:perf_hooks";
  import { setTimeout as sleep } from "node:timers/promises";
  import { cachedDataVersionTag, setFlagsFromString } from "node:v8";
  import { runInNewContext } from "node:vm";
  const [folder, flag] = process.argv.slice(1);
  setFlagsFromString(flag);
  const flagsNow = () => cachedDataVersionTag() + runInNewContext("typeof gc");
  const before = flagsNow();
  let collections = 0;
  new PerformanceObserver((list) => {
    collections += list.getEntries().filter(({ detail }) => detail.kind === constants.NODE_PERFORMANCE_GC_MAJOR).length;
  }).observe({ type: "gc" });

  const library = await import("frontmost");
  const { assertGolden } = await import("frontmost/testing");
  const renderer = await library.createRenderer({ threads: 1 });
  const slowly = { size: [1200, 1000], samples: 1, onProgress(share) {
    if (share === 1) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
  } };
  for (const drawer of [library, renderer]) {
    const scene = await drawer.createScene({ objects: [{ shape: { type: "torus" } }] });
    await drawer.render(scene, slowly);
    await drawer.renderFile(scene, slowly);
    for (let job = 0; job < 100; job++)
      await assertGolden(await drawer.render(scene, { size: [8, 8] }), folder + "/a.png", { update: true });
  }
  await renderer.close();
  await sleep(50);
  const seen = [flagsNow() === before, collections];

  setFlagsFromString("--expose-gc");
  runInNewContext("gc()");
  while (collections === seen[1]) await sleep(10);
  console.log(...seen);`;

/** Leaves the engine no reason of its own for a full collection. */
const ROOMY = ["--initial-old-space-size=1000", "--no-memory-reducer"];

it.each(["--expose-gc", "--no-expose-gc"])("keeps a program's flags, with %s, and never collects its heap", (flag) => {
  const words = [...ROOMY, "--input-type=module", "-e", PROGRAM, "--", folderWith(), flag];
  const { stdout, stderr } = spawnSync(process.execPath, words, { cwd: ROOT, encoding: "utf8" });
  expect([stdout, stderr]).toEqual(["true 0\n", ""]);
});
