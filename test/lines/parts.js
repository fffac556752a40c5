// Machined parts whose real edges have known lengths, and the ways in which files spoil them.

import { describe, expect, it } from "vitest";
import {
  arc,
  displaced,
  extruded,
  roundedCube,
  shuffled,
  stitched,
  tan,
  turned,
  withJunctions,
} from "../../fixtures/edges.mjs";
import { cornersOf, seeded, separate, sphere } from "../../fixtures/meshes.mjs";
import { stageOf } from "../../src/geometry/stage.js";
import { sharedContext } from "../../src/kernel/context.js";
import { creasesOf } from "../../src/lines/edges/creases.js";
import { jointsOf } from "../../src/lines/edges/joints.js";
import { tangentsOf } from "../../src/lines/edges/tangents.js";
import { length, pointAt, subtract } from "../../src/math/vec3.js";
import { sceneOf } from "../helpers.js";
import { lengthOf } from "../svg.js";

/** The true length of the edges of each kind, whether they would be hidden or not. */
export async function edgeLengths(polygons, keys) {
  const { objects } = await sceneOf([[separate(polygons), {}, keys]]);
  const context = sharedContext();
  return context.runJob(() => {
    const stage = stageOf(context, objects, {});
    const { edgeCount, ends, uses } = jointsOf(stage);
    const [creases, tangents] = [creasesOf(stage, 2), tangentsOf(stage, 2)];
    const sums = { boundary: 0, crease: 0, tangent: 0 };
    for (let edge = 0; edge < edgeCount; edge++) {
      const kind = uses[edge] === 1 ? "boundary" : creases[edge] ? "crease" : tangents[edge] && "tangent";
      const [a, b] = [0, 1].map((k) => pointAt(stage.positions, ends[2 * edge + k]));
      if (kind) sums[kind] += length(subtract(a, b)) / stage.scale;
    }
    return sums;
  });
}

export const circles = (sides, ...radii) =>
  radii.reduce((sum, r) => sum + 2 * sides * r * Math.sin(Math.PI / sides), 0);
const perimeter = (profile) => lengthOf([[...profile, profile[0]]]);
export const reversed = (polygon) => [...polygon].reverse();
const sixDigits = (x) => Number(x.toPrecision(6));

function prism(profile, creases, tangents = 0) {
  return [extruded(profile, 20), { boundary: 2 * perimeter(profile), crease: 20 * creases, tangent: 20 * tangents }];
}
export const ramp = (angle) => [
  [0, 0],
  [40, 0],
  [40, 20 - 20 * tan(angle)],
  [20, 20],
  [0, 20],
];
const bar = (angle, options) => [
  turned(
    [
      [0, 0],
      [10, 0],
      [10, 26],
      [10 - 4 * tan(angle), 30],
      [0, 30],
    ],
    48,
    options,
  ),
  { crease: circles(48, 10, 10, 10 - 4 * tan(angle)) },
];
const countersunk = (angle, options) => [
  turned(
    [
      [3, 0],
      [15, 0],
      [15, 10],
      [7, 10],
      [3, 10 - 4 * tan(angle)],
      [3, 0],
    ],
    36,
    options,
  ),
  { crease: circles(36, 3, 15, 15, 7, 3) },
];

