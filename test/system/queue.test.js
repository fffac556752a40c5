import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { knot, objText } from "../../fixtures/meshes.mjs";
import { COMMAND, folderWith, run } from "../helpers.js";

const children = [];
afterAll(() => children.map((child) => child.kill("SIGKILL")));

function start(program, words, cwd) {
  const child = spawn(program, words, { cwd });
  children.push(child);
  child.output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (child.output += data));
  child.says = (text) => expect.poll(() => child.output, { timeout: 60_000, interval: 5 }).toContain(text);
  return child;
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

it("a batch on a queue loses no job when one of two workers is killed", async () => {
  const port = await freePort();
  const orbit = Array.from({ length: 24 }, (_, at) => [15 * at, 20]);
  const jobs = [{ input: "a.obj", options: { samples: 32 }, matrix: { orbit } }, "absent.obj"];
  const folder = folderWith({ "a.obj": objText(knot(5000)), "m.json": { jobs } });
  await start("redis-server", ["--bind", "127.0.0.1", "--port", `${port}`, "--save", ""], folder).says(
    "Ready to accept",
  );
  const render = (...words) =>
    start(
      process.execPath,
      [COMMAND, ...words, "--queue", `redis://127.0.0.1:${port}`],
      words[0] === "batch" ? folder : folderWith(),
    );
  const [doomed, survivor] = [render("worker", "--threads", "2"), render("worker", "--threads", "1")];
  await Promise.all([doomed.says("waiting for jobs"), survivor.says("waiting for jobs")]);

  const batch = render("batch", "m.json", "--out-dir", "out");
  await doomed.says("[2] done");
  doomed.kill("SIGKILL");
  expect((await once(batch, "close"))[0]).toBe(2);
  expect(batch.output).toContain("24 done, 1 failed");
  expect(readdirSync(join(folder, "out")).filter((name) => name.endsWith(".png"))).toHaveLength(24);
  expect(run(["test", "m.json", "--golden", "out"], folder).stdout).toContain("24 passed");
  survivor.kill("SIGTERM");
  expect((await once(survivor, "exit"))[0]).toBe(0);
});
