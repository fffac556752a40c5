import { join } from "node:path";
import earcut from "earcut";
import { describe, expect, it } from "vitest";
import { knot, objText, seeded, separate } from "../../fixtures/meshes.mjs";
import { rod, tube, turned } from "../../fixtures/turned.mjs";
import { createScene, loadScene, renderFile } from "../../src/index.js";
import { folderWith } from "../helpers.js";
import { apart, lengthOf, strokesOf } from "../svg.js";

const SEEDS = [1, 2, 3, 4, 5, 6];
const LINES = { format: "svg", style: "hidden-line" };
/** Ten times full size, with the hidden lines whole. */
const ENLARGED = { ...LINES, up: "+z", scale: "10:1", hidden: "faint" };
const POINTS_PER_MM = 720 / 25.4;
/** The perimeter of a level unit circle in an isometric view. */
const UNIT_ELLIPSE = 5.0447;
const BLIND_HOLE = [
  [10, 0],
  [10, 30],
  [5, 30],
  [5, 10],
];

async function drawn(triangles, options) {
  const folder = folderWith({ "part.obj": objText(separate(triangles)) });
  return strokesOf((await renderFile(await loadScene(join(folder, "part.obj")), { ...ENLARGED, ...options })).bytes);
}

function expectLengths({ hidden, ...visible }, expected) {
  const found = [Object.values(visible).flat(), hidden].map((lines) => lengthOf(lines) / POINTS_PER_MM);
  expect(found).toEqual(expected.map((length) => expect.closeTo(length, 0)));
}

function shuffled(triangles, random) {
  const keyed = triangles.map((corners) => {
    const first = Math.floor(3 * random());
    return [random(), [...corners.slice(first), ...corners.slice(0, first)]];
  });
  return keyed.sort(([a], [b]) => a - b).map(([, corners]) => corners);
}

/** Laid on its side at any angle, moved from the origin, and saved with six digits. */
function savedAskew(triangles, random) {
  const [angle, x0, y0, z0] = [2 * Math.PI * random(), ...[0, 1, 2].map(() => 130 + 400 * random())];
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const move = ([x, y, z]) => [x0 + cos * z + sin * y, y0 + cos * y - sin * z, z0 - x];
  return shuffled(triangles, random).map((corners) =>
    corners.map((point) => move(point).map((x) => Number(x.toPrecision(6)))),
  );
}

const perimeter = (radius, sides) => 2 * sides * radius * Math.sin(Math.PI / sides);

describe("a part saved with six digits", () => {
  it.each(SEEDS)("has each line once, seed %i", async (seed) => {
    const groups = await drawn(savedAskew(turned(BLIND_HOLE, 64), seeded(seed)), { view: "top" });
    expectLengths(groups, [100, 50]);
    expect(groups.hidden.length).toBe(1);
  });

  it.each(SEEDS)("has even dashes, seed %i", async (seed) => {
    const { hidden } = await drawn(savedAskew(turned(BLIND_HOLE, 64), seeded(seed)), { view: "top", hidden: "dashed" });
    const dashes = hidden.map((dash) => lengthOf([dash]));
    expect(Math.max(...dashes) - Math.min(...dashes)).toBeLessThan(0.05);
    expect(lengthOf(hidden) / POINTS_PER_MM / 50).toBeCloseTo(5 / 9, 1);
  });

  it("keeps apart the faces of a shim that is a hundredth thick", async () => {
    expectLengths(await drawn(savedAskew(rod(10, 0, 0.01, 16), seeded(1)), { view: "top" }), [40, 0]);
  });
});

describe.each([
  [48, 40, 0],
  [48, 40, 0.37],
  [32, 64, 0],
  [24, 24, 0.5],
  [20, 90, 0.2],
  [90, 18, 0.5],
])("in a hole of %i facets, a pin of %i, turned by %d of one,", (hole, pin, phase) => {
  const parts = [...tube(10, 5, 0, 30, hole), ...rod(5, -5, 40, pin, phase)];
  const width =
    2 *
    Math.max(
      ...rod(5, 0, 1, pin, phase)
        .flat()
        .map(([x]) => x),
    );

  it("has one hidden line at each side", async () => {
    expectLengths(await drawn(parts, { view: "front" }), [130 + 2 * width, 60]);
  });

  it("is one circle from above", async () => {
    const groups = await drawn(parts, { view: "top" });
    expectLengths(groups, [perimeter(10, hole) + 10 * Math.PI, 0]);
  });

  it("is six ellipses and four lines in an isometric view", async () => {
    const lines = Object.values(await drawn(parts, { view: "isometric" })).flat();
    const ellipses = ((perimeter(30, hole) + perimeter(10, pin)) / (2 * Math.PI)) * UNIT_ELLIPSE;
    const share = lengthOf(lines) / POINTS_PER_MM / (ellipses + 2 * (30 + 45) * Math.sqrt(2 / 3));
    // A facet that is edge-on puts its rims on the lines. One line drawn twice would add 7%.
    expect(Math.abs(share - 1)).toBeLessThan(0.015);
    expect(lines.length).toBeLessThan(20);
  });
});

