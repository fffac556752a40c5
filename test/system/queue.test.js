import { once } from "node:events";
import { appendFileSync, cpSync, existsSync, readdirSync, symlinkSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { Queue, Worker } from "bullmq";
import { Redis } from "ioredis";
import { expect, it } from "vitest";
import { knot, objText } from "../../fixtures/meshes.mjs";
import { runOnQueue } from "../../src/tools/batch/queue/submit.js";
import { COMMAND, folderWith, ROOT, run } from "../helpers.js";
import { start } from "../processes.js";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

const PASSWORD = "hunter/2";

/** A Redis server of its own, and a folder with a manifest of some jobs. */
async function setUp(count, options = { size: [64, 48] }, others = []) {
  const port = await freePort();
  const orbit = Array.from({ length: count }, (_, at) => [at, 20]);
  const jobs = [{ input: "a.obj", options, matrix: { orbit } }, ...others];
  const folder = folderWith({ "a.obj": objText(knot(5000)), "m.json": { jobs } });
  const url = `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`;
  const startRedis = async () => {
    const words = ["--bind", "127.0.0.1", "--port", `${port}`, "--save", "", "--requirepass", PASSWORD];
    const server = start("redis-server", words, folder);
    await server.says("Ready to accept");
    return server;
  };
  return {
    url,
    folder,
    startRedis,
    server: await startRedis(),
    batch: () => start(process.execPath, [COMMAND, "batch", "m.json", "--out-dir", "out", "--queue", url], folder),
    async worker(threads = 1, command = COMMAND) {
      const worker = start(process.execPath, [command, "worker", "--threads", `${threads}`], folderWith(), {
        FRONTMOST_QUEUE: url,
      });
      await worker.says("waiting for jobs");
      return worker;
    },
    pictures: () =>
      existsSync(join(folder, "out"))
        ? readdirSync(join(folder, "out")).filter((name) => name.endsWith(".png")).length
        : 0,
    async ask(...words) {
      const redis = new Redis(url);
      return redis.call(...words).finally(() => redis.disconnect());
    },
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

it("version 0.1 and this one refuse each other's jobs", async () => {
  const queue = await setUp(1);
  const connection = { url: queue.url };
  const oldWorker = new Worker("frontmost-1", async () => "drawn", { connection });
  await oldWorker.waitUntilReady();
  const batch = queue.batch();
  await batch.says("are of version 0.1");
  batch.kill("SIGINT");
  await Promise.all([batch.ended, oldWorker.close()]);

  const oldQueue = new Queue("frontmost-1", { connection });
  const { id } = await oldQueue.add("render", {
    name: "a.png",
    input: join(queue.folder, "a.obj"),
    folder: join(queue.folder, "out"),
    options: {},
    policy: {},
  });
  await (await queue.worker()).says("refuses a job from version 0.1");
  expect([(await oldQueue.getJob(id)).returnvalue.exitCode, queue.pictures()]).toEqual([3, 0]);
  await oldQueue.close();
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
