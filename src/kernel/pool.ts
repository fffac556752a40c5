// Worker threads over the kernel's shared memory. The main thread always works too and never waits for a worker
// to start, so a worker only ever adds speed. Tasks write to separate memory, so it cannot change a result.

import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { assetUrl } from "../assets.js";
import type { Bindings, Step } from "./exports.js";
import { kernel, rawBindings } from "./kernel.js";
import { cancel, FAILED, type Job, PENDING, runTasks, STATES } from "./tasks.js";

export interface Work {
  readonly steps: readonly Step[];
  readonly threads: number;
  readonly firstTask?: number;
  readonly taskCount: number;
  readonly perThread?: readonly Partial<Bindings>[];
  readonly perTask?: readonly Partial<Bindings>[];
  /** Called on the main thread for each task. For one of its own, that is before it starts another. */
  readonly collect?: (index: number, result: number, isOwn: boolean) => void;
}

/** A worker takes about this long to start, so less work than this does not repay one. */
const WORKER_START_MS = 60;
const MOST_AUTOMATIC_THREADS = 16;

const workers: Worker[] = [];
let expectedMs = 0;

/** Starts the workers for a job of about `costMs`, and returns the number of threads to plan for. */
export function hireThreads(wanted: number | undefined, costMs: number): number {
  // The cost adds up over frames, so a program that renders many small ones gets workers too.
  expectedMs += costMs;
  const threads =
    wanted ?? (expectedMs > WORKER_START_MS ? Math.min(availableParallelism(), MOST_AUTOMATIC_THREADS) : 1);
  while (workers.length < threads - 1) {
    const { module, memory } = kernel();
    const workerData = { module, memory, thread: workers.length + 1 };
    // The host's flags, such as --eval or a loader, are not meant for a worker, and a worker prints nothing.
    const worker = new Worker(assetUrl("worker.cjs"), { workerData, execArgv: [], stdout: true, stderr: true });
    // One that fails in a task says so through the job. One that fails to start just never claims a task.
    worker.on("error", () => {});
    worker.unref();
    workers.push(worker);
  }
  return threads;
}

/** Runs every task of the work, and returns the milliseconds spent in each step, summed over threads. */
export function runParallel(work: Work): number[] {
  const { steps, threads, taskCount } = work;
  const { exports, bound } = kernel();
  const job: Job = {
    steps,
    firstTask: work.firstTask ?? 0,
    taskCount,
    bindings: bound,
    perThread: work.perThread?.map(rawBindings) ?? [],
    perTask: work.perTask?.map(rawBindings) ?? [],
    control: new Int32Array(new SharedArrayBuffer(4 * (STATES + taskCount))),
    times: new Float64Array(new SharedArrayBuffer(8 * threads * steps.length)),
  };
  for (const worker of workers.slice(0, Math.min(threads, taskCount) - 1)) worker.postMessage(job);

  const collected = new Uint8Array(taskCount);
  const collect = (index: number, isOwn: boolean): void => {
    const state = Atomics.load(job.control, STATES + index);
    if (state === FAILED) throw new Error(`a worker thread failed in ${steps.join(" or ")}`);
    if (collected[index] || state === PENDING) return;
    collected[index] = 1;
    work.collect?.(index, state - 1, isOwn);
  };
  let oldest = 0;
  try {
    runTasks(exports, job, 0, (own) => {
      collect(own, true);
      for (let index = oldest; index < own; index++) collect(index, false);
      while (collected[oldest]) oldest++;
    });
  } finally {
    // Even after a failure, no worker may still be writing when the job's memory is freed.
    const started = cancel(job);
    for (let index = oldest; index < started; index++) Atomics.wait(job.control, STATES + index, PENDING);
  }
  for (let index = oldest; index < taskCount; index++) collect(index, false);
  return steps.map((_, step) => job.times.reduce((sum, ms, at) => sum + (at % steps.length === step ? ms : 0), 0));
}
