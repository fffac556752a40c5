import jpeg from "jpeg-js";
import { describe, expect, it } from "vitest";
import { pngOf } from "../../fixtures/files.mjs";
import { stageOf } from "../../src/geometry/stage.js";
import { createScene, render, renderFile } from "../../src/index.js";
import { sharedContext } from "../../src/kernel/context.js";
import { topologyOf } from "../../src/lines/edges/topology.js";
import { decodePng } from "../../src/read/png/png.js";
import { HIDDEN_SURFACE_ALGORITHMS as ALL } from "../../src/visibility/registry.js";
import {
  countPixels,
  covered,
  differing,
  FRONT,
  folderWith,
  levelsFrom,
  PLAIN,
  pixel,
  saved,
  withWorkers,
} from "../helpers.js";

const GREY = { diffuse: [0.5, 0.5, 0.5] };
const folder = folderWith({
  "corners.png": pngOf(2, 2, (x, y) => [255 * x, 255 * y, 0]),
  "half.png": pngOf(2, 1, (x) => [255, 0, 0, 255 * x]),
  "ramp.png": pngOf(256, 1, (x) => [x, x, x]),
  "leaning.png": pngOf(1, 1, () => [128, 204, 230]),
  "blue.jpg": jpeg.encode({ width: 8, height: 8, data: Buffer.alloc(256, Buffer.from([0, 0, 255, 255])) }, 100).data,
  ...Object.fromEntries([0, 1, 2, 3, 4, 5].map((face) => [`${face}.png`, pngOf(1, 1, () => [40 * face, 0, 0])])),
});
/** A square that faces +Z. */
const wall = (size, z = 0, keys = {}) => ({
  shape: { type: "plane", size },
  rotate: [90, 0, 0],
  translate: [0, 0, z],
  ...keys,
});
const sun = (direction, shadows) => [{ type: "directional", direction, shadows }];

/** `parts` are [object, material]. */
function sceneOf(parts, rest) {
  const materials = Object.fromEntries(parts.map(([, material = GREY], at) => [at, material]));
  return createScene(
    { camera: FRONT, materials, objects: parts.map(([object], at) => ({ ...object, material: `${at}` })), ...rest },
    { folder },
  );
}
const draw = async (parts, rest, options) => render(await sceneOf(parts, rest), { ...PLAIN, ...options });
const meanOf = ({ data }) => data.reduce((sum, value, at) => sum + (at % 4 ? 0 : value), 0) / (data.length / 4);

