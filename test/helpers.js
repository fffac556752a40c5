import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { PNG } from "pngjs";
import { inject } from "vitest";
import { objText } from "../fixtures/meshes.mjs";
import { createScene, render } from "../src/index.js";
import { spawnSync } from "./processes.js";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const COMMAND = join(ROOT, "bin/render.js");

// Node parses these certificates at every start, and the tests start it hundreds of times.
delete process.env.NODE_EXTRA_CA_CERTS;

/** A new folder that holds these files. An object is written as JSON. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(inject("scratch"), "t"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      typeof content === "string" || ArrayBuffer.isView(content) ? content : JSON.stringify(content),
    );
  }
  return folder;
}

export function saved(name, content) {
  return join(folderWith({ [name]: content }), name);
}

export function run(words, cwd, options = {}) {
  const done = spawnSync(process.execPath, [COMMAND, ...words], { cwd, maxBuffer: 1 << 28, ...options });
  return { status: done.status, bytes: done.stdout, stdout: String(done.stdout), stderr: String(done.stderr) };
}

/** A scene of [mesh, material, other keys of the object] parts. */
export function sceneOf(parts, rest = {}) {
  const folder = folderWith(Object.fromEntries(parts.map(([mesh], at) => [`${at}.obj`, objText(mesh)])));
  const materials = Object.fromEntries(parts.map(([, material = {}], at) => [`m${at}`, material]));
  const objects = parts.map(([, , keys], at) => ({ mesh: `${at}.obj`, material: `m${at}`, ...keys }));
  return createScene({ materials, objects, ...rest }, { folder });
}

/** Looks down −Z at the square from −2 to 2. */
export const FRONT = { eye: [0, 0, 10], target: [0, 0, 0], projection: "orthographic", height: 4 };
export const PLAIN = { size: [40, 40], samples: 1, background: "transparent" };

export async function draw(parts, rest = {}, options = {}) {
  return render(await sceneOf(parts, { camera: FRONT, ...rest }), { ...PLAIN, ...options });
}

/** Draws again until other threads have done some of the tasks, since the main thread never waits for them to start. */
export async function withWorkers(drawing) {
  for (let attempt = 0; attempt < 500; attempt++) {
    const result = await drawing();
    if (result.stats.workerTasks > 0) return result;
    if (result.notes.some((note) => note.includes("worker"))) throw new Error(result.notes.join("\n"));
  }
  throw new Error("no worker thread did any task");
}

export function pixel({ width, data }, x, y) {
  return [...data.subarray(4 * (y * width + x), 4 * (y * width + x + 1))];
}

export function countPixels({ width, height, data }, test) {
  let count = 0;
  for (let at = 0; at < width * height; at++)
    if (test(data.subarray(4 * at, 4 * at + 4), at % width, Math.floor(at / width))) count++;
  return count;
}

export function covered({ width, height, data }) {
  let count = 0;
  for (let at = 0; at < width * height; at++) if (data[4 * at + 3] > 0) count++;
  return count;
}

/** How many pixels differ by more than `levels`. */
export function differing(a, b, levels = 0) {
  if (a.width !== b.width || a.height !== b.height) throw new Error("the pictures differ in size");
  const [first, second] = [a.data, b.data];
  const differs = (at) => Math.abs(first[at] - second[at]) > levels;
  let count = 0;
  for (let at = 0; at < 4 * a.width * a.height; at += 4)
    if (differs(at) || differs(at + 1) || differs(at + 2) || differs(at + 3)) count++;
  return count;
}

export function srgb(linear) {
  const x = Math.min(1, Math.max(0, linear));
  return 255 * (x <= 0.0031308 ? 12.92 * x : 1.055 * x ** (1 / 2.4) - 0.055);
}

/** The largest distance, in levels, of a pixel from a linear colour or grey. */
export function levelsFrom(rgba, linear) {
  return Math.max(...[0, 1, 2].map((k) => Math.abs(rgba[k] - srgb(linear[k] ?? linear))));
}

export function readPng(bytes) {
  return PNG.sync.read(Buffer.from(bytes));
}
