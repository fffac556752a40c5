import { describe, expect, it } from "vitest";
import { objText, seeded, separate } from "../../fixtures/meshes.mjs";
import { ring, turned } from "../../fixtures/turned.mjs";
import { loadScene, renderFile } from "../../src/index.js";
import { precisionOf } from "../../src/scene/precision.js";
import { lengthOf, strokesOf } from "../svg.js";

const POINTS_PER_MM = 720 / 25.4;

const load = (text) => loadScene(Buffer.from(text), { name: "part.obj" });

/** The lengths of the visible lines and of the hidden ones. */
async function lengths(scene, options) {
  const { bytes } = await renderFile(scene, { format: "svg", style: "hidden-line", hidden: "faint", ...options });
  const { hidden, ...visible } = strokesOf(bytes);
  return [lengthOf(Object.values(visible).flat()), lengthOf(hidden)];
}

/** A tube 20 high with a bore of 7, each of whose rings is turned from the one below by a share of a facet. */
function sleeve(top, sides, stagger, bands = 1) {
  const wall = (radiusAt) =>
    Array.from({ length: bands + 1 }, (_, k) => ring(radiusAt(k / bands), (20 * k) / bands, sides, k * stagger));
  const rings = [...wall((share) => 12 + (top - 12) * share), ...wall(() => 7).reverse()];
  const quads = rings.flatMap((a, at) => {
    const b = rings[(at + 1) % rings.length];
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

  it.each([
    [12, 1],
    [9, 1],
    [12, 2],
    [9, 2],
  ])("has the lines of a plain one from anywhere, with a top of radius %i and %i bands", async (top, bands) => {
    const random = seeded(top);
    const plain = await sleeve(top, 64, 0);
    for (const stagger of [0.5, -0.5, 0.3, -0.8]) {
      const staggered = await sleeve(top, 64, stagger, bands);
      for (let view = 0; view < 12; view++) {
        const orbit = [360 * random(), 120 * random() - 60];
        const options = { up: "+z", orbit, projection: view % 2 ? "perspective" : "orthographic" };
        const [found, expected] = [await lengths(staggered, options), await lengths(plain, options)];
        // One more line, or one less, is over 5% of the visible length.
        for (const k of [0, 1]) expect(Math.abs(found[k] - expected[k]) / expected[0], `${orbit}`).toBeLessThan(0.02);
      }
    }
  });
});

describe("a part that was moved and saved", () => {
  const savedAs = (triangles, write) =>
    load(objText(separate(triangles.map((corners) => corners.map((point) => point.map(write))))));

  it("keeps an outline that lies on fillets whose facets are finer than its floats", async () => {
    const fillet = (z, from) =>
      Array.from({ length: 17 }, (_, k) => from + (Math.PI * k) / 32).map((angle) => [
        9.95 + 0.05 * Math.cos(angle),
        z + 0.05 * Math.sin(angle),
      ]);
    const puck = turned([...fillet(0.05, -Math.PI / 2), ...fillet(9.95, 0)], 4, 0.5);
    const [visible] = await lengths(await savedAs(puck, (x) => Math.fround(x + 20_000)), {
      up: "+z",
      view: "front",
      scale: "10:1",
    });
    expect(visible / POINTS_PER_MM).toBeGreaterThan(0.98 * (20 * Math.SQRT2 + 20));
  });

  it.each([
    ["as floats", Math.fround],
    ["moved, with six decimals", (x) => Number((x + 51.2345678).toFixed(6))],
  ])("%s has the precision of the six digits that it had before", (_, write) => {
    const random = seeded(3);
    const exact = Float64Array.from({ length: 600 }, () => 10 + 8 * random());
    expect(precisionOf(exact.map((x) => write(Number(x.toPrecision(6)))))).toBeCloseTo(5e-5, 9);
    expect(precisionOf(exact.map(write))).toBeLessThan(5e-6);
    // Hundredths were chosen.
    expect(precisionOf(exact.map((x) => write(Number(x.toFixed(2)))))).toBeLessThan(5e-6);
  });
});
