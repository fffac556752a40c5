import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { cross } from "../../fixtures/meshes.mjs";
import { midpointEllipse } from "../../src/drawing/ellipse.js";
import { createScene, render, renderFile } from "../../src/index.js";
import { linearColor } from "../../src/math/color.js";
import { parseFormula } from "../../src/math/formula.js";
import { cameraAt } from "../../src/scene/keyframes.js";
import { faceCount, faceStart } from "../../src/scene/mesh.js";
import { dot, minus } from "../brute-force.js";
import { countPixels, covered, differing, FRONT, folderWith, levelsFrom, PLAIN, pixel, run } from "../helpers.js";
import { apart, strokesOf } from "../svg.js";

const CUBE = { shape: { type: "box" } };
const draw = async (description, options) =>
  render(await createScene({ camera: FRONT, objects: [], ...description }), { ...PLAIN, ...options });
const matrixOf = async (keys) =>
  (await createScene({ objects: [{ ...CUBE, ...keys }] })).objects[0].worldFromModel.map(
    (x) => Number(x.toFixed(12)) + 0,
  );

describe("the scene graph", () => {
  it("agrees on the four forms of one rotation", async () => {
    const forms = [
      { euler: [90, 0, 90] },
      { euler: [90, 90, 0], order: "yxz" },
      { axis: [1, 1, 1], angle: 120 },
      { quaternion: [1, 1, 1, 1] },
      {
        matrix: [
          [0, 0, 1],
          [1, 0, 0],
          [0, 1, 0],
        ],
      },
    ];
    for (const rotate of forms) expect(await matrixOf({ rotate })).toEqual([0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0]);
  });

  it("has pivots, mirrors, shears and lists", async () => {
    expect(await matrixOf({ mirror: "x", pivot: [2, 0, 0], shear: { yz: 3 } })).toEqual([
      -1, 0, 0, 4, 0, 1, 3, 0, 0, 0, 1, 0,
    ]);
    expect(await matrixOf({ transform: [{ translate: [1, 0, 0] }, { scale: 2 }] })).toEqual([
      2, 0, 0, 2, 0, 2, 0, 0, 0, 0, 2, 0,
    ]);
  });

  it("keeps normals and fronts right under a mirror and an uneven scale", async () => {
    const lights = [{ type: "directional", direction: [-1, 0, 0] }];
    const objects = [{ shape: { type: "sphere" }, scale: [2, 1, 1], mirror: "y", material: "m" }];
    const image = await draw({ objects, lights, materials: { m: { diffuse: "white" } } }, { cull: "back" });
    const [x, y] = [1.05 / 2, 0.05];
    expect(levelsFrom(pixel(image, 30, 19), x / 2 / Math.hypot(x / 2, y, Math.sqrt(1 - x * x - y * y)))).toBeLessThan(
      1.5,
    );
  });

  it("stores a definition once, and places it relative to each group", async () => {
    const { objects } = await createScene({
      definitions: { a: { ...CUBE, translate: [1, 0, 0] } },
      objects: [{ scale: 3, children: [{ use: "a" }] }, { use: "a" }],
    });
    expect([objects[0].mesh === objects[1].mesh, objects[0].worldFromModel[3], objects[1].worldFromModel[3]]).toEqual([
      true,
      3,
      1,
    ]);
  });

  const doubling = Object.fromEntries(
    Array.from({ length: 30 }, (_, at) => [
      `d${at}`,
      at ? { children: [{ use: `d${at - 1}` }, { use: `d${at - 1}` }] } : CUBE,
    ]),
  );
  it.each([
    [{ definitions: { a: { use: "b" }, b: { children: [{ use: "a" }] } }, objects: [{ use: "a" }] }, '"a" → "b" → "a"'],
    [{ definitions: doubling, objects: [{ use: "d29" }] }, "1,000,000 objects"],
    [
      { objects: [{ children: [{ shape: { type: "sphere", raduis: 1 } }] }] },
      'objects[0].children[0].shape; did you mean "radius"',
    ],
    [{ objects: [{ shape: { type: "implicit", formula: "process.exit(1)" } }] }, '"process" is not one of'],
    [
      {
        objects: [
          {
            mesh: {
              vertices: [
                [0, 0, 0],
                [1, 0, 0],
                [0, 1, 0],
              ],
              faces: [[0, 1, 3]],
            },
          },
        ],
      },
      "vertex 3",
    ],
  ])("refuses case %# by its cause", async (description, message) => {
    await expect(createScene(description)).rejects.toThrow(message);
  });
});

