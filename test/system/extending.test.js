// Adds an algorithm and a material model to a copy of the project. A build is slow, so one serves both.

import { appendFileSync, cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { knot, objText, soup } from "../../fixtures/meshes.mjs";
import { TOY_ALGORITHM_FILES, TOY_ALGORITHM_REGISTRY } from "../../fixtures/toy-algorithm.mjs";
import { TOY_MODEL_FILES, TOY_MODEL_REGISTRY } from "../../fixtures/toy-model.mjs";
import { covered, differing, folderWith, levelsFrom, pixel, ROOT, readPng } from "../helpers.js";
import { spawnSync } from "../processes.js";

const project = folderWith({ ...TOY_ALGORITHM_FILES, ...TOY_MODEL_FILES });
const inputs = folderWith({
  "knot.obj": objText(knot(600)),
  "soup.obj": objText(soup(3, 20, 3)),
  "pierced.json": { objects: [{ mesh: "knot.obj" }, { mesh: "soup.obj" }] },
  // The light is 60° from the normal, so the square of the cosine is a quarter.
  "wall.json": {
    camera: { eye: [0, 0, 5], target: [0, 0, 0] },
    materials: { m: { diffuse: [0.2, 0.6, 0.9] } },
    objects: [{ shape: { type: "plane", size: 4 }, rotate: [90, 0, 0], material: "m" }],
    lights: [{ type: "directional", direction: [Math.sqrt(3), 0, -1] }],
  },
});

/** Runs one of the copy's programs, and returns what it prints. */
function output(program, words, cwd) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(project, program), ...words], { cwd });
  expect(status, `${stdout}${stderr}`).toBe(0);
  return `${stdout}${stderr}`;
}

const command = (words) => output("bin/render.js", words.split(" "), inputs);

function picture(words) {
  command(`${words} --size 121x90 --background transparent -o out.png`);
  return readPng(readFileSync(join(inputs, "out.png")));
}

beforeAll(() => {
  const files = readdirSync(ROOT, { withFileTypes: true }).filter((entry) => entry.isFile() && entry.name[0] !== ".");
  for (const name of ["bin", "scripts", "src", ...files.map((file) => file.name)])
    cpSync(join(ROOT, name), join(project, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(project, "node_modules"), "junction");

  const { file, after, line } = TOY_ALGORITHM_REGISTRY;
  writeFileSync(join(project, file), readFileSync(join(ROOT, file), "utf8").replace(after, `$&${line}`));
  appendFileSync(join(project, TOY_MODEL_REGISTRY.file), TOY_MODEL_REGISTRY.line);
  // As in a clone that was last built at another commit.
  writeFileSync(join(project, "src/kernel/records.ts"), "export {};");
  output("scripts/build.mjs", [], project);
}, 180_000);

describe("an algorithm that is one folder and one line in the registry", () => {
  it("is offered in the help", () => {
    expect(command("--help")).toMatch(/warnock,\s+toy\b/);
  });

  it.each([1, 4])("draws the Z-buffer's picture, with %i samples", (samples) => {
    const reference = picture(`pierced.json --samples ${samples} --algo zbuffer`);
    expect(covered(reference)).toBeGreaterThan(1000);
    expect(differing(picture(`pierced.json --samples ${samples} --algo toy`), reference)).toBe(0);
  });

  it("is compared with the others, and reports its own counts", () => {
    const { algorithms } = JSON.parse(command("compare pierced.json --json --size 40x30 --samples 1"));
    const toy = algorithms.find(({ algo }) => algo === "toy");
    expect(toy).toMatchObject({ differingPixels: 0, counts: { samplesTried: 1200 } });
  });
});

describe("a material model that is one folder and one line in the registry", () => {
  it("is offered in the help", () => {
    expect(command("--help")).toMatch(/\bvelvet\b/);
  });

  it.each(["zbuffer", "raytrace", "toy"])("reflects by its own law under %s", (algo) => {
    const centre = pixel(picture(`wall.json --shading velvet --algo ${algo}`), 60, 45);
    expect(levelsFrom(centre, [0.8 / 4, 0.4 / 4, 0.1 / 4])).toBeLessThan(1.5);
  });
});
