// What every thread runs: it claims a job's tasks one at a time from a shared counter.

import { now } from "../host/clock.js";
import { type Range, runOf } from "./ranges.js";

export type Exports = Record<string, (...values: number[]) => number>;

export interface Job {
  /** Each step's function, and the arguments that each thread gives it first. */
  readonly steps: readonly { readonly name: string; readonly values: readonly (readonly number[])[] }[];
  /** A step is then given its task and the result of the step before; or, if there is a range, a run of that. */
  readonly firstTask: number;
  readonly range?: Range;
  readonly taskCount: number;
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

/** @internal */
export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Exports {
  return { ...new WebAssembly.Instance(module, { env: { memory } }).exports } as Exports;
}

export function runTasks(exports: Exports, job: Job, thread: number, afterEach?: (index: number) => void): void {
  for (
    let index = Atomics.add(job.control, NEXT, 1);
    index < job.taskCount;
    index = Atomics.add(job.control, NEXT, 1)
  ) {
    runTask(exports, job, thread, index);
    afterEach?.(index);
  }
}

export function runTask(exports: Exports, job: Job, thread: number, index: number): void {
  const { steps, range, control, times } = job;
  let state = FAILED;
  try {
    let result = 1;
    for (let step = 0; step < steps.length; step++) {
      const { name, values } = steps[step];
      const rest = range ? runOf(range, index) : [job.firstTask + index, result];
      const start = now();
      result = exports[name](...values[thread % values.length], ...rest) ?? 0;
      times[thread * steps.length + step] += now() - start;
    }
    state = result + 1;
  } finally {
    Atomics.store(control, STATES + index, state);
    Atomics.notify(control, STATES + index);
  }
}

/** Stops a job from starting more tasks, and returns how many it has started. */
export function cancel(job: Job): number {
  return Math.min(job.taskCount, Atomics.exchange(job.control, NEXT, job.taskCount));
}