describe("bodies that the file can tell apart", () => {
  it("keep a clearance of a twentieth", async () => {
    const parts = [...tube(10, 5, 0, 30, 48), ...rod(4.95, -5, 40, 40)];
    expectLengths(await drawn(parts, { view: "front" }), [149.8, 120]);
    expectLengths(await drawn(parts, { view: "top" }), [perimeter(15, 48) + perimeter(4.95, 40), 0]);
  });

  it("keep both far rims of a thin washer in perspective", async () => {
    const options = { view: "front", projection: "perspective", scale: undefined };
    const { hidden, silhouette } = await drawn(tube(10, 5, 0, 0.5, 32), options);
    // The outline is about twice the width. Hidden are two rims of that width, and four of half of it.
    expect(lengthOf(hidden) / lengthOf(silhouette)).toBeCloseTo(2, 0.7);
  });

  it("keep the seams of two equal pipes that cross", async () => {
    const across = rod(5, -20, 20, 40, 0.3).map((corners) => corners.map(([x, y, z]) => [z, x, y]));
    const { intersection } = await drawn([...rod(5, -20, 20, 48), ...across], { view: "front" });
    expect(lengthOf(intersection) / POINTS_PER_MM / (20 * Math.SQRT2)).toBeCloseTo(1, 1);
  });
});

it("makes one hidden line of a pin and a hole that overlap by half", async () => {
  const parts = [...tube(10, 5, 0, 20, 48), ...rod(5, 10, 40, 20, 0.5), ...rod(15, -5, 45, 48)];
  expectLengths(await drawn(parts, { view: "front" }), [160, 80 + 2 * 40 + 2 * 9.88]);
});

describe("a smooth outline", () => {
  it.each(["perspective", "orthographic"])("of a torus is at most five strokes in any %s view", async (projection) => {
    const random = seeded(7);
    for (const tubeRadius of [0.15, 0.25, 0.4, 0.6]) {
      const scene = await createScene({ objects: [{ shape: { type: "torus", tubeRadius } }] });
      for (let view = 0; view < 25; view++) {
        const orbit = [360 * random(), 178 * random() - 89];
        const groups = strokesOf((await renderFile(scene, { ...LINES, orbit, projection })).bytes);
        expect(Object.values(groups).flat().length, `${tubeRadius} from ${orbit}`).toBeLessThanOrEqual(5);
      }
    }
  });

  it("of a ring seen along its axis is both its circles", async () => {
    const profile = Array.from({ length: 25 }, (_, k) => (Math.PI * (k % 24)) / 12).map((angle) => [
      10 + 3 * Math.cos(angle),
      3 * Math.sin(angle),
    ]);
    expectLengths(await drawn(turned(profile, 48), { view: "top" }), [perimeter(20, 48), 0]);
  });
});

describe("the order of triangles", () => {
  const { vertices, faces } = knot(3000);
  const knotted = faces.flatMap((face) =>
    face.slice(2).map((last, k) => [face[0], face[k + 1], last].map((at) => vertices[at].map((x) => 8 * x))),
  );
  const distanceTo = (point, a, b) => {
    const along = ((point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1])) / apart(a, b) ** 2;
    const share = Math.min(1, Math.max(0, along || 0));
    return apart(
      point,
      [0, 1].map((k) => a[k] + share * (b[k] - a[k])),
    );
  };
  const strays = (lines = [], others = []) =>
    lines
      .flat()
      .filter(
        (point) => !others.some((line) => line.some((b, at) => at > 0 && distanceTo(point, line[at - 1], b) < 0.1)),
      );

  it.each([
    ["a knot", knotted, "isometric"],
    ["a pin in a hole", [...tube(10, 5, 0, 30, 48), ...rod(5, -5, 40, 40)], "isometric"],
    ["a pin in a hole from above", [...tube(10, 5, 0, 30, 48), ...rod(5, -5, 30, 40)], "top"],
    ["a rounded part", savedAskew(turned(BLIND_HOLE, 64), seeded(9)), "top"],
  ])("changes no line's kind or place in %s", async (_, triangles, view) => {
    const first = await drawn(triangles, { view });
    for (const seed of SEEDS) {
      const other = await drawn(shuffled(triangles, seeded(seed)), { view });
      for (const kind of Object.keys({ ...first, ...other }))
        expect([kind, ...strays(first[kind], other[kind]), ...strays(other[kind], first[kind])]).toEqual([kind]);
    }
  });
});

it("finds no intersection among the slivers of a face that is flat but for its last digit", async () => {
  const ring = (x, radius) =>
    Array.from({ length: 64 }, (_, k) => [
      120 + x + radius * Math.cos((Math.PI * k) / 32),
      80 + radius * Math.sin((Math.PI * k) / 32),
    ]);
  const points = [ring(0, 48), ring(-30, 5), ring(30, 5), ring(0, 13)].flat();
  const faces = earcut(points.flat(), [64, 128, 192]).map((vertex, at) => `${at % 3 ? "" : "\nf"} ${vertex + 1}`);
  for (let seed = 1; seed <= 20; seed++) {
    const random = seeded(seed);
    const rows = points.map((point) => [...point.map(Math.fround), 1e-6 * Math.round(2 * random() - 1)]);
    const text = rows.map((row) => `v ${row.map((value) => value.toFixed(6)).join(" ")}\n`).join("") + faces.join("");
    const { bytes } = await renderFile(await loadScene(Buffer.from(text)), { ...LINES, view: "front" });
    expect([seed, Object.keys(strokesOf(bytes))]).toEqual([seed, ["boundary"]]);
  }
});
