import { describe, expect, it } from "vitest";
import { objText, seeded, separate } from "../../fixtures/meshes.mjs";
import { ring } from "../../fixtures/turned.mjs";
import { loadScene, renderFile } from "../../src/index.js";
import { lengthOf, strokesOf } from "../svg.js";

const POINTS_PER_MM = 720 / 25.4;

const load = (text) => loadScene(Buffer.from(text), { name: "part.obj" });

/** The lengths of the visible lines and of the hidden ones. */
async function lengths(scene, options) {
  const { bytes } = await renderFile(scene, { format: "svg", style: "hidden-line", hidden: "faint", ...options });
  const { hidden, ...visible } = strokesOf(bytes);
  return [lengthOf(Object.values(visible).flat()), lengthOf(hidden)];
}

/** A tube 20 high with a bore of 7, whose upper rings are turned by a share of a facet. */
function sleeve(top, sides, stagger) {
  const rings = [ring(12, 0, sides), ring(top, 20, sides, stagger), ring(7, 20, sides, stagger), ring(7, 0, sides)];
  const quads = rings.flatMap((a, at) => {
    const b = rings[(at + 1) % 4];
    return a.map((_, k) => [a.at(k - 1), a[k], b[k], b.at(k - 1)]);
  });
  return load(
    objText(
      separate(
        quads.flatMap(([a, b, c, d]) => [
          [a, b, c],
          [a, c, d],
        ]),
      ),
    ),
  );
}

describe("a tube whose rings are staggered", () => {
  it.each([0.5, -0.5, 0.25, 1])(
    "by %f of a facet has one line at each side, and one for each side of its bore",
    async (stagger) => {
      for (const sides of [32, 48, 96]) {
        const options = { up: "+z", view: "front", scale: "10:1" };
        const found = await lengths(await sleeve(12, sides, stagger), options);
        expect(found.map((length) => length / POINTS_PER_MM)).toEqual([expect.closeTo(88, 0), expect.closeTo(40, 0)]);
      }
    },
  );

  it.each([12, 9])("has the lines of a plain one from anywhere, with a top of radius %i", async (top) => {
    const random = seeded(top);
    const plain = await sleeve(top, 64, 0);
    for (const stagger of [0.5, -0.5, 0.3, -0.8]) {
      const staggered = await sleeve(top, 64, stagger);
      for (let view = 0; view < 8; view++) {
        const orbit = [360 * random(), 120 * random() - 60];
        const options = { up: "+z", orbit, projection: view % 2 ? "perspective" : "orthographic" };
        const [found, expected] = [await lengths(staggered, options), await lengths(plain, options)];
        // One more line, or one less, is over 5% of the visible length.
        for (const k of [0, 1]) expect(Math.abs(found[k] - expected[k]) / expected[0], `${orbit}`).toBeLessThan(0.02);
      }
    }
  });
});
