import { describe, expect, it } from "vitest";
import { box, seeded } from "../../fixtures/meshes.mjs";
import { arc, gasket, polygon, roundedRectangle } from "../../fixtures/profiles.mjs";
import { joinOutlines } from "../../src/drafting/dxf/outlines.js";
import { withArcs } from "../../src/drawing/arcs.js";
import { renderFile } from "../../src/index.js";
import { sceneOf } from "../helpers.js";
import { apart, lengthOf } from "../svg.js";

const SEEDS = [...Array(Number(process.env.SEEDS ?? 20)).keys()];
const TOLERANCE = 0.0017;

/** Turned, moved away from the origin and rounded to six digits. */
function spoiler(seed) {
  const random = seeded(seed);
  const [angle, dx, dy] = [7 * random(), 200 + 500 * random(), 200 + 500 * random()];
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return ([x, y]) => [dx + x * cos - y * sin, dy + x * sin + y * cos].map((value) => Number(value.toPrecision(6)));
}

/** The radius and size of sweep of each arc in a spoilt loop, which starts anywhere and runs either way. */
function arcsOf(loop, seed) {
  const start = Math.floor(seeded(seed + 99)() * loop.length);
  const points = [...loop.slice(start), ...loop.slice(0, start + 1)].map(spoiler(seed));
  const vertices = withArcs(seed % 2 ? points.toReversed() : points, true, TOLERANCE);
  return vertices.flatMap(({ arc: found }) => (found ? [[found.radius, Math.abs(found.sweep)]] : [])).sort();
}

const near = (radius, sweep) => [expect.closeTo(radius, 1.5), expect.closeTo(sweep, 0)];

describe.each(SEEDS)("arcs, seed %i", (seed) => {
  it("make a circle of twelve sides or more, and leave fewer", () => {
    for (const sides of [12, 13, 64, 360, 3000])
      expect(arcsOf(polygon([0, 0], 10, sides), seed)).toEqual([near(10, 360)]);
    for (const sides of [3, 4, 6, 8, 10]) expect(arcsOf(polygon([0, 0], 10, sides), seed)).toEqual([]);
  });

  it("round a rectangle's corners, and leave its sides", () => {
    for (const facets of [3, 8, 16])
      expect(arcsOf(roundedRectangle(40, 20, 5, facets), seed)).toEqual(Array(4).fill(near(5, 90)));
  });

  it("leave the flat on a shaft, though its ends are on the circle", () => {
    expect(arcsOf(arc([0, 0], 10, 0, 335, 67), seed)).toEqual([near(10, 335)]);
  });

  it("see through points inside facets", () => {
    const corners = arc([0, 0], 10, 0, 360, 32);
    const loop = corners
      .slice(1)
      .flatMap((to, k) => [corners[k], to.map((value, axis) => 0.3 * value + 0.7 * corners[k][axis])]);
    expect(arcsOf(loop, seed)).toEqual([near(10, 360)]);
  });

  it("are not found in an ellipse, or along a side with two shallow chamfers", () => {
    const ellipse = polygon([0, 0], 20, 48).map(([x, y]) => [x, 0.58 * y]);
    expect(arcsOf(ellipse, seed)).toEqual([]);
    expect(
      arcsOf(
        [
          [0, 0],
          [8, 2],
          [18, 2],
          [26, 0],
          [13, -20],
        ],
        seed,
      ),
    ).toEqual([]);
  });

  it("keep the ends of a line that is cut inside a facet", () => {
    const whole = arc([0, 0], 10, 0, 120, 12);
    const cut = whole
      .with(
        0,
        whole[0].map((value, axis) => (value + whole[1][axis]) / 2),
      )
      .map(spoiler(seed));
    const vertices = withArcs(cut, false, TOLERANCE);
    expect(vertices.map(({ point }) => point)).toEqual([cut[0], cut[1], cut[12]]);
    expect([vertices[1].arc.radius, vertices[1].arc.sweep]).toEqual(near(10, 110));
  });
});

describe.each(SEEDS)("outlines, seed %i", (seed) => {
  it("close round a step whose lines are of two kinds and end on each other, and draw each line once", () => {
    const [random, spoil] = [seeded(seed), spoiler(seed)];
    const drawn = [
      [0, [0, 10], [0, 0], [40, 0]],
      [1, [40, 0], [40, 10], [0, 10]],
      [0, [10, 10], [10, 25], [30, 25]],
      [1, [30, 25], [30, 10]],
      [1, [5, 2], [8, 2], [8, 6]],
      [1, [8, 6], [5, 6], [5, 2]],
      [0, [40, 5], [47, 5]],
    ];
    const lines = drawn
      .map(([kind, ...points]) => ({
        kind,
        points: (random() < 0.5 ? points : points.toReversed()).map(spoil),
        key: random(),
      }))
      .sort((a, b) => a.key - b.key);
    const found = joinOutlines(lines, TOLERANCE, 0.1).map(({ points, kind }) => [
      Math.round(lengthOf([points])),
      points.length,
      apart(points[0], points.at(-1)) === 0,
      kind,
    ]);
    expect(found.sort((a, b) => a[0] - b[0])).toEqual([
      [7, 2, false, 0],
      [14, 5, true, 1],
      [20, 2, false, 1],
      [130, 9, true, 0],
    ]);
  });
});

it("an outline is closed across a small break, and not across a wide one", () => {
  const closed = (gap) =>
    joinOutlines(
      [
        {
          kind: 0,
          points: [
            [gap, 0],
            [9, 0],
            [9, 9],
            [0, 9],
            [0, 0],
          ],
        },
      ],
      TOLERANCE,
      0.1,
    ).map(({ points }) => apart(points[0], points.at(-1)) === 0);
  expect([closed(0.05), closed(0.2)]).toEqual([[true], [false]]);
});

describe("a job", () => {
  it("has arcs in SVG only if it asks", async () => {
    const scene = await sceneOf([[gasket()]]);
    const letters = async (arcs) => {
      const { bytes } = await renderFile(scene, {
        format: "svg",
        style: "hidden-line",
        view: "front",
        scale: "1:1",
        arcs,
      });
      return [...String(bytes).matchAll(/ d="(.*?)"/g)].flatMap(([, data]) => data.match(/[a-z]/gi));
    };
    expect(new Set(await letters(false))).toEqual(new Set("Ml"));
    // Four corners, a circle in thirds and two half circles in halves.
    expect((await letters(true)).filter((letter) => letter === "A")).toHaveLength(4 + 3 + 4);
  });

  it.each([
    [{ style: "shaded-edges" }, /DXF file holds lines/],
    [{ view: "three-point" }, /--projection orthographic/],
    [{ fov: 30 }, /--projection orthographic/],
  ])("for DXF is refused with %j", async (options, message) => {
    const scene = await sceneOf([[box([0, 0, 0], [1, 1, 1])]]);
    await expect(renderFile(scene, { format: "dxf", ...options })).rejects.toThrow(message);
  });
});
