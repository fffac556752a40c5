// How commands find an environment's file.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { hdrOf } from "../../fixtures/hdr.mjs";
import { FRONT, folderWith, levelsFrom, pixel, readPng, run } from "../helpers.js";

const SMALL = ["--size", "8x8", "--show-environment"];
const WALL = { shape: { type: "plane", size: 40 }, rotate: [90, 0, 0], material: "m" };
const uniform = (level) => hdrOf(8, 4, () => level);
const scene = (rest) => ({ camera: FRONT, materials: { m: { diffuse: [0.8, 0.8, 0.8] } }, objects: [WALL], ...rest });
const middle = (image) => pixel(image, image.width / 2, image.height / 2);
const levelIn = (...path) => middle(readPng(readFileSync(join(...path))));

it("is relative to the scene or manifest that names it, and --skip-unchanged sees it", () => {
  const here = folderWith({
    "in/own.json": scene({ render: { environment: "sky/a.hdr" } }),
    "in/bare.json": scene(),
    "in/sky/a.hdr": uniform(0.5),
    "in/jobs.json": { jobs: ["own.json", { input: "bare.json", matrix: { environment: ["sky/a.hdr", "studio"] } }] },
  });
  const batch = () =>
    JSON.parse(run(["batch", "in/jobs.json", "--out-dir", "out", "--skip-unchanged", "--json", ...SMALL], here).stdout);
  const statuses = () => JSON.stringify(batch()).match(/(?<="status":")\w+/g);
  expect(statuses()).toEqual(["done", "done", "done"]);
  writeFileSync(join(here, "in/sky/a.hdr"), uniform(0.25));
  expect(statuses()).toEqual(["done", "done", "skipped"]);
  for (const name of ["own.png", "bare-a.png"]) expect(levelsFrom(levelIn(here, "out", name), 0.2)).toBeLessThan(1);
});

it("must be under --root if a scene or manifest names it, and is never written over", () => {
  const here = folderWith({
    "a.hdr": uniform(0.5),
    "a.png": uniform(0.5),
    "in/own.json": scene({ environment: { file: "../a.hdr" } }),
    "in/bare.json": scene(),
    "in/jobs.json": { jobs: ["bare.json"], defaults: { environment: "../a.hdr" } },
  });
  const command = (...words) => run([...words, "--root", "in", ...SMALL], here);
  expect(command("in/own.json").stderr).toMatch(/warning.*outside the root/);
  expect(command("batch", "in/jobs.json", "--out-dir", "out")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("outside the root"),
  });
  expect(command("in/bare.json", "--environment", "a.hdr")).toMatchObject({ status: 0, stderr: "" });
  expect(command("in/bare.json", "--environment", "a.png", "-o", "a.png").status).toBe(2);
  expect(command("in/bare.json", "--environment", "gone.hdr").stderr).toContain("gone.hdr");
});
