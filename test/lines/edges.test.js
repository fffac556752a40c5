import { describe, expect, it } from "vitest";
import { extruded, shuffled, turned, withJunctions } from "../../fixtures/edges.mjs";
import { box, cornersOf, knot, seeded, separate, sphere } from "../../fixtures/meshes.mjs";
import { renderFile } from "../../src/index.js";
import { sceneOf } from "../helpers.js";
import { lengthOf, strokesOf } from "../svg.js";
import { circles, describeParts, edgeLengths, PARTS, ramp, reversed } from "./parts.js";

const POINTS_PER_UNIT = 10;
const AXES = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

async function svgOf(polygons, direction, options, keys, render) {
  const target = polygons[0][0];
  const eye = target.map((x, k) => x + 200 * direction[k]);
  const camera = {
    eye,
    target,
    up: direction[1] === 1 ? [0, 0, 1] : [0, 1, 0],
    projection: "orthographic",
    height: 160,
  };
  const scene = await sceneOf([[separate(polygons), {}, keys]], { camera, render });
  return (await renderFile(scene, { format: "svg", style: "hidden-line", size: [1600, 1600], ...options })).bytes;
}

/** The length of each kind of line in a parallel view. */
async function lengths(...view) {
  const groups = Object.entries(strokesOf(await svgOf(...view)));
  return Object.fromEntries(groups.map(([kind, lines]) => [kind, lengthOf(lines) / POINTS_PER_UNIT]));
}

describeParts(1);

it("finds the chamfer of a dense part", async () => {
  const profile = [[0, 0], [10, 0], ...Array.from({ length: 26 }, (_, z) => [10, z + 1]), [9, 30], [0, 30]];
  expect((await edgeLengths(shuffled(turned(profile, 200), 1))).crease).toBeCloseTo(circles(200, 10, 10, 9), 2);
});

it("finds no edges on smooth hills, in any proportion", async () => {
  for (const [cells, height, waves] of [
    [20, 1, 1],
    [24, 2, 2],
    [40, 0.5, 3],
    [60, 3, 2],
  ]) {
    for (const across of [0, 1]) {
      const point = (i, j) => [
        (40 * i) / cells,
        (40 * j) / cells,
        height * Math.sin((6.3 * waves * i) / cells) * Math.cos((across * 7 * j) / cells),
      ];
      const quads = Array.from({ length: cells * cells }, (_, at) => [at % cells, Math.floor(at / cells)]).map(
        ([i, j]) => [point(i, j), point(i + 1, j), point(i + 1, j + 1), point(i, j + 1)],
      );
      expect((await edgeLengths(shuffled(quads, cells))).crease, `${cells} cells`).toBe(0);
    }
  }
});

it("finds no edges on a knot or a bumpy ball", async () => {
  const random = seeded(5);
  const { vertices, faces } = sphere(40, 10);
  const bumpy = { vertices: vertices.map((p) => (Math.abs(p[1]) > 9 ? p : p.map((x) => x + 0.04 * random()))), faces };
  for (const mesh of [knot(6000), bumpy]) expect((await edgeLengths(shuffled(cornersOf(mesh), 1))).crease).toBe(0);
});

describe("a drawing", () => {
  const TOP = AXES[2];
  const RAMP = extruded(ramp(30), 20);
  const CUBE = shuffled(cornersOf(box([0, 0, 0], [20, 20, 20])), 1);
  const sum = (kinds) => Object.values(kinds).reduce((a, b) => a + b, 0);

  it.each([
    ["by default", 140, {}],
    ["with --crease auto", 140, { crease: "auto" }],
    ["with --crease 42", 120, { crease: 42 }],
    ["with the object's angle", 120, {}, { crease: 42 }],
    ["with the scene's angle", 120, {}, {}, { crease: 42 }],
  ])("of a ramp %s has lines %i long", async (_, expected, ...rest) => {
    expect(sum(await lengths(RAMP, TOP, ...rest))).toBeCloseTo(expected, 1);
  });

  it("has tangent edges only if they are named, at half the width", async () => {
    const [block] = PARTS["a block with one fillet"];
    for (const edges of [undefined, ["all"]])
      expect(await lengths(block, TOP, { edges })).not.toHaveProperty("tangent");
    const options = { edges: ["tangent"], lineWidth: 3 };
    expect((await lengths(block, TOP, options)).tangent).toBeCloseTo(40, 1);
    expect(String(Buffer.from(await svgOf(block, TOP, options)))).toMatch(/id="tangent"[^>]*stroke-width="1.5"/);
  });

  it.each([
    ["T-junctions", withJunctions(withJunctions(CUBE, 1), 2)],
    ["slivers", withJunctions(CUBE, 3, true)],
    ["faces stored both ways", [...CUBE, ...CUBE.map(reversed)]],
    ["faces stored twice", [...CUBE, ...CUBE]],
    ["flipped faces", CUBE.map((face, k) => (k % 2 ? face : reversed(face)))],
  ])("of a cube with %s is that of a cube", async (_, polygons) => {
    const edge = 20 * Math.sqrt(2 / 3);
    for (let seed = 1; seed <= 4; seed++) {
      expect(await lengths(shuffled(polygons, seed), [0.6, 0.6, 0.6])).toEqual({
        silhouette: expect.closeTo(6 * edge, 1),
        crease: expect.closeTo(3 * edge, 1),
      });
    }
  });

  it("gives an edge of three faces the same kind in any order", async () => {
    const fins = [
      [10, 0],
      [-10, 3],
      [8, -6],
    ].map(([x, z]) => [
      [0, 0, 0],
      [0, 20, 0],
      [x, 20, z],
      [x, 0, z],
    ]);
    for (let seed = 1; seed <= 8; seed++) expect((await lengths(shuffled(fins, seed), TOP)).crease).toBeCloseTo(20, 1);
  });
});
