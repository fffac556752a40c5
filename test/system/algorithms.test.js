import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { knot, objText, soup } from "../../fixtures/meshes.mjs";
import { render } from "../../src/index.js";
import { SHADINGS } from "../../src/shading/shadings.js";
import { HIDDEN_SURFACE_ALGORITHMS as ALL } from "../../src/visibility/registry.js";
import { covered, differing, folderWith, readPng, run, sceneOf } from "../helpers.js";

const EXACT = ["watkins", "scanline-zbuffer", "warnock"];

it.each(Object.keys(SHADINGS))(
  "every algorithm draws a mesh over several strips as the Z-buffer does, with %s shading",
  async (shading) => {
    const scene = await sceneOf([[knot(3000)], [soup(3, 20, 3)]]);
    const options = { size: [400, 700], shading, background: "transparent" };
    const reference = await render(scene, options);
    const area = covered(reference);
    for (const algo of ALL.slice(1)) {
      const [levels, share] = EXACT.includes(algo) ? [0, 0] : [2, 0.002];
      expect(differing(await render(scene, { ...options, algo }), reference, levels), algo).toBeLessThanOrEqual(
        share * area,
      );
    }
  },
);

describe("the command", () => {
  const folder = folderWith({ "a.obj": objText(soup(1, 30)) });

  it("compares the algorithms", () => {
    const { algorithms } = JSON.parse(
      run(["compare", "a.obj", "--json", "--size", "100x80", "-o", "sheet.png"], folder).stdout,
    );
    expect(algorithms.map(({ algo }) => algo)).toEqual(ALL);
    expect(algorithms[3]).toMatchObject({ differingPixels: 0, counts: { edges: 90 } });
    expect(readPng(readFileSync(join(folder, "sheet.png"))).width).toBe(400);
    expect(run(["compare", "a.obj", "--size", "100x80"], folder).stdout).toMatch(
      /^bsp +\d+ ms +[\d.]+ MB +\d+ +nodes/m,
    );
  });

  it("prints a render's stages and counts", () => {
    expect(run(["a.obj", "--algo", "warnock", "--stats"], folder).stderr).toMatch(
      /read .* ms[\s\S]*shading .* ms[\s\S]*quadrants +[\d,]+/,
    );
  });
});
