// Plays all of the kernel's threads on this one, so that a seed decides what the system's scheduler otherwise would: the
// order of a job's tasks, which thread has each, and how far the workers get while the main thread does something else.
// The pool, the jobs and each thread's records are the real ones. Threads change places only between kernel calls.

import { vi } from "vitest";
import { seeded } from "../fixtures/meshes.mjs";
import { sharedContext } from "../src/kernel/context.js";
import * as tasks from "../src/kernel/tasks.js";

/** Of a larger block, the rest is left as it is. */
const MOST_SOILED_BYTES = 4 << 20;
/** What a seed leaves in each new block, in turn: zeros as in fresh memory, noise, NaN or −1, and plausible numbers. */
const LEFTOVERS = [
  () => Uint8Array.of(0),
  (random) => Uint8Array.from({ length: 61 }, () => 256 * random()),
  () => Uint8Array.of(255),
  (random) => new Uint8Array(Float32Array.from({ length: 61 }, () => 4 * random() - 2).buffer),
];

/**
 * Runs `work`, which must ask for no more than `threads`. Returns its result, and the kernel's functions whose
 * tasks were open to workers.
 */
export async function withScheduler({ seed, threads, kernel = sharedContext().kernel }, work) {
  const scheduler = new Scheduler(kernel.exports, seeded(seed));
  const leftovers = LEFTOVERS[seed % LEFTOVERS.length](seeded(seed));
  const [call, take] = [kernel.call.bind(kernel), kernel.heap.take.bind(kernel.heap)];
  const spies = [
    vi.spyOn(kernel.workers, "threads", "get").mockReturnValue(threads),
    vi
      .spyOn(kernel.workers, "post")
      .mockImplementation((job, takers) => scheduler.post(job, Math.min(takers, threads))),
    vi.spyOn(tasks, "runTasks").mockImplementation((_, job, __, afterEach) => scheduler.finish(job, afterEach)),
    vi.spyOn(tasks, "cancel").mockImplementation((job) => scheduler.cancel(job)),
    vi.spyOn(kernel, "call").mockImplementation((...values) => {
      scheduler.interrupt();
      return call(...values);
    }),
    // What a new block holds depends on which thread last did what there, so nothing may read it.
    vi.spyOn(kernel.heap, "take").mockImplementation((size) => {
      const start = take(size);
      Buffer.from(kernel.heap.view.buffer, start, Math.min(size, MOST_SOILED_BYTES)).fill(leftovers);
      return start;
    }),
  ];
  try {
    return { result: await work(), shared: scheduler.shared };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

class Scheduler {
  shared = new Set();
  /** For each job with tasks still to start: those, in the order that they will be, and how many threads may take them. */
  #queues = new Map();
  /** The workers that are part of the way through a task. */
  #busy = new Set();
  #exports;
  #random;

  constructor(exports, random) {
    this.#random = random;
    const callAndYield = (name, values) => {
      const result = exports[name](...values);
      this.interrupt();
      return result;
    };
    this.#exports = new Proxy(
      {},
      {
        get:
          (_, name) =>
          (...values) =>
            callAndYield(name, values),
      },
    );
  }

  /** The workers do none, some or all of the tasks before the main thread goes on. */
  post(job, takers) {
    const waiting = Array.from({ length: job.taskCount }, (_, index) => [index, this.#random()])
      .sort((a, b) => a[1] - b[1])
      .map(([index]) => index);
    // Tasks are taken from the end. One thread takes them in order, and several never do.
    if (takers < 2) waiting.sort((a, b) => b - a);
    else if (waiting.at(-1) === 0) waiting.reverse();
    if (takers > 1) for (const { name } of job.steps) this.shared.add(name);
    this.#queues.set(job, { waiting, takers });
    const early = [0, this.#below(job.taskCount), job.taskCount][this.#below(3)];
    while (job.taskCount - waiting.length < early && this.#startOnWorker(job));
  }

  /** The main thread joins in until no task is left. */
  finish(job, afterEach) {
    const { waiting = [], takers } = this.#queues.get(job) ?? {};
    while (waiting.length > 0) {
      if (this.#below(takers) > 0 && this.#startOnWorker(job)) continue;
      const index = waiting.pop();
      tasks.runTask(this.#exports, job, 0, index);
      afterEach?.(index);
    }
  }

  /** Returns how many tasks there are to wait for. */
  cancel(job) {
    this.#queues.delete(job);
    return 0;
  }

  /** Between kernel calls, and so between two steps of a task, an idle worker may do a task of any job. */
  interrupt() {
    for (const job of this.#queues.keys()) if (this.#random() < 0.3) this.#startOnWorker(job);
  }

  /** Returns whether there was both a task and an idle worker. */
  #startOnWorker(job) {
    const { waiting, takers } = this.#queues.get(job);
    const idle = Array.from({ length: takers - 1 }, (_, at) => at + 1).filter((thread) => !this.#busy.has(thread));
    if (waiting.length === 0 || idle.length === 0) return false;
    const [thread, index] = [idle[this.#below(idle.length)], waiting.pop()];
    this.#busy.add(thread);
    tasks.runTask(this.#exports, job, thread, index);
    this.#busy.delete(thread);
    return true;
  }

  #below(count) {
    return Math.floor(this.#random() * count);
  }
}
