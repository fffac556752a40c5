// Worker threads over the kernel's shared memory. The main thread always works too and never waits for a worker
// to start, so a worker only ever adds speed. Tasks write to separate memory, so it cannot change a result.

import type { Bindings, Step } from "./exports.js";
import { kernel, rawBindings } from "./kernel.js";
import { cancel, FAILED, type Job, PENDING, type RawBindings, runTasks, STATES } from "./tasks.js";
import { workersOf } from "./workers.js";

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

const MAP_BYTES = 1 << 20;

let workerTasks = 0;

/** How many tasks workers have done so far. */
export function tasksDoneByWorkers(): number {
  return workerTasks;
}

/**
 * Has idle workers map some of the heap that the main thread is about to fill. On a virtual machine the first touch
 * of a page can cost ten times as much as filling it.
 */
export function mapAhead({ byteOffset, byteLength }: ArrayBufferView, threads: number): void {
  const taskCount = Math.floor(byteLength / MAP_BYTES);
  if (threads === 1 || taskCount === 0) return;
  post({ steps: ["touchPages"], threads, taskCount: taskCount + 1 }, { touchFrom: byteOffset, touchBytes: byteLength });
}

/** Runs every task of the work, and returns the milliseconds spent in each step, summed over threads. */
export function runParallel(work: Work): number[] {
  const { steps, taskCount } = work;
  const { exports, bound } = kernel();
  const job = post(work, bound);
  const collected = new Uint8Array(taskCount);
  const collect = (index: number, isOwn: boolean): void => {
    const state = Atomics.load(job.control, STATES + index);
    if (state === FAILED) throw new Error(`a worker thread failed in ${steps.join(" or ")}`);
    if (collected[index] || state === PENDING) return;
    collected[index] = 1;
    if (!isOwn) workerTasks++;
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

function post(work: Work, bindings: RawBindings): Job {
  const { steps, threads, taskCount } = work;
  const job: Job = {
    steps,
    firstTask: work.firstTask ?? 0,
    taskCount,
    bindings,
    perThread: work.perThread?.map(rawBindings) ?? [],
    perTask: work.perTask?.map(rawBindings) ?? [],
    control: new Int32Array(new SharedArrayBuffer(4 * (STATES + taskCount))),
    times: new Float64Array(new SharedArrayBuffer(8 * threads * steps.length)),
  };
  for (const worker of workersOf(Math.min(threads, taskCount))) worker.postMessage(job);
  return job;
}