export const PARTS = {
  ...Object.fromEntries(
    [30, 10, 2].flatMap((angle) => [
      [`a ${angle}° ramp`, prism(ramp(angle), 5)],
      [`a bar with a ${angle}° chamfer`, bar(angle)],
      [`a bar with a ${angle}° chamfer and uneven facets`, bar(angle, { uneven: 0.3 })],
      [`a ${angle}° countersink`, countersunk(angle)],
    ]),
  ),
  "a chamfer on staggered triangles": bar(20, { staggered: true }),
  "a countersink on staggered triangles": [
    turned(
      [
        [3, 0],
        [15, 0],
        [15, 5],
        [15, 10],
        [7, 10],
        [3, 10 - 4 * tan(30)],
        [3, 0],
      ],
      36,
      { staggered: true },
    ),
    countersunk(30)[1],
  ],
  "a sloping step": prism(
    [
      [0, 0],
      [40, 0],
      [40, 10],
      [25, 10],
      [15, 13],
      [0, 13],
    ],
    6,
  ),
  "a shaft with a flat": prism(arc([0, 0], 10, 25, 335, 56), 2),
  "a tapered shaft with chamfers": [
    turned(
      [
        [0, 0],
        [9, 0],
        [10, 2],
        [10, 20],
        [9, 30],
        [8, 32],
        [0, 32],
      ],
      40,
    ),
    { crease: circles(40, 9, 10, 10, 9, 8) },
  ],
  "a block with one fillet": prism([[0, 0], [30, 0], ...arc([25, 15], 5, 0, 90, 6), [0, 20]], 3, 2),
  "two fillets in an S": prism(
    [[0, 0], [30, 0], [30, 10], ...arc([20, 14], 4, 270, 180, 6), ...arc([12, 14], 4, 0, 90, 6).slice(1), [0, 18]],
    4,
    3,
  ),
  "a bar with a rounded end": [
    turned([[0, 0], [10, 0], ...arc([7, 27], 3, 0, 90, 8), [0, 30]], 48),
    { crease: circles(48, 10), tangent: circles(48, 10, 7) },
  ],
  "a rounded cube": [roundedCube(10, 2, 6), { tangent: 6 * 64 }],
  "a block with a mitred chamfer": [
    turned(
      [
        [0, 0],
        [20, 0],
        [20, 10],
        [16, 10 + 1],
        [0, 11],
      ],
      4,
    ),
    { crease: circles(4, 20, 20, 16) + 4 * 10 + 4 * Math.sqrt(17) },
  ],
  "a block with a mitred countersink": [
    turned(
      [
        [4, 0],
        [20, 0],
        [20, 10],
        [8, 10],
        [4, 9],
        [4, 0],
      ],
      4,
    ),
    { crease: circles(4, 4, 20, 20, 8, 4) + 4 * 19 + 4 * Math.sqrt(17) },
  ],
  "a bar whose rings have different numbers of sides": [
    stitched([
      [0, 0, 1],
      [10, 0, 40],
      [10, 26, 53],
      [8.5, 30, 37],
      [0, 30, 1],
    ]),
    { crease: circles(40, 10) + circles(53, 10) + circles(37, 8.5) },
  ],
  "a ball whose rings have different numbers of sides": [
    stitched(arc([0, 0], 10, -90, 90, 18).map(([r, z]) => [r, z, Math.max(1, Math.round(4 * r))])),
    {},
  ],
  "a dome on a bar": [
    turned([[0, 0], [10 * Math.cos(Math.PI / 6), 0], ...arc([0, 10], 10, 30, 90, 10)], 40),
    { crease: 2 * circles(40, 10 * Math.cos(Math.PI / 6)) },
  ],
  "a lens": [
    turned(
      [
        ...arc([0, 0], 10, -90, 0, 18),
        ...arc([0, -5], 10 / Math.cos(Math.atan(0.5)), (Math.atan(0.5) * 180) / Math.PI, 90, 12).slice(1),
      ],
      40,
    ),
    { crease: circles(40, 10) },
  ],
  "a fillet of three facets": prism([[0, 0], [30, 0], ...arc([25, 15], 5, 0, 90, 3), [0, 20]], 3, 2),
  "a groove of three facets": prism(
    [[0, 0], [30, 0], [30, 10], ...arc([15, 10 + 5 * Math.sqrt(0.5)], 5, -45, -135, 3), [0, 10]],
    6,
  ),
  "a bar of twelve sides": [
    turned(
      [
        [0, 0],
        [10, 0],
        [10, 30],
        [0, 30],
      ],
      12,
    ),
    { crease: circles(12, 10, 10) },
  ],
  "a bar of 360 sides with a chamfer": [
    turned(
      [
        [0, 0],
        [10, 0],
        [10, 28],
        [9, 30],
        [0, 30],
      ],
      360,
    ),
    { crease: circles(360, 10, 10, 9) },
  ],
  "an elliptic bar": prism(
    arc([0, 0], 5, 0, 350, 35).map(([x, z]) => [3 * x, z]),
    0,
  ),
  "a cone": [
    turned(
      [
        [0, 0],
        [10, 0],
        [0, 15],
      ],
      24,
    ),
    { crease: circles(24, 10) },
  ],
  "a sphere": [cornersOf(sphere(12, 10)), {}],
  "a torus": [turned(arc([10, 0], 4, 0, 360, 16), 32), {}],
  "a torus of staggered triangles": [turned(arc([10, 0], 4, 0, 360, 16), 32, { staggered: true }), {}],
};

const SPOILINGS = {
  "as it was made": (polygons) => polygons,
  "in shuffled triangles": (polygons, seed) => shuffled(polygons, seed),
  "moved and in six digits": (polygons, seed) => displaced(shuffled(polygons, seed), seed, sixDigits),
  "moved and in floats": (polygons, seed) => displaced(shuffled(polygons, seed), seed, Math.fround),
  "with corners that were rounded apart": (polygons, seed) => {
    const random = seeded(seed);
    return displaced(shuffled(polygons, seed), seed, (x) => sixDigits(x + 1e-4 * random()));
  },
  "with T-junctions": (polygons, seed) => displaced(withJunctions(shuffled(polygons, seed), seed), seed, Math.fround),
  "with slivers": (polygons, seed) => displaced(withJunctions(shuffled(polygons, seed), seed, true), seed, Math.fround),
  "stored both ways": (polygons, seed) =>
    shuffled(
      shuffled(polygons, seed).flatMap((one) => [one, reversed(one)]),
      seed,
    ),
  "stored twice": (polygons, seed) => shuffled([...polygons, ...polygons], seed),
  "with flipped faces": (polygons, seed) => shuffled(polygons, seed).map((one, k) => (k % 3 ? one : reversed(one))),
};

/** Tests every part, spoilt in every way with one seed. */
export function describeParts(seed) {
  describe.each(Object.keys(PARTS))("%s has its real edges and no others", (name) => {
    const [polygons, expected] = PARTS[name];
    it.each(Object.keys(SPOILINGS))("%s", async (spoiling) => {
      for (const [kind, found] of Object.entries(await edgeLengths(SPOILINGS[spoiling](polygons, seed))))
        expect(Math.abs(found - (expected[kind] ?? 0)), `${kind} is ${found}`).toBeLessThanOrEqual(
          0.001 * (expected[kind] ?? 0),
        );
    });
  });
}
