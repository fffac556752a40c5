// What a batch and its workers share: BullMQ's queues in Redis. Only paths travel, so every machine must see the files
// at the same ones. Each build of the renderer has a queue of its own, so a worker never draws another build's job.

import type * as BullMq from "bullmq";
import type { Redis } from "ioredis";
import { InputError, messageOf } from "../../../util/errors.js";
import { buildId } from "../build-id.js";
import type { BatchJob, JobResult } from "../job.js";

export interface Audience {
  take(job: BatchJob, result: JobResult): Promise<void>;
  note(text: string): Promise<void>;
}

export interface Link {
  readonly bullMq: typeof BullMq;
  readonly connection: { readonly url: string };
  /** For the roll of workers. It fails a command at once while Redis is away. */
  readonly redis: Redis;
  /** The address without its password. */
  readonly host: string;
  /** Waits for a client's first connection. After that it reconnects by itself. */
  ready<T extends Client>(client: T): Promise<T>;
}

type Client = NodeJS.EventEmitter & { waitUntilReady(): Promise<unknown> };

/** Version 0.1 has one queue for all its builds, and its workers are not on the roll. */
export const OLD_QUEUE = "frontmost-1";
export const HEARTBEAT_MS = 1000;

/** A sorted set of builds, each with the time at which one of its workers was last heard from. */
const ROLL = "frontmost:workers";
const SILENCE_SECONDS = 5;
const CONNECT_MS = 10_000;

export function queueName(): string {
  return `frontmost-${buildId()}`;
}

export async function connect(url: string): Promise<Link> {
  if (!/^rediss?:\/\//.test(url) || !URL.canParse(url))
    throw new InputError(
      "the queue's address must be such as redis://localhost:6379, with any password percent-encoded",
    );
  const [{ Redis: Connection }, bullMq] = await Promise.all([import("ioredis"), import("bullmq")]).catch((cause) => {
    throw new Error("--queue needs two more packages: npm install bullmq ioredis", { cause });
  });
  // An unencoded slash, ? or # in a password would pass some of it off as the host.
  const { host, pathname, search, hash } = new URL(url);
  if ((pathname + search + hash).includes("@") && !search.includes("password="))
    throw new InputError("the password in the queue's address must be percent-encoded");

  const ready = async <T extends NodeJS.EventEmitter>(client: T, wait: () => Promise<unknown>): Promise<T> => {
    let cause = "no answer";
    client.on("error", (error) => (cause = messageOf(error) || (error.code ?? cause)));
    if (
      !(await within(
        CONNECT_MS,
        wait().then(() => true),
      ))
    )
      throw new Error(`cannot reach Redis at ${host}: ${cause}`);
    return client;
  };
  const redis = new Connection(url, { enableOfflineQueue: false, maxRetriesPerRequest: 0 });
  await ready(redis, () => new Promise((go) => redis.once("ready", go)));
  return { bullMq, connection: { url }, redis, host, ready: (client) => ready(client, () => client.waitUntilReady()) };
}

/** By Redis's clock, since the machines' own may disagree. */
export async function answerRoll(redis: Redis): Promise<void> {
  const [seconds] = await redis.time();
  await redis.zadd(ROLL, seconds, buildId());
  await redis.expire(ROLL, 60);
}

export async function buildsAtWork(redis: Redis): Promise<string[]> {
  const [seconds] = await redis.time();
  return redis.zrangebyscore(ROLL, Number(seconds) - SILENCE_SECONDS, "+inf");
}

/** Workers of version 0.1 have no name. Some hosted services do not list their clients, and so show none. */
export async function hasOldWorkers(oldQueue: BullMq.Queue): Promise<boolean> {
  const workers = await within(CONNECT_MS, oldQueue.getWorkers());
  return workers?.some(({ rawname }) => rawname && !rawname.includes(":w:")) ?? false;
}

/** What a promise gives, or undefined if it fails or is late. */
export async function within<T>(milliseconds: number, promise: Promise<T>): Promise<T | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<undefined>((go) => (timer = setTimeout(() => go(undefined), milliseconds)));
  try {
    return await Promise.race([promise.catch(() => undefined), late]);
  } finally {
    clearTimeout(timer);
  }
}
