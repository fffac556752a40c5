import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Queue, QueueEvents } from "bullmq";
import { describe, expect, it, onTestFinished } from "vitest";
import { pngOf } from "../../fixtures/files.mjs";
import { knot, objText } from "../../fixtures/meshes.mjs";
import { runOnQueue } from "../../src/tools/batch/queue/submit.js";
import { COMMAND, folderWith, ROOT, run } from "../helpers.js";
import { start } from "../processes.js";
import { redisCluster, redisServer } from "../redis.js";

/** A folder with a manifest of some jobs, and a Redis server of its own unless one is given. */
async function setUp(count, options = { size: [64, 48] }, others = [], given = undefined) {
  const orbit = Array.from({ length: count }, (_, at) => [at, 20]);
  const jobs = [{ input: "a.obj", options, matrix: { orbit } }, ...others];
  const folder = folderWith({ "a.obj": objText(knot(5000)), "m.json": { jobs } });
  const { url, server, startRedis, ask } = given ?? (await redisServer());
  return {
    url,
    folder,
    startRedis,
    server,
    ask,
    batch: () => start(process.execPath, [COMMAND, "batch", "m.json", "--out-dir", "out", "--queue", url], folder),
    async worker(threads = 1, command = COMMAND) {
      const words = [command, "worker", "--threads", `${threads}`, "--root", folder];
      const worker = start(process.execPath, words, folderWith(), { FRONTMOST_QUEUE: url });
      await worker.says("waiting for jobs");
      return worker;
    },
    pictures: () =>
      existsSync(join(folder, "out"))
        ? readdirSync(join(folder, "out")).filter((name) => name.endsWith(".png")).length
        : 0,
  };
}

it("a batch on a queue loses no job when one of two workers is killed", async () => {
  const queue = await setUp(24, { samples: 32 }, ["absent.obj"]);
  const [doomed, survivor] = await Promise.all([queue.worker(2), queue.worker(1)]);
  const batch = queue.batch();
  await doomed.says("[2] done");
  doomed.kill("SIGKILL");
  expect(await batch.ended).toBe(2);
  expect(batch.output).toContain("24 done, 1 failed");
  expect(queue.pictures()).toBe(24);
  expect(run(["test", "m.json", "--golden", "out"], queue.folder).stdout).toContain("24 passed");
  survivor.kill("SIGTERM");
  expect(await survivor.ended).toBe(0);
});

it("a batch puts back the jobs that a restart of Redis loses, and nobody prints the password", async () => {
  const queue = await setUp(60, { samples: 16 });
  const [worker, batch] = [await queue.worker(), queue.batch()];
  await batch.says("[3/60]");
  queue.server.kill("SIGKILL");
  await batch.says("lost Redis");
  await queue.startRedis();
  expect([await batch.ended, queue.pictures()]).toEqual([0, 60]);
  expect(batch.output).toMatch(/put back.*60 done/s);
  expect(batch.output + worker.output).not.toContain("hunter");
});

it("a batch finds the results whose events it missed", async () => {
  const queue = await setUp(30);
  const batch = queue.batch();
  await batch.says("no worker is at 127.0.0.1");
  batch.kill("SIGSTOP");
  // This drops the read that the batch has waiting, so that no event reaches it.
  await queue.ask("client", "kill", "type", "normal");
  const worker = await queue.worker();
  await worker.says("[30] done");
  const [events] = await queue.ask("keys", "bull:frontmost-*+*:events");
  await expect.poll(() => queue.ask("zcard", events.replace("events", "completed"))).toBe(30);
  await queue.ask("del", events);
  batch.kill("SIGCONT");
  expect([await batch.ended, batch.output, worker.output.includes("[31]")]).toEqual([
    0,
    expect.stringContaining("30 done"),
    false,
  ]);
});

it("Ctrl-C withdraws a batch's waiting jobs, and no other batch's", async () => {
  const queue = await setUp(700);
  const [stopped, other] = [queue.batch(), queue.batch()];
  await Promise.all([stopped.says("no worker"), other.says("no worker")]);
  const [waiting] = await queue.ask("keys", "bull:*:wait");
  expect(await queue.ask("llen", waiting)).toBe(1400);
  stopped.kill("SIGINT");
  expect([await stopped.ended, await queue.ask("llen", waiting)]).toEqual([130, 700]);
});

