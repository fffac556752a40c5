import { describe, expect, it } from "vitest";
import { cornersOf, knot, seeded, separate, soup, sphere, square, sticks, surface } from "../../fixtures/meshes.mjs";
import { createScene, loadScene, render } from "../../src/index.js";
import { HIDDEN_SURFACE_ALGORITHMS as ALL } from "../../src/visibility/registry.js";
import { firstHit, raysOf } from "../brute-force.js";
import { countPixels, covered, differing, draw, FRONT, PLAIN, saved, sceneOf } from "../helpers.js";

const SIZE = [48, 36];
const EXACT = ["watkins", "scanline-zbuffer", "warnock"];

const KINDS = {
  piercing: (seed) => cornersOf(soup(seed, 25, 1.2)),
  cyclic: (seed) => {
    const random = seeded(seed);
    const jittered = (scale) =>
      cornersOf(sticks()).map((stick) => stick.map((corner) => corner.map((x) => scale * x + 0.2 * random())));
    return [...jittered(1), ...jittered(-1.2), ...jittered(0.7)];
  },
  // In three planes, with copies, reversed copies and triangles of no area. Eighths keep the planes exact.
  coplanar: (seed) => {
    const random = seeded(seed);
    const planes = [(x, y) => [x, y, 0.25], (x, y) => [x, y, x / 2 - y / 4], (x, y) => [0, x, y]];
    const eighth = () => Math.round(32 * random() - 16) / 8;
    const made = Array.from({ length: 14 }, (_, k) => [0, 1, 2].map(() => planes[k % 3](eighth(), eighth())));
    return [...made, made[0], made[1].toReversed(), made[2].toReversed(), [made[3][0], made[3][0], made[3][1]]];
  },
};

const CAMERAS = [
  { eye: [0.31, 0.43, 6], target: [0, 0, 0], fov: 35 },
  { eye: [-3, 2.1, -4], target: [0, 0, 0], projection: "orthographic", height: 4 },
  { eye: [0.2, 0.1, 0.9], target: [-0.5, 0.3, -1], fov: 110 },
  { eye: [0, 1.3, 5], target: [0, 0.01, 0], fov: 40 },
];

/** Triangle k has the red level 8·(k + 1). */
function labelled(triangles) {
  const lines = triangles.flatMap((corners, k) => [
    ...corners.map((xyz) => `v ${xyz.join(" ")} ${8 * (k + 1)} 0 0`),
    "f -3 -2 -1",
  ]);
  return loadScene(saved("labelled.obj", lines.join("\n")));
}

describe.each(Object.keys(KINDS))("on %s triangles", (kind) => {
  it("every algorithm sees what brute force sees", async () => {
    let judged = 0;
    // With coplanar triangles, seeds 13 and 115 make cycles that hang on slivers.
    for (const seed of [...Array(Number(process.env.SEEDS ?? 16)).keys(), 115]) {
      const triangles = KINDS[kind](seed);
      const camera = CAMERAS[seed % CAMERAS.length];
      const rayAt = raysOf(camera, SIZE);
      // Snapping may decide a sample that is within a hair of a boundary.
      const truth = Array.from({ length: SIZE[0] * SIZE[1] }, (_, at) => {
        const [x, y] = [(at % SIZE[0]) + 0.5, Math.floor(at / SIZE[0]) + 0.5];
        const around = [0, 1, 2, 3].map(
          (k) => firstHit(triangles, rayAt(x + (k & 1 ? 0.01 : -0.01), y + (k & 2 ? 0.01 : -0.01))).index,
        );
        const { index } = firstHit(triangles, rayAt(x, y));
        return around.every((other) => other === index) ? index : undefined;
      });
      judged += truth.filter((index) => index >= 0).length;
      const scene = await labelled(triangles);
      for (const algo of ALL) {
        const image = await render(scene, { ...PLAIN, size: SIZE, shading: "unlit", camera, algo });
        const wrong = countPixels(image, ([red], x, y) => (truth[y * SIZE[0] + x] ?? red / 8 - 1) !== red / 8 - 1);
        expect({ seed, algo, wrong }).toEqual({ seed, algo, wrong: 0 });
      }
    }
    expect(judged).toBeGreaterThan(3000);
  });

  it("the image-space algorithms equal the Z-buffer, and cutting opens no crack", async () => {
    for (let seed = 0; seed < Number(process.env.SEEDS ?? 8); seed++) {
      const scene = await labelled(KINDS[kind](seed));
      const options = {
        ...PLAIN,
        size: [161, 120],
        samples: [1, 4, 3, 9][(seed >> 1) & 3],
        camera: CAMERAS[seed % CAMERAS.length],
      };
      const reference = await render(scene, options);
      for (const algo of EXACT)
        expect([seed, algo, differing(await render(scene, { ...options, algo }), reference)]).toEqual([seed, algo, 0]);
      for (const algo of ["painter", "bsp"]) {
        const { data } = await render(scene, { ...options, algo });
        expect([seed, algo, data.some((value, at) => at % 4 === 3 && value !== reference.data[at])]).toEqual([
          seed,
          algo,
          false,
        ]);
      }
    }
  });
});

