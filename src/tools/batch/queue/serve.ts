// A worker's side of the queue.

import { setTimeout as sleep } from "node:timers/promises";
import type * as BullMq from "bullmq";
import { divideRoom } from "../../../host/address-space.js";
import { EXIT } from "../../../util/errors.js";
import { buildId } from "../build-id.js";
import { type BatchJob, failure, type JobResult } from "../job.js";
import { deliver } from "../local.js";
import { Runner } from "../runner.js";
import {
  type Audience,
  answerRoll,
  connect,
  HEARTBEAT_MS,
  hasOldWorkers,
  OLD_QUEUE,
  queueName,
  within,
} from "./redis.js";

/** A worker that is silent for this long has died, and its jobs go to another. */
const LOCK_MS = 10_000;
const MOST_RETRIES = 3;
const ANSWER_MS = 5000;

/** Takes jobs until the function that it returns is called, which lets those under way finish. */
export async function serveQueue(url: string, wanted: number, audience: Audience): Promise<() => Promise<void>> {
  const { bullMq, connection, redis, host, ready } = await connect(url);
  const { threads, bytesEach } = divideRoom(wanted);
  // Drawing happens on other threads, so this one is always free to renew its locks.
  const idle = Array.from({ length: threads }, () => new Runner(bytesEach));
  const underWay = new Set<Promise<JobResult>>();
  const perform = async (job: BatchJob): Promise<JobResult> => {
    const runner = idle.pop() ?? new Runner(bytesEach);
    const result = deliver(job, await runner.run({ ...job, options: { ...job.options, threads: 1 } }));
    idle.push(runner);
    await audience.take(job, result);
    return result;
  };
  const process = ({ data }: BullMq.Job<BatchJob>): Promise<JobResult> => {
    const work = perform(data).finally(() => underWay.delete(work));
    underWay.add(work);
    return work;
  };
  const timing = { lockDuration: LOCK_MS, stalledInterval: LOCK_MS / 2, maxStalledCount: MOST_RETRIES };
  const worker = await ready(new bullMq.Worker(queueName(), process, { connection, concurrency: threads, ...timing }));
  const oldQueue = await ready(new bullMq.Queue(OLD_QUEUE, { connection }));
  const refuser = await ready(new bullMq.Worker(OLD_QUEUE, null, { connection, name: "refuser" }));
  await answerRoll(redis);

  // A batch of version 0.1 would wait for ever if only later workers were there, so they fail its jobs.
  const refuseOldJobs = async (): Promise<void> => {
    if ((await oldQueue.getWaitingCount()) === 0 || (await hasOldWorkers(oldQueue))) return;
    const refusal = failure(`a worker of version ${buildId()} refuses a job from version 0.1`, EXIT.failure);
    const next = (): Promise<BullMq.Job | undefined> => refuser.getNextJob("refusal", { block: false });
    for (let job = await next(); job; job = await next()) {
      await job.moveToCompleted(refusal, "refusal", false);
      await audience.take(job.data, refusal);
    }
  };
  let isServing = true;
  void (async () => {
    for (let wasThere = true; isServing; await sleep(HEARTBEAT_MS)) {
      const isThere = Boolean(
        await within(
          ANSWER_MS,
          answerRoll(redis).then(() => true),
        ),
      );
      if (isThere !== wasThere) await audience.note(isThere ? "Redis is back" : `lost Redis at ${host}; trying again`);
      if (isThere) await within(HEARTBEAT_MS, refuseOldJobs());
      wasThere = isThere;
    }
  })();

  return async () => {
    isServing = false;
    // Closing waits for Redis, which may be away.
    const closed = worker.close();
    await Promise.allSettled(underWay);
    await within(ANSWER_MS, closed);
    await Promise.all(idle.map((runner) => runner.close()));
  };
}
