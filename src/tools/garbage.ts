import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** A small young generation frees each job's arrays soon. */
export const JOB_THREAD_LIMITS = { maxYoungGenerationSizeMb: 6 };

const JOBS_BETWEEN_COLLECTIONS = 20;

let jobs = 0;
let collect: (() => void) | undefined;

/** The engine would let a hundred megabytes of finished jobs' arrays pile up before it collected them. */
export function tidyAfterJob(): void {
  if (++jobs % JOBS_BETWEEN_COLLECTIONS !== 0) return;
  collectGarbage();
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
