// A worker's side of the queue.

import { setTimeout as sleep } from "node:timers/promises";
import type * as BullMq from "bullmq";
import { divideRoom } from "../../../host/address-space.js";
import { exitCodeOf, messageOf } from "../../../util/errors.js";
import { failure, type JobResult } from "../job.js";
import { deliver } from "../local.js";
import { Runner } from "../runner.js";
import { jobFrom } from "./message.js";
import { type Audience, answerRoll, connect, HEARTBEAT_MS, queueName, succeedsWithin, within } from "./redis.js";
import { WorkerRoot } from "./worker-root.js";

export interface WorkerSettings {
  /** How many jobs to do at once. */
  readonly threads: number;
  /** The folder that holds every file that a job may read or write. */
  readonly root: string;
}

/** A worker that is silent for this long has died, and its jobs go to another. */
const LOCK_MS = 10_000;
const MOST_RETRIES = 3;
const ANSWER_MS = 5000;

/** Takes jobs until the function that it returns is called, which lets those under way finish. They are told by name. */
export async function serveQueue(
  url: string,
  settings: WorkerSettings,
  audience: Audience<string>,
): Promise<() => Promise<void>> {
  const root = new WorkerRoot(settings.root);
  const { bullMq, connection, redis, host, ready, disconnect } = await connect(url);
  const { threads, bytesEach } = divideRoom(settings.threads);
  // Drawing happens on other threads, so this one is always free to renew its locks.
  const idle = Array.from({ length: threads }, () => new Runner(bytesEach));
  const underWay = new Set<Promise<JobResult>>();
  const perform = async (message: unknown): Promise<JobResult> => {
    const job = root.confine(jobFrom(message));
    const runner = idle.pop() ?? new Runner(bytesEach);
    const product = await runner.run({ ...job, options: { ...job.options, threads: 1 } });
    idle.push(runner);
    // Drawing can take long, and links may have changed meanwhile.
    root.checkOutputs(job);
    return deliver(job, product);
  };
  const answer = async ({ id, data }: BullMq.Job): Promise<JobResult> => {
    const result = await perform(data).catch((error) => failure(messageOf(error), exitCodeOf(error)));
    await audience.take(typeof data?.name === "string" ? data.name : `job ${id}`, result);
    return result;
  };
  const process = (entry: BullMq.Job): Promise<JobResult> => {
    const work = answer(entry).finally(() => underWay.delete(work));
    underWay.add(work);
    return work;
  };
  const timing = { lockDuration: LOCK_MS, stalledInterval: LOCK_MS / 2, maxStalledCount: MOST_RETRIES };
  const worker = await ready(new bullMq.Worker(queueName(), process, { connection, concurrency: threads, ...timing }));
  await answerRoll(redis);

  let isServing = true;
  void (async () => {
    for (let wasThere = true; isServing; await sleep(HEARTBEAT_MS)) {
      const isThere = await succeedsWithin(ANSWER_MS, answerRoll(redis));
      if (isThere !== wasThere) await audience.note(isThere ? "Redis is back" : `lost Redis at ${host}; trying again`);
      wasThere = isThere;
    }
  })();

  return async () => {
    isServing = false;
    // Closing waits for Redis, which may be away.
    const closed = worker.close();
    await Promise.allSettled(underWay);
    await within(ANSWER_MS, closed);
    disconnect();
    await Promise.all(idle.map((runner) => runner.close()));
  };
}
