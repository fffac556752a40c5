// A batch spread over machines through BullMQ. Only paths travel, so every machine must see the files at the same ones.

import { randomUUID } from "node:crypto";
import { resolve } from "node:path";
import type * as BullMq from "bullmq";
import { EXIT, InputError, messageOf } from "../errors.js";
import { type BatchJob, failure, type JobResult } from "./job.js";
import { deliver } from "./local.js";
import { Runner } from "./runner.js";

/** The name changes if the form of a job ever does. */
const QUEUE = "frontmost-1";
/** A worker that is silent for this long has died, and its jobs go to another. */
const LOCK_MS = 10_000;
const CONNECT_MS = 10_000;
const MOST_RETRIES = 3;
const KEPT = { age: 3600 };

export async function runOnQueue(
  url: string,
  jobs: readonly BatchJob[],
  take: (job: BatchJob, result: JobResult) => Promise<void>,
): Promise<void> {
  const { Queue, QueueEvents } = await loadBullMq(url);
  const [queue, events] = [
    new Queue(QUEUE, { connection: { url } }),
    new QueueEvents(QUEUE, { connection: { url }, lastEventId: "0" }),
  ];
  await connect(url, queue, events);
  const batch = randomUUID();
  const waiting = new Map(jobs.map((job, at) => [`${batch}-${at}`, job]));
  const allDone = new Promise<void>((finish, fail) => {
    const settle = (id: string, result: JobResult): void => {
      const job = waiting.get(id);
      if (!job || !waiting.delete(id)) return;
      const isLast = waiting.size === 0;
      take(job, result).then(() => isLast && finish(), fail);
    };
    events.on("completed", ({ jobId, returnvalue }) => settle(jobId, returnvalue as unknown as JobResult));
    events.on("failed", ({ jobId, failedReason }) => settle(jobId, failure(failedReason, EXIT.failure)));
    if (jobs.length === 0) finish();
  });
  const entries = [...waiting].map(([jobId, job]) => ({
    name: "render",
    data: { ...job, input: resolve(job.input), folder: resolve(job.folder) },
    opts: { jobId, removeOnComplete: KEPT, removeOnFail: KEPT },
  }));
  for (let at = 0; at < entries.length; at += 500) await queue.addBulk(entries.slice(at, at + 500));
  await allDone;
  await Promise.all([queue.close(), events.close()]);
}

/** Takes jobs until the function that it returns is called, which lets those under way finish. */
export async function serveQueue(
  url: string,
  threads: number,
  tell: (job: BatchJob, result: JobResult) => Promise<void>,
): Promise<() => Promise<void>> {
  const { Worker } = await loadBullMq(url);
  // Drawing happens on other threads, so this one is always free to renew its locks.
  const idle = Array.from({ length: threads }, () => new Runner());
  const process = async ({ data: job }: BullMq.Job<BatchJob>): Promise<JobResult> => {
    const runner = idle.pop() ?? new Runner();
    const result = deliver(job, await runner.run({ ...job, options: { ...job.options, threads: 1 } }));
    idle.push(runner);
    await tell(job, result);
    return result;
  };
  const timing = { lockDuration: LOCK_MS, stalledInterval: LOCK_MS / 2, maxStalledCount: MOST_RETRIES };
  const worker = new Worker(QUEUE, process, { connection: { url }, concurrency: threads, ...timing });
  await connect(url, worker);
  return async () => {
    await worker.close();
    await Promise.all(idle.map((runner) => runner.close()));
  };
}

async function loadBullMq(url: string): Promise<typeof BullMq> {
  if (!/^rediss?:\/\//.test(url) || !URL.canParse(url))
    throw new InputError("--queue must be an address such as redis://localhost:6379");
  try {
    await import("ioredis");
    return await import("bullmq");
  } catch (cause) {
    throw new Error("--queue needs two more packages: npm install bullmq ioredis", { cause });
  }
}

/** Once connected, the clients reconnect by themselves for as long as it takes. */
async function connect(
  url: string,
  ...clients: (NodeJS.EventEmitter & { waitUntilReady(): Promise<unknown> })[]
): Promise<void> {
  let cause = "no answer";
  for (const client of clients) client.on("error", (error) => (cause = messageOf(error) || (error.code ?? cause)));
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise((_, fail) => (timer = setTimeout(fail, CONNECT_MS)));
  try {
    await Promise.race([Promise.all(clients.map((client) => client.waitUntilReady())), late]);
  } catch {
    // The whole address may hold a password.
    throw new Error(`cannot reach Redis at ${new URL(url).host}: ${cause}`);
  } finally {
    clearTimeout(timer);
  }
}