describe("textures", () => {
  const unlit = (diffuseMap, options) => draw([[wall(4), { diffuseMap }]], {}, { shading: "unlit", ...options });

  it.each(["nearest", "bilinear", "trilinear"])("are the same beside a map that adds nothing: %s", async (filter) => {
    const paint = (file, repeat) => ({ diffuseMap: { file, filter, repeat }, emission: [0, 0, 0] });
    const parts = [
      [{ shape: { type: "torus" }, rotate: [50, 0, 0] }, paint("corners.png", [9, 5])],
      [wall(4, -1, { rotate: [40, 0, 0] }), paint("ramp.png", [1, 1])],
    ];
    const withMore = parts.map(([object, material]) => [object, { ...material, emissionMap: "half.png" }]);
    for (const count of [1, 2]) {
      const [lone, more] = [parts, withMore].map((all) => draw(all.slice(0, count), {}, { size: [300, 200] }));
      expect(meanOf(await lone)).toBeGreaterThan(1);
      expect(differing(await lone, await more)).toBe(0);
    }
  });

  it.each([
    ["repeat", [0, 255, 0, 255]],
    ["mirror", [0, 255, 255, 0]],
    ["clamp", [0, 255, 255, 255]],
  ])("are upright, and %s", async (wrap, reds) => {
    const image = await unlit({ file: "corners.png", filter: "nearest", repeat: [2, 1], wrap });
    expect([5, 15, 25, 35].map((x) => pixel(image, x, 5))).toEqual(reds.map((red) => [red, 0, 0, 255]));
  });

  it("are filtered in linear light, and a fine checkerboard fades to its mid-grey", async () => {
    expect(
      levelsFrom(pixel(await unlit({ file: "corners.png", filter: "bilinear" }), 19, 10), [0.475, 0.025, 0]),
    ).toBeLessThan(1);
    expect(countPixels(await unlit({ pattern: "checker", repeat: 97 }), (rgba) => levelsFrom(rgba, 0.5) > 1)).toBe(0);
  });

  it("may be JPEG", async () => {
    expect(levelsFrom(pixel(await unlit("blue.jpg"), 9, 9), [0, 0, 1])).toBeLessThan(3);
  });

  it("tilt the normal by a bump map's slope, or as a normal map says", async () => {
    const lit = async (material, direction) =>
      pixel(await draw([[wall(4), { ...GREY, ...material }]], { lights: sun(direction) }), 20, 20);
    expect(levelsFrom(await lit({ bumpMap: "ramp.png", bump: 3 }, [3, 0, -4]), 0.5)).toBeLessThan(1);
    expect(levelsFrom(await lit({ normalMap: "leaning.png" }, [0, -4, -3]), 0.5 * 0.96)).toBeLessThan(1);
  });

  it("displace a surface without opening it", async () => {
    const scene = await sceneOf([
      [
        { shape: { type: "box" } },
        { displacementMap: { pattern: "noise", repeat: 1.3 }, displacement: 0.5, subdivisions: 4 },
      ],
    ]);
    const { uses, edgeCount } = topologyOf(stageOf(sharedContext(), scene.objects, { defaultCrease: 0 }));
    expect([edgeCount, uses.subarray(0, edgeCount).every((faces) => faces === 2)]).toEqual([18 * 256, true]);
    expect(covered(await render(scene, PLAIN))).toBeGreaterThan(160);
  });

  it("displace a surface and keep its vertex colours, sharp edges and all", async () => {
    const left = "v -2 -2 0 1 0 0\nv 0 -2 0 1 0 0\nv 0 2 0 0 1 0\nv -2 2 0 0 1 0\n";
    const right = "v 0 -2 0 0 0 1\nv 2 -2 0 0 0 1\nv 2 2 0 0 0 1\nv 0 2 0 0 0 1\n";
    const mesh = saved("painted.obj", `${left}${right}f 1 2 3 4\nf 5 6 7 8\n`);
    const [flat, raised] = [{}, { displacementMap: { pattern: "noise" }, subdivisions: 2 }].map((material) =>
      draw([[{ mesh }, material]], {}, { shading: "unlit" }),
    );
    expect(pixel(await raised, 20, 20)).toEqual([0, 0, 255, 255]);
    expect(differing(await flat, await raised, 1)).toBe(0);
  });

  it("as a cube map show behind the scene and in a mirror", async () => {
    const map = Object.fromEntries(
      ["right", "left", "top", "bottom", "back", "front"].map((name, face) => [name, `${face}.png`]),
    );
    for (const algo of ["zbuffer", "raytrace"]) {
      const image = await draw(
        [[{ shape: { type: "sphere", radius: 1.5 } }, { mirror: "white" }]],
        { environment: { map } },
        { algo, background: undefined },
      );
      expect(
        [
          [0, 0],
          [20, 20],
          [30, 20],
          [9, 20],
          [20, 9],
          [20, 30],
        ].map(([x, y]) => pixel(image, x, y)[0]),
      ).toEqual([200, 160, 0, 40, 80, 120]);
    }
  });
});

describe.each(ALL)("with %s", (algo) => {
  it.each(["flat", "gouraud", "phong"])(
    "a %s wall has a shadow where geometry puts it, and no acne",
    async (shading) => {
      const local = { position: [-2, 0, 2], shadows: true };
      for (const [light, left, right] of [
        [sun([1, 0, -1], true)[0], 25, 35],
        [{ type: "point", ...local }, 30, 50],
        [{ type: "spot", direction: [1, 0, -1], angle: 80, ...local }, 30, 50],
      ]) {
        const parts = [[wall(4)], [wall(1, 1)]];
        const [image, plain] = [
          await draw(parts, { lights: [light] }, { algo, shading }),
          await draw(parts, { lights: [{ ...light, shadows: false }] }, { algo, shading }),
        ];
        expect(
          countPixels(image, ([red], x, y) => y === 20 && red !== (x >= left && x < right ? 0 : pixel(plain, x, y)[0])),
        ).toBe(0);
      }
    },
  );

  it("transparent surfaces that cross are blended in order, once each", async () => {
    const sheet = (turn, diffuse) => [wall(8, 0, { rotate: [90, turn, 0] }), { diffuse, opacity: 0.5 }];
    const image = await draw(
      [sheet(45, [1, 0, 0]), sheet(-45, [0, 0, 1])],
      {},
      { algo, shading: "unlit", background: "black" },
    );
    expect(countPixels(image, (rgba, x) => levelsFrom(rgba, x < 20 ? [0.5, 0, 0.25] : [0.25, 0, 0.5]) > 1)).toBe(0);
  });

  it("a cut-out shows what is behind it, and lets light through", async () => {
    const leaf = { diffuseMap: { file: "half.png", filter: "nearest" }, alphaCutoff: 0.5 };
    const image = await draw([[wall(4)], [wall(4, 1), leaf]], { lights: sun([0, 0, -1], true) }, { algo });
    expect([pixel(image, 10, 20), pixel(image, 30, 20)]).toEqual([
      [188, 188, 188, 255],
      [255, 0, 0, 255],
    ]);
  });

  it("a halo is as opaque as its thickness makes it", async () => {
    const image = await draw(
      [[{ shape: { type: "box", size: [3, 3, 2] } }, { diffuse: "white", halo: 0.4 }]],
      {},
      { algo },
    );
    expect(pixel(image, 20, 17)).toEqual([255, 255, 255, Math.round(255 * (1 - Math.exp(-0.8)))]);
  });
});