it("a worker of another build draws nothing, and the batch ends unless one of its own comes", async () => {
  const queue = await setUp(3);
  const copy = folderWith();
  for (const part of ["bin", "dist"]) cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  appendFileSync(join(copy, "dist/cli.cjs"), "\n// Another build.\n");
  const stranger = await queue.worker(1, join(copy, "bin/render.js"));
  const refused = queue.batch();
  expect([await refused.ended, queue.pictures(), await queue.ask("keys", "bull:*:wait")]).toEqual([3, 0, []]);
  expect(refused.output).toMatch(/error: the workers at .* are of version \S+, and refuse jobs from/);

  await queue.worker();
  expect([await queue.batch().ended, queue.pictures(), stranger.output]).toEqual([0, 3, "waiting for jobs\n"]);
});

it("a batch gives up on a Redis that does not come back, and a worker can still be stopped", async () => {
  const queue = await setUp(1);
  const job = { name: "a.png", input: "a.obj", folder: "out", options: {}, policy: {} };
  const note = async () => void queue.server.kill("SIGKILL");
  const batch = runOnQueue(queue.url, [job], { note, beforeInterruption() {} }, { redis: 1000, version: 1000 });
  await expect(batch).rejects.toThrow(/has not answered for \d+ s, with 1 job not done/);

  const server = await queue.startRedis();
  const worker = await queue.worker();
  server.kill("SIGKILL");
  await worker.says("lost Redis");
  worker.kill("SIGTERM");
  expect(await worker.ended).toBe(0);
});

it("a wrong password is an error that does not repeat it", async () => {
  const queue = await setUp(1);
  const env = { FRONTMOST_QUEUE: queue.url.replace("hunter", "hunted") };
  const batch = start(process.execPath, [COMMAND, "batch", "m.json", "--out-dir", "out"], queue.folder, env);
  expect([await batch.ended, batch.output]).toEqual([
    3,
    expect.stringMatching(/^error: cannot reach Redis at 127[\d.:]+ WRONGPASS[^\n]*\n$/),
  ]);
  expect(batch.output).not.toContain("hunte");
  const local = start(
    process.execPath,
    [COMMAND, "batch", "m.json", "--out-dir", "out", "--no-queue"],
    queue.folder,
    env,
  );
  expect([await local.ended, queue.pictures()]).toEqual([0, 1]);
});

describe("on Redis Cluster", () => {
  it("a batch runs on one node", async () => {
    const [node] = await redisCluster(1);
    const queue = await setUp(6, undefined, [], node);
    const worker = await queue.worker();
    expect([await queue.batch().ended, queue.pictures()]).toEqual([0, 6]);
    expect(worker.output).not.toMatch(/error|note/);
  });

  it("a node that serves no slot is an error that says so", async () => {
    const queue = await setUp(1, undefined, [], await redisServer({ inCluster: true }));
    const batch = queue.batch();
    expect([await batch.ended, batch.output]).toEqual([3, expect.stringMatching(/cannot use Redis at .*CLUSTERDOWN/)]);
  });

  it("a batch runs by the address of any of three masters", async () => {
    const nodes = await redisCluster(3);
    for (const node of nodes) {
      const queue = await setUp(6, undefined, [], node);
      const [worker, batch] = [await queue.worker(), queue.batch()];
      expect([await batch.ended, queue.pictures()]).toEqual([0, 6]);
      expect(batch.output + worker.output).not.toMatch(/error|lost|hunter/);
      worker.kill("SIGTERM");
      expect(await worker.ended).toBe(0);
    }
  });

  it("a batch loses no job when its queue moves to another master", async () => {
    const nodes = await redisCluster(3);
    const queue = await setUp(60, { samples: 16 }, [], nodes[0]);
    const [worker, batch] = [await queue.worker(), queue.batch()];
    await batch.says("[3/60]");
    worker.kill("SIGSTOP");
    const lists = await Promise.all(nodes.map((node) => node.ask("keys", "bull:*:wait")));
    const at = lists.findIndex((keys) => keys.length > 0);
    const [from, to] = [nodes[at], nodes[(at + 1) % 3]];
    const slot = await from.ask("cluster", "keyslot", lists[at][0]);
    await to.ask("cluster", "setslot", slot, "importing", from.id);
    await from.ask("cluster", "setslot", slot, "migrating", to.id);
    const keys = await from.ask("cluster", "getkeysinslot", slot, 1000);
    await from.ask("migrate", "127.0.0.1", to.port, "", 0, 10_000, "auth", to.password, "keys", ...keys);
    for (const node of new Set([to, ...nodes])) await node.ask("cluster", "setslot", slot, "node", to.id);
    expect(await to.ask("llen", lists[at][0])).toBeGreaterThan(0);
    worker.kill("SIGCONT");
    expect([await batch.ended, queue.pictures()]).toEqual([0, 60]);
  });

  it("a batch gives up on a queue whose master has gone, though the others answer", async () => {
    const nodes = await redisCluster(3);
    const job = { name: "a.png", input: "a.obj", folder: "out", options: {}, policy: {} };
    const note = async (text) => {
      if (!text.startsWith("no worker")) return;
      for (const node of nodes) if ((await node.ask("keys", "bull:*")).length > 0) node.server.kill("SIGKILL");
    };
    const batch = runOnQueue(nodes[0].url, [job], { note, beforeInterruption() {} }, { redis: 1000, version: 1000 });
    await expect(batch).rejects.toThrow(/has not answered for \d+ s, with 1 job not done/);
  });
});