describe("a shape's volume and area converge to the formula:", () => {
  const { PI } = Math;
  const square = (half) => [
    [-half, -half],
    [half, -half],
    [half, half],
    [-half, half],
  ];
  const ring = Array.from({ length: 24 }, (_, k) => [Math.cos((k * PI) / 12), Math.sin((k * PI) / 12), 0]);
  it.each([
    [{ type: "box", size: [1, 2, 3] }, 6, 22],
    [{ type: "sphere" }, (4 * PI) / 3, 4 * PI],
    [{ type: "sphere", subdivisions: 5 }, (4 * PI) / 3, 4 * PI],
    [{ type: "cylinder", radius: 1, height: 2 }, 2 * PI, 6 * PI],
    [{ type: "cone", radius: 3, height: 4 }, 12 * PI, 24 * PI],
    [{ type: "torus", sides: 64 }, (PI * PI) / 8, PI * PI],
    [{ type: "tube", points: ring, radius: 0.25, closed: true, sides: 64 }, (PI * PI) / 8, PI * PI],
    [
      {
        type: "tube",
        points: [
          [0, 0, 0],
          [0, 2, 0],
        ],
        radius: 1,
        sides: 64,
      },
      2 * PI,
      6 * PI,
    ],
    [
      {
        type: "lathe",
        points: [
          [0, 0],
          [3, 0],
          [0, 4],
        ],
        steps: 1,
      },
      12 * PI,
      24 * PI,
    ],
    [{ type: "extrusion", outline: square(2).reverse(), holes: [square(1)], depth: 2 }, 24, 72],
    [{ type: "implicit", formula: "x^2 + y^2 + z^2 - 0.81" }, 0.972 * PI, 3.24 * PI],
    [
      { type: "parametric", x: "sin(pi*v)*sin(2*pi*u)", y: "-cos(pi*v)", z: "sin(pi*v)*cos(2*pi*u)" },
      (4 * PI) / 3,
      4 * PI,
    ],
    [{ type: "heightfield", heights: "3 + x", size: 2 }, 4, 4 * Math.SQRT2],
    [
      {
        type: "heightfield",
        heights: [
          [2, 4],
          [2, 4],
        ],
        size: 2,
      },
      4,
      4 * Math.SQRT2,
    ],
  ])("%j", async (shape, volume, area) => {
    const { mesh } = (await createScene({ objects: [{ shape }] })).objects[0];
    const at = (values, corner) => [...values.subarray(3 * mesh.corners[corner], 3 * mesh.corners[corner] + 3)];
    const sums = [0, 0];
    for (let face = 0; face < faceCount(mesh); face++) {
      for (let first = faceStart(mesh, face), corner = first + 2; corner < faceStart(mesh, face + 1); corner++) {
        const [a, b, c] = [first, corner - 1, corner].map((k) => at(mesh.positions, k));
        const normal = cross(minus(b, a), minus(c, a));
        sums[0] += dot(normal, a) / 6;
        sums[1] += Math.hypot(...normal) / 2;
        if (dot(normal, at(mesh.normals.values, corner)) < -1e-12) throw new Error("a normal points inwards");
      }
    }
    expect([sums[0] / volume, sums[1] / area]).toEqual([expect.closeTo(1, 2), expect.closeTo(1, 2)]);
  });
});

it("formulas are arithmetic", () => {
  const exact = {
    "-2^2 + 2^3^2 / 4 - 1 - 1": 122,
    "x^0.5 * exp(-x) + log(x)": Math.sqrt(3) * Math.exp(-3) + Math.log(3),
    "atan2(-1, -x) + max(e, tan(1))": Math.atan2(-1, -3) + Math.E,
  };
  for (const [text, value] of Object.entries(exact)) expect(parseFormula(text, ["x"])([3])).toBeCloseTo(value, 12);
});

it("colours may be CIE coordinates", () => {
  expect([...linearColor({ xyY: [0.3127, 0.329, 1] }), ...linearColor({ xyz: [0.4124, 0.2126, 0.0193] })]).toEqual(
    [1, 1, 1, 1, 0, 0].map((value) => expect.closeTo(value, 3)),
  );
});

