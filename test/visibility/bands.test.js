import { describe, expect, it } from "vitest";
import { knot, seeded, separate, soup, surface } from "../../fixtures/meshes.mjs";
import { render } from "../../src/index.js";
import { covered, differing, PLAIN, sceneOf } from "../helpers.js";

const EXACT = ["watkins", "scanline-zbuffer", "warnock"];

const HARD = {
  "a stack": () =>
    separate(
      Array.from({ length: 300 }, (_, k) => [
        [-1, k / 300, 1],
        [1, k / 300, 1 - (k % 3) / 2],
        [0, (k % 7 ? k : 300 - k) / 300, -1],
      ]),
    ),
  "a fan of slivers": () =>
    surface(2000, 1, (u, v) => [v * Math.sin(2 * Math.PI * u), (1 - v) / 4, v * Math.cos(2 * Math.PI * u)], false),
  "copies in one plane": () => {
    const random = seeded(5);
    const corner = () => [Math.round(16 * random() - 8) / 8, 0.25, Math.round(16 * random() - 8) / 8];
    return separate(Array.from({ length: 60 }, () => [corner(), corner(), corner()]));
  },
};

const CAMERAS = [
  { eye: [2, 3, 4], target: [0, 0.3, 0], fov: 35 },
  { eye: [0.1, 0.6, 0.3], target: [-1, 0, -1], fov: 150 },
  { eye: [-3, -2, 1], target: [0, 0, 0], projection: "orthographic", height: 3 },
];

describe.each(Object.keys(HARD))("on %s", (kind) => {
  it.each(EXACT)("%s finds the Z-buffer's triangle at every sample", async (algo) => {
    const { vertices, faces } = HARD[kind]();
    const random = seeded(1);
    const colours = ["red", "green", "blue", "yellow", "white"].map((diffuse) => ({ diffuse }));
    const groups = colours.map(() => []);
    for (const face of faces) groups[Math.floor(random() * groups.length)].push(face);
    const scene = await sceneOf(groups.map((group, k) => [{ vertices, faces: group }, colours[k]]));
    for (const [k, camera] of CAMERAS.entries()) {
      const options = { ...PLAIN, size: [131 + k, 101], samples: [1, 4, 3][k], shading: "unlit", camera };
      const reference = await render(scene, options);
      expect(covered(reference)).toBeGreaterThan(500);
      expect([k, differing(await render(scene, { ...options, algo }), reference)]).toEqual([k, 0]);
    }
  });
});

describe.each([...EXACT, "raytrace"])("%s", (algo) => {
  it("gives the same pixels and counts on any number of threads", async () => {
    const scene = await sceneOf([[knot(5000)], [soup(2, 30, 3)]]);
    const options = { ...PLAIN, size: [500, 600], algo };
    const alone = await render(scene, { ...options, threads: 1 });
    for (let round = 0; round < 3; round++) {
      const shared = await render(scene, { ...options, threads: 3 });
      expect(differing(shared, alone)).toBe(0);
      expect(shared.stats.counts).toEqual(alone.stats.counts);
    }
  });

  it("covers every pixel of a picture of any small size, from inside a closed mesh", async () => {
    const ball = surface(
      12,
      8,
      (u, v) => {
        const [around, down] = [2 * Math.PI * u, Math.PI * v];
        return [Math.sin(down) * Math.sin(around), Math.cos(down), Math.sin(down) * Math.cos(around)];
      },
      false,
    );
    const scene = await sceneOf([[ball]]);
    const camera = { eye: [0.1, 0.2, 0.3], target: [1, 0.1, 0], fov: 170 };
    for (const size of [1, 2, 7, 9, 33].flatMap((width) => [1, 3, 35].map((height) => [width, height])))
      expect([size, covered(await render(scene, { ...PLAIN, size, camera, algo }))]).toEqual([size, size[0] * size[1]]);
  });
});