describe("a worker", () => {
  const textured = (name) => `mtllib ${name}.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n`;

  /** A worker with no --root in the folder "farm", beside one that is private. */
  async function farm() {
    const picture = pngOf(1, 1, () => [255, 0, 0, 255]);
    const folder = folderWith({
      "private/a.obj": objText(knot(100)),
      "private/red.png": picture,
      "farm/red.png": picture,
      "farm/models/near.obj": textured("near"),
      "farm/models/near.mtl": "newmtl m\nmap_Kd ../red.png\n",
      "farm/models/far.obj": textured("far"),
      "farm/models/far.mtl": "newmtl m\nmap_Kd ../../private/red.png\n",
    });
    const redis = await redisServer();
    const worker = start(process.execPath, [COMMAND, "worker", "--threads", "1"], join(folder, "farm"), {
      FRONTMOST_QUEUE: redis.url,
    });
    await worker.says("waiting for jobs");
    const batch = (...words) =>
      run(["batch", "--size", "32x32", "--strict", "--queue", redis.url, "--out-dir", ...words], folder);
    return { folder, redis, worker, batch };
  }

  it("keeps to its working folder, which a batch's --root can only narrow", async () => {
    const { folder, batch } = await farm();
    const refusal = (text) => ({ status: 2, stderr: expect.stringMatching(text) });
    expect(batch("farm/out", "private/a.obj")).toMatchObject(refusal(/private.a\.obj: .*--root/));
    expect(batch("private/out", "farm/models/near.obj")).toMatchObject(refusal(/private.out: .*--root/));
    expect(batch("farm/out", "farm/models/far.obj", "--root", "/")).toMatchObject(refusal(/red\.png.*root/));
    expect(batch("farm/out", "farm/models/near.obj", "--root", "farm/models")).toMatchObject(refusal(/red\.png.*root/));
    expect([existsSync(join(folder, "farm/out")), existsSync(join(folder, "private/out"))]).toEqual([false, false]);
    expect(batch("farm/out", "farm/models/near.obj").status).toBe(0);
  });

  it("serves a batch that reaches its folder by a link", async () => {
    const { folder, batch } = await farm();
    symlinkSync(join(folder, "farm"), join(folder, "mount"));
    const words = ["mount/out", "mount/models/near.obj", "--skip-unchanged"];
    expect([batch(...words).stdout, batch(...words).stdout]).toEqual(["1 done\n", "1 skipped\n"]);
    writeFileSync(
      join(folder, "farm/red.png"),
      pngOf(1, 1, () => [0, 0, 255, 255]),
    );
    const before = readFileSync(join(folder, "farm/out/near.png"));
    expect(batch(...words).stdout).toBe("1 done\n");
    expect(readFileSync(join(folder, "farm/out/near.png"))).not.toEqual(before);
  });

  it("fails a message that is no job, and goes on", async () => {
    const { redis, batch } = await farm();
    expect(batch("farm/out", "farm/models/near.obj").status).toBe(0);
    const [meta] = await redis.ask("keys", "bull:*:meta");
    const [name, connection] = [meta.split(":")[1], { url: redis.url }];
    // From the first event, since a job may be refused before the listener has asked for any.
    const [queue, events] = [new Queue(name, { connection }), new QueueEvents(name, { connection, lastEventId: "0" })];
    onTestFinished(() => Promise.all([queue.close(), events.close()]));
    await events.waitUntilReady();
    for (const data of [null, "text", { name: 7 }]) {
      const result = await (await queue.add("render", data)).waitUntilFinished(events);
      expect(result).toMatchObject({ status: "failed", exitCode: 2, error: expect.stringMatching(/^the job/) });
    }
    expect(batch("farm/out", "farm/models/near.obj").status).toBe(0);
  });
});