describe.each(ALL.slice(1))("%s", (algo) => {
  it("draws nothing of an empty scene, or of one with no area", async () => {
    for (const parts of [
      [],
      [
        [
          separate([
            [
              [0, 0, 0],
              [1, 1, 0],
              [2, 2, 0],
            ],
          ]),
        ],
      ],
    ])
      expect(covered(await draw(parts, {}, { algo }))).toBe(0);
  });
});

describe("the Z-buffer's short cut for hidden groups of back faces", () => {
  // A grid of small squares in the plane z = slope · x + offset, facing away if `side` is −1.
  const grid = (slope, offset, side) => {
    const at = (k) => (k / 60 - 0.5) * 3;
    const vertices = Array.from({ length: 61 * 61 }, (_, k) => [
      at(k % 61),
      at(Math.floor(k / 61)),
      slope * at(k % 61) + offset,
    ]);
    const faces = Array.from({ length: 60 * 60 }, (_, k) => {
      const first = k + Math.floor(k / 60);
      return [first, first + (side > 0 ? 1 : 61), first + 62, first + (side > 0 ? 61 : 1)];
    });
    return { vertices, faces };
  };

  it.each([1, 4])("loses none that comes through a front face, with %i samples", async (samples) => {
    for (const camera of [FRONT, { eye: [1, 2, 6], target: [0, 0, 0] }]) {
      const scene = await createScene({
        camera,
        materials: { back: { diffuse: "red" } },
        objects: [{ mesh: grid(0, 0, 1) }, { mesh: grid(0.5, 0.1, -1), material: "back" }],
        render: { size: [150, 150], samples, shading: "unlit" },
      });
      const image = await render(scene);
      expect(differing(image, await render(scene, { algo: "scanline-zbuffer" }))).toBe(0);
      expect(countPixels(image, ([, green]) => green === 0)).toBeGreaterThan(3000);
    }
  });
});

describe("each algorithm is the real one:", () => {
  const countsOf = async (mesh, algo, options) => (await draw([[mesh]], {}, { algo, ...options })).stats.counts;

  it("the painter finds the cycle of three sticks, and cuts one", async () => {
    expect(await countsOf(sticks(), "painter")).toMatchObject({ cycles: 1, splits: 1, painted: 4 });
  });

  it("a BSP tree stays shallow on convex meshes, and is built once", async () => {
    const cone = surface(
      4000,
      1,
      (u, v) => [(1 - v) * Math.sin(2 * Math.PI * u), v, (1 - v) * Math.cos(2 * Math.PI * u)],
      false,
    );
    for (const mesh of [sphere(60), cone]) expect((await countsOf(mesh, "bsp")).treeDepth).toBeLessThan(60);
    const scene = await sceneOf([[knot(20000)]]);
    const [first, second] = [
      await render(scene, { ...PLAIN, algo: "bsp" }),
      await render(scene, { ...PLAIN, algo: "bsp", view: "top" }),
    ];
    expect(second.stats.workingBytes).toBeLessThan(first.stats.workingBytes / 2);
  });

  it("Watkins makes one span a line of a triangle, and divides it where another comes through", async () => {
    const wedge = (z) => [
      [-9, -9, -z],
      [9, -9, z],
      [0, 9, 0],
    ];
    expect(await countsOf(separate([wedge(1)]), "scanline")).toMatchObject({ spans: 40, spanDivisions: 0 });
    expect(await countsOf(separate([wedge(1), wedge(-1)]), "watkins")).toMatchObject({ spans: 80, spanDivisions: 40 });
  });

  it("Warnock stops at once at a surrounder in front", async () => {
    const scene = separate([
      ...cornersOf(soup(1, 50)),
      [
        [-9, -9, 5],
        [9, -9, 5],
        [0, 9, 5],
      ],
    ]);
    expect(await countsOf(scene, "warnock")).toMatchObject({ quadrants: 1, surrounded: 1 });
  });

  it("rays visit few nodes of a large mesh, and none slips through a shared edge", async () => {
    const { nodeVisits, rays } = await countsOf(sphere(100, 2), "raytrace");
    expect(nodeVisits / rays).toBeLessThan(15);
    expect(covered(await draw([[square(-2, 2)]], {}, { algo: "raytrace" }))).toBe(1600);
  });
});
