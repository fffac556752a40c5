import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { now } from "../host/clock.js";

/** A small young generation frees each job's arrays soon. */
export const JOB_THREAD_LIMITS = { maxYoungGenerationSizeMb: 6 };

const JOBS_BETWEEN_COLLECTIONS = 20;
const LONG_JOB_MS = 200;
const SMALL_HEAP_BYTES = 24 << 20;

let jobs = 0;
let collect: (() => void) | undefined;

/** The engine would let a hundred megabytes of finished jobs' arrays pile up before it collected them. */
export function tidyAfterJob(): void {
  if (++jobs % JOBS_BETWEEN_COLLECTIONS !== 0) return;
  collectGarbage();
}

/**
 * A program that ends just after a long job can hang, as host/engine.ts tells, and a library may leave no flag set. Only a
 * small heap is at risk, and collecting that takes a few milliseconds.
 */
export async function withRoomToExit<Result>(job: () => Promise<Result>): Promise<Result> {
  const start = now();
  const result = await job();
  if (now() - start > LONG_JOB_MS && getHeapStatistics().used_heap_size < SMALL_HEAP_BYTES) collectGarbage();
  return result;
}

export function collectGarbage(): void {
  collect ??= globalThis.gc;
  if (!collect) {
    // The flag is the whole process's, which may be a user's program.
    setFlagsFromString("--expose-gc");
    collect = runInNewContext("globalThis.gc");
    setFlagsFromString("--no-expose-gc");
  }
  collect?.();
}
