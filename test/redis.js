// Real Redis servers on the loopback address, which end with their test.

import { once } from "node:events";
import { createServer } from "node:net";
import { Redis } from "ioredis";
import { expect } from "vitest";
import { folderWith } from "./helpers.js";
import { start } from "./processes.js";

const PASSWORD = "hunter/2";
const SLOTS = 16384;

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => new Promise((closed) => server.close(closed))));
  return ports;
}

export async function redisServer({ inCluster = false } = {}) {
  const [[port, busPort], folder] = [await freePorts(2), folderWith()];
  const url = `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`;
  const words = ["--bind", "127.0.0.1", "--port", `${port}`, "--save", "", "--requirepass", PASSWORD];
  if (inCluster)
    words.push("--cluster-enabled", "yes", "--cluster-port", `${busPort}`, "--cluster-require-full-coverage", "no");
  const startRedis = async () => {
    const server = start("redis-server", words, folder);
    await server.says("Ready to accept");
    return server;
  };
  const ask = (...command) => {
    const redis = new Redis(url);
    return redis.call(...command).finally(() => redis.disconnect());
  };
  return { url, port, busPort, password: PASSWORD, startRedis, ask, server: await startRedis() };
}

/** Masters with equal shares of the slots. */
export async function redisCluster(count) {
  const nodes = [];
  for (let at = 0; at < count; at++) {
    const node = await redisServer({ inCluster: true });
    const [first, end] = [at, at + 1].map((share) => Math.floor((share * SLOTS) / count));
    await node.ask("cluster", "addslotsrange", first, end - 1);
    await node.ask("cluster", "set-config-epoch", at + 1);
    for (const other of nodes) await node.ask("cluster", "meet", "127.0.0.1", other.port, other.busPort);
    nodes.push({ ...node, id: await node.ask("cluster", "myid") });
  }
  const formed = new RegExp(`cluster_state:ok.*cluster_slots_ok:${SLOTS}`, "s");
  for (const node of nodes) await expect.poll(() => node.ask("cluster", "info"), { timeout: 60_000 }).toMatch(formed);
  return nodes;
}
