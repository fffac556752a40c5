import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { knot, objText, soup } from "../../fixtures/meshes.mjs";
import { FileCache } from "../../src/read/files/file-cache.js";
import { readScene } from "../../src/read/input.js";
import { Reading } from "../../src/read/reading.js";
import { runLocally } from "../../src/tools/batch/local.js";
import { Runner } from "../../src/tools/batch/runner.js";
import { COMMAND, differing, folderWith, readPng, run, saved } from "../helpers.js";

const model = (seed) => objText(soup(seed, 5));
const outputs = (folder) =>
  readdirSync(join(folder, "out"), { recursive: true })
    .filter((name) => /\.(png|svg|tmp)$/.test(name))
    .sort();
const batch = (folder, ...words) => run(["batch", ...words, "--out-dir", "out", "--size", "32x24"], folder);
const statuses = (folder, ...words) =>
  JSON.parse(batch(folder, ...words, "--json").stdout)
    .jobs.map(({ status }) => status)
    .join();

describe("a batch", () => {
  it("takes files, folders and globs, and draws what one command draws", () => {
    const folder = folderWith({
      "a.obj": model(1),
      "in/b.OBJ": model(2),
      "in/deep/c.obj": model(3),
      "in/package.json": { name: "x" },
      "more/x/d.obj": model(4),
      "odd[1].obj": model(5),
    });
    expect(batch(folder, "a.obj", "in", "more/**/*.obj", "odd[1].obj")).toMatchObject({
      status: 0,
      stdout: "5 done\n",
    });
    expect(outputs(folder)).toEqual(["a.png", "b.png", "deep/c.png", "odd[1].png", "x/d.png"]);
    expect(
      differing(
        readPng(readFileSync(join(folder, "out/a.png"))),
        readPng(run(["a.obj", "--size", "32x24", "-o", "-"], folder).bytes),
      ),
    ).toBe(0);
  });

  it("takes a manifest with defaults, options and a matrix", () => {
    const jobs = [
      "a.obj",
      {
        input: "a.obj",
        options: { algo: "bsp", orbit: [1, 2] },
        matrix: { view: ["left"] },
        name: "plots/{name}-{algo}.svg",
      },
    ];
    const folder = folderWith({
      "in/a.obj": model(1),
      "in/m.json": {
        defaults: { background: "red" },
        matrix: { algo: ["zbuffer", "warnock"], view: ["top", "front"] },
        jobs,
      },
    });
    expect(batch(folder, "in/m.json").status).toBe(0);
    expect(outputs(folder)).toEqual([
      "a-warnock-front.png",
      "a-warnock-top.png",
      "a-zbuffer-front.png",
      "a-zbuffer-top.png",
      "plots/a-bsp.svg",
    ]);
    expect([...readPng(readFileSync(join(folder, "out/a-zbuffer-top.png"))).data.subarray(0, 3)]).toEqual([255, 0, 0]);
  });

  it("makes a job of each frame of a turntable, named as one command names them", () => {
    const folder = folderWith({ "a.obj": model(1) });
    expect(batch(folder, "a.obj", "--turntable", "2").status).toBe(0);
    expect(batch(folder, "a.obj", "--turntable", "2", "--name", "{frame}").status).toBe(0);
    expect(outputs(folder)).toEqual(["0.png", "1.png", "a-0000.png", "a-0001.png"]);
    run(["a.obj", "--size", "32x24", "--turntable", "2", "-o", "a.png"], folder);
    const picture = (name) => readPng(readFileSync(join(folder, name)));
    expect(differing(picture("out/a-0001.png"), picture("a-0001.png"))).toBe(0);
    expect(differing(picture("out/a-0001.png"), picture("a-0000.png"))).toBeGreaterThan(0);
  });

  it.each([
    [["a.obj", "in/A.obj"], /a\.obj and in\/A\.obj would both write/],
    [["a.obj", "--name", "../{name}"], /leads out/],
    [["a.obj", "--name", "{nmae}"], /\{nmae\}/],
    [["a.obj", "*.stl"], /no scene or model matches/],
    [["m.json"], /m\.json:1:\d+: matrix\.algo\[0\] must be one of/],
    [["a.obj", "--shard", "0/2"], /from 1 to n/],
  ])("refuses %j before any job starts", (words, message) => {
    const folder = folderWith({
      "a.obj": model(1),
      "in/A.obj": model(1),
      "m.json": { matrix: { algo: ["z"] }, jobs: ["a.obj"] },
    });
    expect(batch(folder, ...words)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    expect(existsSync(join(folder, "out"))).toBe(false);
  });

  it("lets a bad job, a slow job and an unwritable job fail alone, with the highest exit code", () => {
    const jobs = [
      "bad.obj",
      { input: "slow.obj", options: { algo: "painter", samples: 256, size: [16000, 16000] } },
      "blocked.obj",
      "good.obj",
    ];
    const folder = folderWith({
      "bad.obj": "f 1 2 3",
      "slow.obj": model(1),
      "blocked.obj": model(1),
      "out/blocked.png/x": "",
      "good.obj": model(1),
      "m.json": { jobs },
    });
    const { status, stdout, stderr } = run(
      ["batch", "m.json", "--out-dir", "out", "--timeout", "3", "--threads", "1"],
      folder,
    );
    expect([status, stdout]).toEqual([
      3,
      expect.stringMatching(/3 failed, 1 done\n.*bad\.obj.*\n.*slow\.obj.*\n.*blocked\.obj/),
    ]);
    expect(stderr).toMatch(/bad\.obj:1: .*longer than 3 s.*cannot write/s);
  });

  it("goes on after a thread dies", async () => {
    const script = saved(
      "mortal.cjs",
      `const { parentPort } = require("node:worker_threads");
      parentPort.on("message", ({ input }) => { if (input === "exit") process.exit(7); if (input === "throw") throw new Error("oops"); parentPort.postMessage({ status: "done" }); });
      parentPort.postMessage("ready");`,
    );
    const results = [];
    const jobs = ["a", "exit", "b", "throw", "c"].map((input) => ({ input, policy: {} }));
    await runLocally(
      jobs,
      (_, { status, error }) => results.push(error ?? status),
      1,
      (room) => new Runner(room, pathToFileURL(script)),
    );
    expect(results).toEqual(["done", "its thread died: exit code 7", "done", "its thread died: oops", "done"]);
  });

  it("skips a job only while its files, options and output are unchanged", () => {
    const folder = folderWith({
      "a.obj": `mtllib a.mtl\n${model(1)}`,
      "b.obj": model(2),
      "s.json": { objects: [{ mesh: "a.obj" }] },
    });
    const again = (...words) => statuses(folder, "s.json", "b.obj", "--skip-unchanged", ...words);
    expect(again()).toBe("done,done");
    utimesSync(join(folder, "b.obj"), 1, 1);
    expect([again("--threads", "1"), again("--strict")]).toEqual(["skipped,skipped", "failed,skipped"]);
    writeFileSync(join(folder, "a.mtl"), "");
    expect(again()).toBe("done,skipped");
    writeFileSync(join(folder, "out/b.png"), "spoilt");
    expect([again(), again("--view", "top")]).toEqual(["skipped,done", "done,done"]);
  });

  it("splits into the same shards whatever the order of its inputs", () => {
    const folder = folderWith(Object.fromEntries([..."abcde"].map((name) => [`${name}.obj`, model(1)])));
    const names = (...words) =>
      JSON.parse(batch(folder, ...words, "--json").stdout)
        .jobs.map(({ name }) => name[0])
        .sort()
        .join("");
    expect([names("*.obj", "--shard", "1/2"), names("e.obj", "[a-d].obj", "--shard", "2/2")]).toEqual(["ace", "bd"]);
  });

  it.each(["SIGINT", "SIGKILL"])("leaves only whole files after %s, and a rerun carries on", async (signal) => {
    const folder = folderWith({
      "a.obj": objText(knot(2000)),
      "m.json": { matrix: { orbit: Array.from({ length: 60 }, (_, at) => [at, 0]) }, jobs: ["a.obj"] },
    });
    const words = ["batch", "m.json", "--out-dir", "out", "--skip-unchanged"];
    const child = spawn(process.execPath, [COMMAND, ...words], { cwd: folder });
    await once(child.stderr, "data");
    child.kill(signal);
    await once(child, "exit");
    for (const name of outputs(folder).filter((file) => signal === "SIGINT" || file.endsWith(".png")))
      expect(readPng(readFileSync(join(folder, "out", name))).width).toBe(1024);
    const { status, stdout } = run(words, folder);
    expect([status, /\d+ skipped/.test(stdout), /\d+ done/.test(stdout)]).toEqual([0, true, true]);
  });

  it("reads a mesh once for many scenes, and again if it changes", async () => {
    const folder = folderWith({ "a.obj": model(1), "s.json": { objects: [{ mesh: "a.obj" }] } });
    const cache = new FileCache(4, 1e6);
    const mesh = async () => (await readScene(join(folder, "s.json"), new Reading({ cache }))).objects[0].mesh;
    const first = await mesh();
    expect(await mesh()).toBe(first);
    writeFileSync(join(folder, "a.obj"), model(2));
    expect(await mesh()).not.toBe(first);
  });
});