it.each(["zbuffer", "raytrace", "pathtrace"])("the ground shows only a shadow, with %s", async (algo) => {
  const rest = {
    camera: { ...FRONT, eye: [0, 9, 0] },
    lights: [{ type: "ambient", intensity: 1e-6 }, ...sun([1, -1, 0])],
  };
  const image = await draw([[{ shape: { type: "box" } }]], rest, { algo, ground: true, samples: 4 });
  expect([pixel(image, 30, 20), pixel(image, 10, 20)[3], pixel(image, 38, 20)[3]]).toEqual([[0, 0, 0, 255], 0, 0]);
});

describe("ray tracing", () => {
  const trace = (parts, rest, options) => draw(parts, { lights: [], ...rest }, { algo: "raytrace", ...options });
  const glowing = { diffuse: "black", emission: [1, 1, 1] };
  const slab = (keys) => ({ shape: { type: "box", size: [20, 20, 1] }, ...keys });

  it("bends rays by Snell's law", async () => {
    const parts = [
      [slab({ rotate: [0, 60, 0] }), { transmission: "white" }],
      [{ ...wall([8, 8]), translate: [4, 0, -20] }, glowing],
    ];
    const image = await trace(parts, { environment: { color: "black" } }, { size: [400, 400], depth: 2 });
    const inside = Math.asin(Math.sin(Math.PI / 3) / 1.5);
    expect(countPixels(image, ([red], _, y) => y === 0 && red > 0)).toBe(
      200 - Math.round((100 * Math.sin(Math.PI / 3 - inside)) / Math.cos(inside)),
    );
  });

  it("passes what Fresnel and Beer allow", async () => {
    const image = await trace(
      [
        [slab(), { transmission: "white", absorption: [0, 0.5, 1] }],
        [wall(9, -3), glowing],
      ],
      { environment: { color: "black" } },
      { depth: 2 },
    );
    expect(
      levelsFrom(
        pixel(image, 9, 9),
        [0, 0.5, 1].map((density) => 0.96 * 0.96 * Math.exp(-density)),
      ),
    ).toBeLessThan(1);
  });

  it("loses nothing in clear glass, with its total internal reflections", async () => {
    const image = await trace(
      [[{ shape: { type: "box", size: 2 }, rotate: [30, 40, 0] }, { transmission: "white" }]],
      { environment: { color: [0.5, 0.5, 0.5] } },
      { depth: 40 },
    );
    expect([covered(image) > 500, countPixels(image, (rgba) => rgba[3] > 0 && levelsFrom(rgba, 0.5) > 2)]).toEqual([
      true,
      0,
    ]);
  });

  it("gives a square light its umbra and penumbra", async () => {
    const lights = [{ type: "area", position: [0, 0, 20], across: [0, 2, 0], along: [2, 0, 0], shadows: true }];
    const image = await trace(
      [[wall(4), { diffuse: "white" }], [wall(1.5, 10)]],
      { lights, camera: { ...FRONT, eye: [0, 0, 5] } },
      { supersample: true, samples: 16 },
    );
    // The umbra is 10 pixels across. A pixel at its corner sees a four-hundredth of the light, which samples may miss.
    const fromCentre = (x, y) => Math.max(Math.abs(x - 19.5), Math.abs(y - 19.5));
    expect(
      countPixels(image, ([red], x, y) => (fromCentre(x, y) < 5 ? red > 0 : fromCentre(x, y) > 6 && red === 0)),
    ).toBe(0);
    expect(levelsFrom(pixel(image, 35, 20), 0.52)).toBeLessThan(6);
  });

  it.each([1e-6, 1, 1e6])("has true spheres with no specks, at a scale of %d", async (scale) => {
    const camera = { ...FRONT, eye: [0, 0, 9 * scale], height: 4 * scale };
    const image = await trace(
      [[{ shape: { type: "sphere", radius: 2 }, scale }], [wall(4000 * scale, -2 * scale)]],
      { camera, lights: sun([0, 0, -1], true) },
      { size: [200, 200] },
    );
    const exact = (x, y) => 1 - ((x - 99.5) ** 2 + (y - 99.5) ** 2) / 1e4;
    expect(
      countPixels(
        image,
        (rgba, x, y) =>
          Math.abs(exact(x, y)) > 0.01 && levelsFrom(rgba, exact(x, y) > 0 ? 0.5 * Math.sqrt(exact(x, y)) : 0.5) > 1,
      ),
    ).toBe(0);
  });
});

