// What a batch and its workers share: BullMQ's queues in Redis. Only paths travel, so every machine must see the files
// at the same ones. Each build of the renderer has a queue of its own, so a worker never draws another build's job.

import type * as BullMq from "bullmq";
import type { Cluster, ClusterOptions, Redis } from "ioredis";
import { InputError, messageOf } from "../../../util/errors.js";
import { buildId } from "../build-id.js";
import type { JobResult } from "../job.js";

export interface Audience<Job> {
  take(job: Job, result: JobResult): Promise<void>;
  note(text: string): Promise<void>;
}

export interface Link {
  readonly bullMq: typeof BullMq;
  readonly connection: { readonly url: string } | Cluster;
  /** For the roll of workers. It fails a command at once while Redis is away. */
  readonly redis: Redis | Cluster;
  /** The address without its password. */
  readonly host: string;
  /** Waits for a client's first connection. After that it reconnects by itself. */
  ready<T extends Client>(client: T): Promise<T>;
  /** Ends the connections that are not a client's own. */
  disconnect(): void;
}

type Client = NodeJS.EventEmitter & { waitUntilReady(): Promise<unknown> };

export const HEARTBEAT_MS = 1000;

/** A sorted set of builds, each with the time at which one of its workers was last heard from. */
const ROLL = "frontmost:workers";
const SILENCE_SECONDS = 5;
const CONNECT_MS = 10_000;

/** The braces are a hash tag: a cluster keeps all the keys that have it on one node, as BullMQ's scripts require. */
export function queueName(): string {
  return `frontmost-{${buildId()}}`;
}

export async function connect(url: string): Promise<Link> {
  if (!/^rediss?:\/\//.test(url) || !URL.canParse(url))
    throw new InputError(
      "the queue's address must be such as redis://localhost:6379, with any password percent-encoded",
    );
  const [ioredis, bullMq] = await Promise.all([import("ioredis"), import("bullmq")]).catch((cause) => {
    throw new Error("--queue needs two more packages: npm install bullmq ioredis", { cause });
  });
  // An unencoded slash, ? or # in a password would pass some of it off as the host.
  const { host, pathname, search, hash } = new URL(url);
  if ((pathname + search + hash).includes("@") && !search.includes("password="))
    throw new InputError("the password in the queue's address must be percent-encoded");

  const reached = async <T extends NodeJS.EventEmitter>(client: T, wait: Promise<unknown>): Promise<T> => {
    let cause = "no answer";
    client.on("error", (error) => (cause = messageOf(error.lastNodeError ?? error) || (error.code ?? cause)));
    if (!(await succeedsWithin(CONNECT_MS, wait))) throw new Error(`cannot reach Redis at ${host}: ${cause}`);
    return client;
  };
  const opened = <T extends NodeJS.EventEmitter>(client: T): Promise<T> =>
    reached(client, new Promise((go) => client.once("ready", go)));
  const ready: Link["ready"] = (client) => reached(client, client.waitUntilReady());

  const node = await opened(new ioredis.Redis(url, { enableOfflineQueue: false, maxRetriesPerRequest: 0 }));
  const masters = await mastersOf(node).catch((error) => {
    node.disconnect();
    throw new Error(`cannot use Redis at ${host}: ${messageOf(error)}`);
  });
  if (masters.length === 0)
    return { bullMq, connection: { url }, redis: node, host, ready, disconnect: () => node.disconnect() };

  node.disconnect();
  const { username, password, tls, family } = node.options;
  const options: ClusterOptions = {
    redisOptions: { username, password, tls, family },
    // A certificate is for a host's name, so that is not replaced by its number.
    dnsLookup: (name, found) => found(null, name),
  };
  // With every master to start from, the node that the user named may fail.
  const seeds = [{ host: node.options.host, port: node.options.port }, ...masters];
  const clients = await Promise.all([
    opened(new ioredis.Cluster(seeds, options)),
    opened(new ioredis.Cluster(seeds, { ...options, enableOfflineQueue: false })),
  ]);
  const disconnect = (): void => {
    for (const client of clients) client.disconnect();
  };
  return { bullMq, connection: clients[0], redis: clients[1], host, ready, disconnect };
}

/**
 * The masters of the cluster that a node is in. There are none for a plain server, or for a cluster of one node, which
 * learns its own address only from others. Either must then hold the queue itself.
 */
async function mastersOf(node: Redis): Promise<{ host: string; port: number }[]> {
  const slots = (await node.info("cluster")).includes("cluster_enabled:1") ? await node.cluster("SLOTS") : [];
  const masters = slots.flatMap(([, , [host, port]]) => (host ? { host, port } : []));
  if (masters.length === 0) await node.exists(queueName());
  return masters;
}

export async function answerRoll(redis: Link["redis"]): Promise<void> {
  await onRoll(redis, `redis.call("ZADD", KEYS[1], now, ARGV[1]) redis.call("EXPIRE", KEYS[1], 60)`, buildId());
}

export function buildsAtWork(redis: Link["redis"]): Promise<string[]> {
  const script = `return redis.call("ZRANGEBYSCORE", KEYS[1], now - ARGV[1], "+inf")`;
  return onRoll(redis, script, SILENCE_SECONDS) as Promise<string[]>;
}

/**
 * Runs a script whose `now` is by the clock of the roll's node, since other machines' may disagree. It fails too while
 * the queue's node is away, which in a cluster may be another.
 */
async function onRoll(redis: Link["redis"], script: string, argument: string | number): Promise<unknown> {
  await redis.exists(queueName());
  return redis.eval(`local now = redis.call("TIME")[1] ${script}`, 1, ROLL, argument);
}

export async function succeedsWithin(milliseconds: number, promise: Promise<unknown>): Promise<boolean> {
  const success = promise.then(() => true);
  return (await within(milliseconds, success)) ?? false;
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
