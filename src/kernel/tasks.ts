// What every thread runs: it claims a job's tasks one at a time from a shared counter.

import { now } from "../host/clock.js";

export type RawBindings = Record<string, number>;
export type Exports = Record<string, ((...values: number[]) => number) & { value: number }>;

export interface Job {
  readonly steps: readonly string[];
  readonly firstTask: number;
  readonly taskCount: number;
  readonly bindings: RawBindings;
  /** Bindings for each thread, and for each task. A thread's own win. */
  readonly perThread: readonly RawBindings[];
  readonly perTask: readonly RawBindings[];
  /** NEXT, then each task's state. Every job has its own, so a worker that comes late finds nothing to do. */
  readonly control: Int32Array;
  /** Milliseconds that each thread spent in each step. */
  readonly times: Float64Array;
}

const NEXT = 0;
export const STATES = 1;
/** A finished task's state is its last step's result plus one. */
export const PENDING = 0;
export const FAILED = -1;

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Exports {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Exports;
}

export function assign(exports: Exports, bindings: RawBindings | undefined): void {
  for (const name in bindings) exports[name].value = bindings[name];
}

export function runTasks(exports: Exports, job: Job, thread: number, afterEach?: (index: number) => void): void {
  const { steps, control, times } = job;
  for (let index = Atomics.add(control, NEXT, 1); index < job.taskCount; index = Atomics.add(control, NEXT, 1)) {
    let state = FAILED;
    try {
      assign(exports, job.perTask[index]);
      assign(exports, job.perThread[thread]);
      let result = 1;
      for (let step = 0; step < steps.length; step++) {
        const start = now();
        result = exports[steps[step]](job.firstTask + index, job.taskCount, result);
        times[thread * steps.length + step] += now() - start;
      }
      state = result + 1;
    } finally {
      Atomics.store(control, STATES + index, state);
      Atomics.notify(control, STATES + index);
    }
    afterEach?.(index);
  }
}

/** Stops a job from starting more tasks, and returns how many it has started. */
export function cancel(job: Job): number {
  return Math.min(job.taskCount, Atomics.exchange(job.control, NEXT, job.taskCount));
}