describe("cameras", () => {
  /** The cube's edges on the page, as [length, angle], for each direction that they run in. */
  async function edgesOf(options) {
    const { bytes } = await renderFile(await createScene({ objects: [CUBE] }), {
      format: "svg",
      style: "wireframe",
      size: [900, 900],
      ...options,
    });
    const edges = strokesOf(bytes).mesh.flatMap((line) =>
      line
        .slice(1)
        .map((point, k) => [
          apart(point, line[k]),
          (Math.round((Math.atan2(line[k][1] - point[1], point[0] - line[k][0]) * 1800) / Math.PI) + 3600) % 1800,
        ]),
    );
    return edges.reduce((groups, edge) => groups.set(edge[1], [...(groups.get(edge[1]) ?? []), edge]), new Map());
  }

  it.each([
    ["cavalier", 30, 300, 1],
    ["cabinet", 60, 600, 0.5],
    ["dimetric", 0, 414, 0.5],
  ])("%s has its receding edges at their length", async (view, obliqueAngle, angle, share) => {
    const edges = await edgesOf({ view, obliqueAngle });
    expect(edges.get(angle)[0][0] / edges.get(900)[0][0]).toBeCloseTo(share, 3);
  });

  it.each([
    ["isometric", 3],
    ["trimetric", 3],
    ["one-point", 2],
    ["two-point", 1],
    ["three-point", 0],
  ])("%s keeps %i sets of edges parallel, and frames itself", async (view, sets) => {
    expect([...(await edgesOf({ view })).values()].filter((edges) => edges.length >= 3)).toHaveLength(sets);
    const [reference, traced] = [
      await draw({ camera: undefined, objects: [CUBE] }, { view }),
      await draw({ camera: undefined, objects: [CUBE] }, { view, algo: "raytrace" }),
    ];
    expect([
      covered(reference) > 700,
      countPixels(reference, (rgba, x, y) => rgba[3] > 0 && Math.min(x, y, 39 - x, 39 - y) < 1),
      differing(traced, reference, 1) < 25,
    ]).toEqual([true, 0, true]);
  });

  it("place an observer by distance, azimuth and elevation", async () => {
    const depth = await draw({ camera: undefined, objects: [CUBE] }, { orbit: [90, 0], distance: 7, pass: "depth" });
    expect(depth.values[820]).toBeCloseTo(6.5, 5);
  });

  it("move between keyframes, turning evenly", () => {
    const keys = [
      { frame: 0, eye: [0, 0, 0], target: [0, 0, -1] },
      { frame: 9, eye: [9, 0, 0], target: [10, 0, 0] },
    ];
    const { eye, target } = cameraAt(keys, 3);
    expect([...eye, ...target]).toEqual([3, 0, 0, 3.5, 0, -Math.sqrt(0.75)].map((value) => expect.closeTo(value, 9)));
  });

  it("write a turntable's numbered frames", async () => {
    const folder = folderWith({ "s.json": { objects: [CUBE] } });
    run(["s.json", "--turntable", "3", "--size", "9x9", "-o", "t.png"], folder);
    expect(readdirSync(folder).sort()).toEqual(["s.json", "t-0000.png", "t-0001.png", "t-0002.png"]);
    const objects = [{ shape: { type: "box", size: [1, 1, 3] } }];
    expect(covered(await draw({ objects }, { turntable: 4, frame: 1 }))).toBe(300);
  });
});

describe("the overlay", () => {
  it.each([1, 5, 12, 100])("has the pixels nearest a circle of radius %i", (radius) => {
    const [drawn, nearest] = [new Set(), new Set()];
    midpointEllipse(radius, radius, (x, y) => drawn.add(`${Math.abs(x)},${Math.abs(y)}`));
    for (let x = 0, y = radius; x <= y; y = Math.round(Math.sqrt(radius ** 2 - (++x) ** 2)))
      nearest.add(`${x},${y}`).add(`${y},${x}`);
    expect([...drawn].sort()).toEqual([...nearest].sort());
  });

  it("fills by parity, from a seed, and inside a window", async () => {
    const knotted = [
      [0, 0],
      [20, 0],
      [20, 20],
      [10, 20],
      [10, 10],
      [30, 10],
      [30, 30],
      [0, 30],
    ];
    expect(covered(await draw({ overlay: [{ type: "polygon", points: knotted, fill: "red" }] }))).toBe(700);
    const filled = await draw({
      overlay: [
        {
          type: "polygon",
          points: [
            [5, 5],
            [16, 5],
            [16, 16],
            [5, 16],
          ],
        },
        { type: "seed-fill", at: [9, 9], color: "red" },
      ],
    });
    expect(countPixels(filled, ([red]) => red === 255)).toBe(100);
    const scene = { objects: [CUBE], overlay: [{ type: "circle", at: [0, 0, 0], radius: 99, fill: "red" }] };
    const clip = { type: "rectangle", from: [0, 0], to: [20, 10] };
    expect([
      covered(await draw({ ...scene, clip })),
      covered(await draw({ ...scene, clip: { ...clip, cuts: "picture" } })),
    ]).toEqual([300, 200]);
  });

  it("is anchored to the scene, and is vector shapes in a vector file", async () => {
    const scene = await createScene({
      camera: FRONT,
      objects: [],
      overlay: [
        {
          type: "line",
          points: [
            [1, 1, 0],
            [5, 6],
          ],
        },
      ],
    });
    expect(strokesOf((await renderFile(scene, { format: "svg", size: [40, 40] })).bytes)).toEqual({
      "overlay-1": [
        [
          [30, 10],
          [5, 6],
        ],
      ],
    });
  });
});
