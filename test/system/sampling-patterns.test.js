import { describe, expect, it } from "vitest";
import { createScene, render } from "../../src/index.js";
import { PATTERNS } from "../../src/options/values.js";
import { HIDDEN_SURFACE_ALGORITHMS as ALL } from "../../src/visibility/registry.js";
import { countPixels, differing, FRONT, PLAIN, withWorkers } from "../helpers.js";

const draw = async (description, options) =>
  render(await createScene({ camera: FRONT, objects: [], ...description }), { ...PLAIN, ...options });

describe("sampling", () => {
  const disc = {
    materials: { m: { diffuse: "red" } },
    objects: [{ shape: { type: "cylinder", radius: 1.5, segments: 256 }, rotate: [90, 0, 0], material: "m" }],
  };

  it.each([
    ...PATTERNS.map((pattern) => ({ pattern })),
    { filter: "cone" },
    { filter: "gaussian", pattern: "jittered" },
    { filterWidth: 3 },
    { supersample: true },
  ])("%j keeps a disc's area and colour, with every algorithm", async (sampling) => {
    const options = { samples: 16, shading: "unlit", ...sampling };
    const image = await draw(disc, options);
    expect(
      image.data.reduce((sum, value, at) => sum + (at % 4 === 3 ? value / 255 : 0), 0) / (Math.PI * 225),
    ).toBeCloseTo(1, 2);
    expect([
      countPixels(image, ([red, , , alpha]) => alpha > 0 && red < 255),
      countPixels(image, (rgba) => rgba[3] % 255 > 0) > 60,
    ]).toEqual([0, true]);
    for (const algo of ALL)
      expect(differing(await draw(disc, { ...options, algo }), image)).toBeLessThanOrEqual(
        algo === "raytrace" ? 60 : 0,
      );
    const tall = (threads) => draw(disc, { ...options, size: [60, 400], threads });
    expect(differing(await withWorkers(() => tall(3)), await tall(1))).toBe(0);
  });

  it("is seeded", async () => {
    const [a, b] = [
      await draw(disc, { samples: 4, pattern: "poisson" }),
      await draw(disc, { samples: 4, pattern: "poisson", seed: 5 }),
    ];
    expect(differing(a, b)).toBeGreaterThan(20);
  });
});