describe("path tracing", () => {
  const trace = (parts, rest, options) =>
    draw(parts, { lights: [], ...rest }, { algo: "pathtrace", size: [16, 16], samples: 256, ...options });
  const close = { ...FRONT, height: 0.01 };

  it.each([
    [{ diffuse: "white" }],
    [{ mirror: "white" }],
    [{ transmission: "white" }],
    [{ diffuse: "black", specular: "white", shininess: 400 }],
  ])("keeps a white furnace white with %j", async (material) => {
    const image = await trace([[{ shape: { type: "sphere", radius: 9 } }, material]], {
      environment: { color: [0.5, 0.5, 0.5] },
    });
    expect(Math.abs(meanOf(image) - 187.5)).toBeLessThan(2);
  });

  it("sums every bounce inside a glowing box, or as many as it may", async () => {
    const inside = (options) =>
      trace([[{ shape: { type: "box", size: 30 } }, { ...GREY, emission: [0.25, 0.25, 0.25] }]], {}, options);
    expect([
      Math.abs(meanOf(await inside()) - 187.5) < 1,
      Math.abs(meanOf(await inside({ depth: 1 })) - 164.8) < 1,
    ]).toEqual([true, true]);
  });

  it.each([12, 24])("takes a small emitter's light by the inverse-square law, from %i away", async (distance) => {
    const image = await trace([[wall(4)], [wall(0.2, distance), { diffuse: "black", emission: [1e4, 1e4, 1e4] }]], {
      camera: close,
    });
    expect(levelsFrom(pixel(image, 8, 8), (0.5 * 1e4 * 0.04) / Math.PI / distance ** 2)).toBeLessThan(1);
  });

  it("repeats for a seed on any number of threads, and differs for another", async () => {
    const noisy = (options) =>
      trace(
        [[wall(4)], [{ shape: { type: "sphere" } }]],
        { environment: { color: "white" } },
        { samples: 4, ...options },
      );
    expect([
      differing(await noisy({ threads: 1 }), await withWorkers(() => noisy({ threads: 3 }))),
      differing(await noisy(), await noisy({ seed: 1 })) > 9,
    ]).toEqual([0, true]);
  });

  it("has exposure, tone mapping and progress", async () => {
    const shares = [];
    const image = await trace(
      [[wall(4), { diffuse: "black", emission: [0.75, 0.75, 0.75] }]],
      {},
      { samples: 1, exposure: 2, toneMap: "reinhard", onProgress: (share) => shares.push(share) },
    );
    expect([levelsFrom(pixel(image, 8, 8), 0.75) < 1, shares.length > 1, shares.at(-1)]).toEqual([true, true, 1]);
  });
});

describe("passes", () => {
  const parts = [[wall(3, -2)], [wall(1, 3)]];

  it.each([FRONT, { eye: [0, 0, 10], target: [0, 0, 0], fov: 20 }])(
    "give depth along the view axis, in %j",
    async (camera) => {
      const { values, range } = await draw(parts, { camera }, { pass: "depth", algo: "watkins" });
      expect(
        [values[0], values[20 * 40 + 20], values[8 * 40 + 8], ...range].map((depth) => Number(depth.toFixed(4))),
      ).toEqual([Infinity, 7, 12, 7, 12]);
    },
  );

  it("are written as 16-bit PNG with its range, or as PFM", async () => {
    const file = async (options) =>
      Buffer.from((await renderFile(await sceneOf(parts), { ...PLAIN, pass: "depth", ...options })).bytes);
    const png = await file({ depthRange: [7, 17] });
    const { deep } = decodePng(png, "depth");
    expect([png.includes("Depth range\x007 17"), deep[0], deep[4 * 820], deep[4 * 328]]).toEqual([true, 0, 1, 32768]);
    const pfm = await file({ format: "pfm" });
    expect([pfm.toString("latin1", 0, 14), pfm.readFloatLE(14 + 4 * 820)]).toEqual(["Pf\n40 40\n-1.0\n", 7]);
  });

  it("give normals and ids", async () => {
    const [normals, ids] = [await draw(parts, {}, { pass: "normal" }), await draw(parts, {}, { pass: "id" })];
    expect([pixel(normals, 20, 20), pixel(ids, 20, 20), pixel(ids, 8, 8), pixel(ids, 0, 0)]).toEqual([
      [128, 128, 255, 255],
      [2, 0, 0, 255],
      [1, 0, 0, 255],
      [0, 0, 0, 0],
    ]);
  });
});
