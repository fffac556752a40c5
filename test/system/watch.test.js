import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { pngOf } from "../../fixtures/files.mjs";
import { hdrOf } from "../../fixtures/hdr.mjs";
import { FileCache } from "../../src/read/files/file-cache.js";
import { readScene } from "../../src/read/input.js";
import { Reading } from "../../src/read/reading.js";
import { COMMAND, folderWith, pixel, readPng, run } from "../helpers.js";

const TRIANGLE = "mtllib m.mtl\nusemtl m\nv -1 -1 0\nv 1 -1 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n";
const FLAT = ["--size", "1x1", "--samples", "1", "--view", "front", "--shading", "unlit"];
const [RED, GREEN, BLUE] = [0, 1, 2].map((channel) => [0, 1, 2].map((k) => (k === channel ? 255 : 0)));
const swatch = (color) => pngOf(1, 1, () => color);
const painted = (diffuse) =>
  JSON.stringify({ materials: { m: { diffuse } }, objects: [{ shape: { type: "box" }, material: "m" }] });

function watching(files, words) {
  const folder = folderWith(files);
  const child = spawn(process.execPath, [COMMAND, ...words, "--watch"], { cwd: folder });
  onTestFinished(() => child.kill("SIGKILL"));
  const said = { stdout: "", stderr: "" };
  for (const stream of Object.keys(said)) child[stream].on("data", (text) => (said[stream] += text));
  const until = (check) => vi.waitFor(check, { timeout: 30_000, interval: 20 });
  const color = () => pixel(readPng(readFileSync(join(folder, "out.png"))), 0, 0).slice(0, 3);
  return {
    folder,
    child,
    said,
    color,
    shows: (wanted) => until(() => expect(color()).toEqual(wanted)),
    says: (stream, pattern) => until(() => expect(said[stream]).toMatch(pattern)),
    write(name, content) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    },
  };
}

