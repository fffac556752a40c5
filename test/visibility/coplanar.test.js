import { describe, expect, it } from "vitest";
import { rotated } from "../../fixtures/hard.mjs";
import { knot, objText, seeded, separate } from "../../fixtures/meshes.mjs";
import { stageOf } from "../../src/geometry/stage.js";
import { createScene, loadScene, render, renderFile } from "../../src/index.js";
import { Context } from "../../src/kernel/context.js";
import { precisionOf } from "../../src/scene/precision.js";
import { HIDDEN_SURFACE_ALGORITHMS as ALL } from "../../src/visibility/registry.js";
import { covered, differing, folderWith, PLAIN, saved } from "../helpers.js";

/** How a file may write a number. */
const WRITERS = {
  "six decimals": (x) => Number(x.toFixed(6)),
  // The storeys' planes then differ by about the thickness of a BSP tree's.
  "eight decimals": (x) => Number(x.toFixed(8)),
  "six digits": (x) => Number(x.toPrecision(6)),
  floats: Math.fround,
  "floats in nine digits": (x) => Number(Math.fround(x).toPrecision(9)),
  doubles: (x) => x,
};

const pane = (x, y, width, height, z) => [0, 1, 3, 2].map((k) => [x + (k & 1) * width, y + (k >> 1) * height, z]);

/** Thirty windows, `raised` off a wall of three storeys, 125 from the origin and turned any way. */
async function facade(seed, write, raised, { isWallFirst = false } = {}) {
  const random = seeded(seed);
  const angles = [0, 1, 2].map(() => 6 * random());
  const place = (point) => rotated(point, angles).map((x, k) => x + [125, -40, 70][k]);
  const text = (polygons) => objText(separate(polygons.map((corners) => corners.map((xyz) => place(xyz).map(write)))));
  const windows = Array.from({ length: 30 }, (_, k) =>
    pane(3 * (k % 10) + 0.7, 3 * Math.floor(k / 10) + 1, 1.6, 1.4, raised),
  );
  const folder = folderWith({ "red.obj": text(windows), "grey.obj": text([0, 3, 6].map((y) => pane(0, y, 30, 3, 0))) });
  const objects = ["red", "grey"].map((name) => ({ mesh: `${name}.obj`, material: name }));
  return createScene(
    {
      camera: { eye: place([15 + 30 * (random() - 0.5), 9, 25]), target: place([15, 4.5, 0]) },
      lights: [{ type: "directional", direction: rotated([0.5, -0.4, -1], angles), shadows: true }],
      materials: { red: { diffuse: "red" }, grey: { diffuse: "silver" } },
      objects: isWallFirst ? objects.toReversed() : objects,
    },
    { folder },
  );
}

const OPTIONS = { ...PLAIN, size: [160, 90] };
/** Raising the windows moves their edges across a few samples. */
const FEW = 12;

describe.each(Object.keys(WRITERS))("windows in a turned wall, written in %s,", (kind) => {
  it("show with every algorithm if they come first, and never if the wall does", async () => {
    for (let seed = 0; seed < Number(process.env.SEEDS ?? 3); seed++) {
      for (const isWallFirst of [false, true]) {
        const clear = await facade(seed, WRITERS.doubles, isWallFirst ? -0.002 : 0.002);
        const truth = await render(clear, { ...OPTIONS, shading: "unlit" });
        const scene = await facade(seed, WRITERS[kind], 0, { isWallFirst });
        expect(covered(truth)).toBeGreaterThan(3000);
        for (const algo of ALL)
          expect(
            differing(await render(scene, { ...OPTIONS, shading: "unlit", algo }), truth),
            `${algo} ${seed}`,
          ).toBeLessThan(FEW);
      }
    }
  });

  it("neither shadow the wall nor take its shadow, and are the same object in a pass", async () => {
    const [scene, clear] = [await facade(1, WRITERS[kind], 0), await facade(1, WRITERS.doubles, 0.002)];
    for (const options of [{}, { algo: "raytrace" }, { algo: "pathtrace" }, { pass: "id" }]) {
      const [ours, truth] = [
        await render(scene, { ...OPTIONS, ...options }),
        await render(clear, { ...OPTIONS, ...options }),
      ];
      expect(differing(ours, truth, 2), JSON.stringify(options)).toBeLessThan(2 * FEW);
    }
  });

  it("are all outlined in a line drawing, and all filled in a vector file", async () => {
    const [scene, clear] = [await facade(2, WRITERS[kind], 0), await facade(2, WRITERS.doubles, 0.002)];
    const lines = { ...OPTIONS, style: "hidden-line", size: [1600, 900], samples: 4 };
    expect(differing(await render(scene, lines), await render(clear, lines), 100)).toBeLessThan(FEW);
    for (const algo of ["painter", "bsp"]) {
      const shownOf = async (given) =>
        (await renderFile(given, { ...OPTIONS, format: "svg", shading: "unlit", algo })).stats.counts.shown;
      expect(await shownOf(scene), algo).toBeGreaterThan(0.8 * (await shownOf(clear)));
    }
  });

  it("stay behind the wall if the file can tell that they are", async () => {
    const options = { ...OPTIONS, shading: "unlit" };
    const behind = await render(await facade(0, WRITERS[kind], -0.02), options);
    expect(covered(behind)).toBeGreaterThan(3000);
    expect(behind.data.some((value, at) => at % 4 === 0 && value === 255)).toBe(false);
  });
});

describe("shared planes", () => {
  const planesOf = ({ objects }) => {
    const context = new Context();
    return context.runJob(() => stageOf(context, objects, { defaultCrease: 30 }).sharedPlanes);
  };
  const twoParts = (first, second) => {
    const vertices = [...first, ...second].map((xyz) => `v ${xyz.map((x) => x.toFixed(3)).join(" ")}`);
    return loadScene(saved("a.obj", `${vertices.join("\n")}\ng a\nf 1 2 3 4\ng b\nf 5 6 7 8\n`));
  };
  const tilted = (corners) => corners.map((xyz) => rotated(xyz, [0.3, 0.4, 0]));

  it("are for faces that overlap, and not for those that only meet", async () => {
    const wall = tilted(pane(0, 0, 100, 100, 0));
    expect(planesOf(await twoParts(wall, tilted(pane(50, 0, 100, 100, 0))))).toBeDefined();
    expect(planesOf(await twoParts(wall, tilted(pane(100, 0, 100, 100, 0))))).toBeUndefined();
  });

  it("leave apart two faces on an axis that differ in their last digit", async () => {
    expect(planesOf(await twoParts(pane(0.123, 0, 100, 100, 5.001), pane(1, 1, 50, 50, 5.002)))).toBeUndefined();
  });

  it("are not looked for within a curved mesh", async () => {
    expect(planesOf(await loadScene(saved("a.obj", objText(knot(3000), 6))))).toBeUndefined();
  });
});

it.each([
  [[125.123454, -0.000001, 3.5], 5e-7],
  [[125.123, 0.00123456, 3.5], 5e-4],
  [[125.1, 0.3, 3.5], 0],
  [[Math.fround(100.1), 0.5, 3], Math.fround(100.1) / 2 ** 22],
  [[100.099998, 0.5, 3], 100.099998 / 2 ** 22],
  [[4500000.123456, 0.25, 17.000001], 5e-7],
])("takes the precision of %j as %f", (values, precision) => {
  expect(precisionOf(Float64Array.from(values))).toBe(precision);
});
