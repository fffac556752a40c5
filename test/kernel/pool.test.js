import { describe, expect, it } from "vitest";
import { withScratch } from "../../src/kernel/arena.js";
import { Kernel } from "../../src/kernel/kernel.js";
import { RUN } from "../../src/kernel/ranges.js";
import { Adjacency } from "../../src/kernel/records.js";
import { withScheduler } from "../scheduler.js";

const COUNT = 9 * RUN + 5;
const RANGE = [3, COUNT];

/** Every edge has one triangle, so a pass lists them all as odd, each in its own place. */
async function share(threads, meanwhile) {
  const kernel = new Kernel();
  await kernel.workers.notes(3, kernel.workers.start(3, 0));
  return withScratch(kernel, (arena) => {
    const mesh = arena.record(Adjacency, { uses: arena.allocate(Int32Array, COUNT).fill(1) });
    const edges = arena.allocate(Int32Array, COUNT + 1).fill(-1);
    const pass = { name: "listOddEdges", values: [mesh, 0, edges], range: RANGE };
    const counts = kernel.pool.share(pass, threads, () => meanwhile?.(edges));
    return { counts, edges: [...edges], byWorkers: kernel.pool.tasksDoneByWorkers };
  });
}

describe("a pass that is shared", () => {
  const whole = {
    counts: [...new Array(9).fill(RUN), 2],
    edges: Array.from({ length: COUNT + 1 }, (_, at) => (at >= RANGE[0] && at < RANGE[1] ? at : -1)),
  };

  it("goes over its range once, and leaves the workers alone if it is given one thread", async () => {
    expect(await share(1)).toEqual({ ...whole, byWorkers: 0 });
  });

  it("is done by the workers while this thread does something else", async () => {
    const waitForLastRun = (edges) => {
      while (Atomics.load(edges, COUNT - 1) < 0) Atomics.wait(edges, COUNT - 1, -1, 1);
    };
    expect(await share(3, waitForLastRun)).toEqual({ ...whole, byWorkers: 10 });
  });

  it("passes on a failure of that other work", async () => {
    const fail = () => {
      throw new Error("no room");
    };
    await expect(share(3, fail)).rejects.toThrow("no room");
  });
});

describe("the tests' scheduler", () => {
  const kernel = new Kernel();
  const upTo = (count) => Array.from({ length: count }, (_, at) => at);

  /** The arguments of each call that `work` makes the pool give to a function named "note". */
  async function calls(seed, threads, work) {
    const log = [];
    kernel.exports.note = (...values) => void log.push(values);
    await withScheduler({ seed, threads, kernel }, () => work(log));
    return log;
  }
  const run = (seed, threads, taskCount) =>
    calls(seed, threads, () =>
      kernel.pool.run({ steps: [{ name: "note", records: upTo(threads) }], threads, taskCount }),
    );

  it("does each task once, with every thread's record, in an order that the seed decides", async () => {
    const log = await run(1, 5, 60);
    expect(log.map(([, task]) => task).sort((a, b) => a - b)).toEqual(upTo(60));
    expect(new Set(log.map(([record]) => record))).toEqual(new Set(upTo(5)));
    expect(await run(1, 5, 60)).toEqual(log);
    expect(await run(2, 5, 60)).not.toEqual(log);
  });

  it("keeps tasks in order on one thread, and never on more", async () => {
    const order = async (seed, threads) => (await run(seed, threads, 2)).map(([, task]) => task).join();
    for (const seed of upTo(20)) expect([await order(seed, 1), await order(seed, 2)]).toEqual(["0,1", "1,0"]);
  });

  it("puts the main thread's other work before a pass, amid it and after it", async () => {
    const places = new Set();
    const pass = { name: "note", values: [], range: [0, 4 * RUN] };
    for (const seed of upTo(60))
      await calls(seed, 3, (log) => kernel.pool.share(pass, 3, () => places.add(log.length)));
    expect(places).toEqual(new Set(upTo(5)));
  });
});
