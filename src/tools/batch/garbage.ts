import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const JOBS_BETWEEN_COLLECTIONS = 20;

let jobs = 0;
let collect: (() => void) | undefined;

/** The engine would let a hundred megabytes of finished jobs' arrays pile up before it collected them. */
export function tidyAfterJob(): void {
  if (++jobs % JOBS_BETWEEN_COLLECTIONS !== 0) return;
  if (!collect) setFlagsFromString("--expose-gc");
  collect ??= runInNewContext("globalThis.gc");
  collect?.();
}
