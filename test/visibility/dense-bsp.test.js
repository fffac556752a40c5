import { expect, it, vi } from "vitest";
import { knot, objText } from "../../fixtures/meshes.mjs";
import { loadScene, render } from "../../src/index.js";
import { bsp, walk } from "../../src/visibility/bsp/bsp.js";
import { covered, differing, PLAIN, saved } from "../helpers.js";

it.each([1, 4])(
  "a BSP tree that is short of room paints fewer pieces and the same picture, %i samples",
  async (samples) => {
    const scene = await loadScene(saved("knot.obj", objText(knot(20_000))));
    const options = { ...PLAIN, size: [81, 60], samples, algo: "bsp" };
    const all = await render(scene, options);
    const see = vi.spyOn(bsp, "see").mockImplementation((view) => walk(view, 0).visibility());
    const fewer = await render(scene, options);
    see.mockRestore();
    expect(covered(all)).toBeGreaterThan(500);
    expect(differing(fewer, all, 0)).toBe(0);
    expect(fewer.stats.counts.painted).toBeLessThan(all.stats.counts.painted / 2);
  },
);