describe("--watch", () => {
  it("follows a scene's model, its library and its texture, wherever that turns up", async () => {
    const files = { "s.json": { objects: [{ mesh: "a.obj" }] }, "a.obj": TRIANGLE, "m.mtl": "newmtl m\nKd 1 0 0" };
    const { shows, says, write } = watching(files, ["s.json", ...FLAT]);
    await shows(RED);
    write("m.mtl", "newmtl m\nmap_Kd wood.png");
    await says("stderr", /warning: .*wood.png/);
    write("Textures/WOOD.png", swatch(GREEN));
    await shows(GREEN);
    write("Textures/WOOD.png", swatch(BLUE));
    await shows(BLUE);
    write("other.mtl", "newmtl m\nKd 1 0 0");
    write("a.obj", TRIANGLE.replace("m.mtl", "other.mtl"));
    await shows(RED);
    await says("stdout", /drew out.png in \d+ ms; a.obj changed\n$/);
  });

  it("follows an environment", async () => {
    const sky = (color) => hdrOf(8, 4, () => color);
    const scene = { objects: [{ shape: { type: "sphere" } }], environment: { file: "sky.hdr" } };
    const { says, write, color } = watching({ "s.json": scene, "sky.hdr": sky([1, 0, 0]) }, [
      "s.json",
      "--size",
      "1x1",
      "--shading",
      "pbr",
    ]);
    await says("stdout", /drew/);
    expect(color().map(Boolean)).toEqual([true, false, false]);
    write("sky.hdr", sky([0, 0, 1]));
    await says("stdout", /sky.hdr changed/);
    expect(color().map(Boolean)).toEqual([false, false, true]);
  });

  it("keeps the last picture through mistakes, and follows a file that is saved by renaming", async () => {
    const { folder, shows, says, write, color } = watching({ "s.json": "{" }, ["s.json", ...FLAT]);
    await says("stderr", /error: s.json:1:2/);
    write("s.json", painted("red"));
    await shows(RED);
    write("s.json", painted("rde"));
    await says("stderr", /must be a colour/);
    rmSync(join(folder, "s.json"));
    await says("stderr", /s.json: no such file/);
    write("s.json", '{ "objects": [{ "mesh": "later/a.obj" }] }');
    await says("stderr", /cannot read "later.a.obj"/);
    expect(color()).toEqual(RED);
    write("later/m.mtl", "newmtl m\nKd 0 1 0");
    write("later/a.obj", TRIANGLE);
    await shows(GREEN);
    for (const [name, wanted] of Object.entries({ blue: BLUE, red: RED })) {
      write("s.json~", painted(name));
      renameSync(join(folder, "s.json~"), join(folder, "s.json"));
      await shows(wanted);
    }
  });

  it("draws once for a burst, not for other files, and ends on Ctrl-C", async () => {
    const { folder, child, said, says, shows, write } = watching({ "s.json": painted("red") }, ["s.json", ...FLAT]);
    await says("stdout", /drew/);
    for (let count = 0; count < 20; count++) write("s.json", painted(count < 19 ? "lime" : "blue"));
    await shows(BLUE);
    write("notes.txt", "");
    await sleep(500);
    child.kill("SIGINT");
    expect([
      await once(child, "close"),
      said.stdout.match(/drew/g).length,
      said.stderr,
      readdirSync(folder).sort(),
    ]).toEqual([[130, null], 2, "", ["notes.txt", "out.png", "s.json"]]);
  });

  it("ends on Ctrl-C in the middle of a picture", async () => {
    const { child, says, write } = watching({ "s.json": painted("red") }, ["s.json"]);
    await says("stdout", /drew/);
    const slow = { algo: "pathtrace", samples: 65536, threads: 1 };
    write(
      "s.json",
      JSON.stringify({
        materials: { m: { diffuseMap: "absent.png" } },
        objects: [{ shape: { type: "box" } }],
        render: slow,
      }),
    );
    await says("stderr", /absent.png/);
    child.kill("SIGINT");
    expect(await once(child, "close")).toEqual([null, "SIGINT"]);
  });

  it.each([
    [["-"], "not standard input"],
    [["s.json", "-o", "-"], "not standard output"],
    [["t.json"], "t.json: no such file"],
  ])("refuses %j", (words, message) => {
    const { status, stderr } = run([...words, "--watch"], folderWith({ "s.json": painted("red") }), {
      timeout: 30_000,
    });
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

describe("what is kept between versions of a scene", () => {
  const SCENE = { materials: { m: { diffuseMap: "t.png" } }, objects: [{ mesh: "a.obj", material: "m" }] };
  const versions = () => {
    const folder = folderWith({ "a.obj": TRIANGLE, "m.mtl": "newmtl m", "t.png": swatch(RED) });
    const caches = { cache: new FileCache(99, 1e9), objectCache: new FileCache(1, 0) };
    const read = (change, before = "") => {
      writeFileSync(join(folder, "s.json"), before + JSON.stringify({ ...SCENE, ...change }));
      return readScene(join(folder, "s.json"), new Reading(caches));
    };
    return { folder, caches, read };
  };

  it("is the objects, and so the stage, unless they change, and then their meshes and images", async () => {
    const { folder, read } = versions();
    const { objects } = await read();
    expect((await read({ camera: { eye: [1, 2, 3] }, lights: [] })).objects).toBe(objects);
    const [moved] = (await read({ objects: [{ ...SCENE.objects[0], scale: 2 }] })).objects;
    expect(moved).not.toBe(objects[0]);
    expect(moved.mesh).toBe(objects[0].mesh);
    expect(moved.material.diffuseMap.image).toBe(objects[0].material.diffuseMap.image);
    writeFileSync(
      join(folder, "t.png"),
      pngOf(2, 1, () => RED),
    );
    const [repainted] = (await read({ objects: [{ ...SCENE.objects[0], scale: 2 }] })).objects;
    expect([repainted.mesh === moved.mesh, repainted.material.diffuseMap.image.width]).toEqual([true, 2]);
  });

  it("does not include a warning's line", async () => {
    const { read } = versions();
    const change = { materials: { m: { diffuseMap: "absent.png" } } };
    expect((await read(change)).warnings[0]).toContain("s.json:1:");
    expect((await read(change, "\n")).warnings[0]).toContain("s.json:2:");
  });

  it("does not hide a change that comes while a file is being read", async () => {
    const { folder, caches } = versions();
    const [reading, path] = [new Reading(caches), join(folder, "m.mtl")];
    await reading.cached("library", async (own) => own.open(path, () => writeFileSync(path, "newmtl other")));
    expect(reading.sources.changedFile()).toBe(path);
  });
});
