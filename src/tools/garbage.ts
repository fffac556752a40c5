// Collecting garbage on a thread of our own: the command's, a batch's or a renderer's. Never call this on a thread that
// belongs to the library's caller.

import type { Session } from "node:inspector";

/** A small young generation frees each job's arrays soon. */
export const JOB_THREAD_LIMITS = { maxYoungGenerationSizeMb: 6 };

const JOBS_BETWEEN_COLLECTIONS = 40;

let jobs = 0;
let session: Promise<Session> | undefined;

/** The engine would let a hundred megabytes of finished jobs' arrays pile up before it collected them. */
export function tidyAfterJob(): void {
  if (++jobs % JOBS_BETWEEN_COLLECTIONS === 0) collectGarbage();
}

/**
 * Asks for a collection of this thread's heap. The inspector needs no flag of V8, which would be the whole process's, and
 * a session within a thread opens no port. Where Node lacks or forbids it, the engine collects in its own time.
 */
export function collectGarbage(): void {
  session ??= connect();
  session.then((connected) => connected.post("HeapProfiler.collectGarbage")).catch(() => {});
}

async function connect(): Promise<Session> {
  const opened = new (await import("node:inspector")).Session();
  opened.connect();
  return opened;
}
