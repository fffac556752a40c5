// Runs a batch on this machine's threads.

import { availableParallelism } from "node:os";
import { join } from "node:path";
import { divideRoom, isCapped } from "../../host/address-space.js";
import { writeWhole } from "../../host/write-file.js";
import { EXIT, messageOf } from "../../util/errors.js";
import { tidyAfterJob } from "../garbage.js";
import { type BatchJob, failure, type JobResult, type Product } from "./job.js";
import { receiptPath } from "./receipts.js";
import { Runner } from "./runner.js";

export async function runLocally(
  jobs: readonly BatchJob[],
  take: (job: BatchJob, product: Product) => Promise<void>,
  threads = availableParallelism(),
  createRunner = (room: number): Runner => new Runner(room),
): Promise<void> {
  // A thread keeps to one input while it can, so that the input is read once. Last in each list is next.
  const byInput = new Map<string, BatchJob[]>();
  for (const job of jobs) byInput.get(job.input)?.push(job) ?? byInput.set(job.input, [job]);
  const unclaimed = [...byInput.values()].map((group) => group.reverse()).reverse();
  const room = divideRoom(Math.min(threads, jobs.length));
  const queues: BatchJob[][] = Array.from({ length: room.threads }, () => []);
  const threadsEach = isCapped() ? 1 : Math.floor(threads / queues.length);

  const work = async (thread: number): Promise<void> => {
    const runner = createRunner(room.bytesEach);
    try {
      for (;;) {
        if (queues[thread].length === 0)
          queues[thread] = unclaimed.pop() ?? queues.reduce((a, b) => (b.length > a.length ? b : a));
        const job = queues[thread].pop();
        if (!job) return;
        await take(job, await runner.run({ ...job, options: { ...job.options, threads: threadsEach } }));
        tidyAfterJob();
      }
    } finally {
      await runner.close();
    }
  };
  await Promise.all(queues.map((_, thread) => work(thread)));
}

/** Writes a job's file, and only then its receipt. */
export function deliver(job: BatchJob, { bytes, receipt, missing: _, ...result }: Product): JobResult {
  try {
    if (bytes) writeWhole(join(job.folder, job.name), bytes);
    if (receipt) writeWhole(receiptPath(job), receipt);
    return result;
  } catch (error) {
    return failure(messageOf(error), EXIT.failure, result.milliseconds, result);
  }
}
