import { describe, expect, it, vi } from "vitest";
import { knot, objText, separate } from "../../fixtures/meshes.mjs";
import { shapeMesh } from "../../src/geometry/shapes/shapes.js";
import { shapeSize } from "../../src/geometry/shapes/size.js";
import { createScene, render } from "../../src/index.js";
import { sizeOf } from "../../src/scene/mesh.js";
import { COMMAND, folderWith, ROOT, run } from "../helpers.js";
import { spawnSync } from "../processes.js";
import { SHAPES } from "../released/inputs.mjs";

vi.mock("../../src/geometry/shapes/shapes.js", { spy: true });

describe("shapes", () => {
  const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));

  it.each([
    ...Object.values(SHAPES).filter(({ type }) => type !== "implicit"),
    ...["plane", "box", "sphere", "cone", "torus"].map((type) => ({ type })),
    { type: "sphere", segments: 7 },
    { type: "torus", radius: 0.25, segments: 8 },
    { type: "cylinder", caps: false },
    {
      type: "lathe",
      points: [
        [0, 0],
        [1, 0],
        [1, 0],
        [0, 2],
      ],
      steps: 1,
    },
    { type: "heightfield", heights: "sqrt(0.2 - x^2 - z^2)", segments: 20 },
    {
      type: "heightfield",
      heights: [
        [0, 1, 2],
        [2, 1, 0],
      ],
    },
  ])("are counted closely, and never too high: %j", (shape) => {
    const [counted, built] = [shapeSize(shape, true), sizeOf(shapeMesh(shape))];
    for (const what of ["triangles", "vertices"]) {
      expect(counted[what]).toBeLessThanOrEqual(built[what]);
      expect(counted[what]).toBeGreaterThanOrEqual((shape.type === "extrusion" ? 0.5 : 0.85) * built[what]);
    }
  });

  it.each([
    ["identical spheres", { objects: many(10_000, () => ({ shape: { type: "sphere" } })) }, /triangles; the limit/],
    [
      "different spheres",
      { objects: many(10_000, (at) => ({ shape: { type: "sphere", radius: at + 1 } })) },
      /triangles; the limit/,
    ],
    [
      "uses of a formula",
      {
        definitions: { a: { shape: { type: "heightfield", heights: "x * z", segments: 300 } } },
        objects: many(200, () => ({ use: "a" })),
      },
      /triangles; the limit/,
    ],
    ["vertices", { objects: many(20, () => ({ shape: { type: "sphere", subdivisions: 8 } })) }, /vertices; the limit/],
    [
      "faces of the last shape",
      { objects: [{ shape: { type: "box" } }, { shape: { type: "plane", segments: 4096 } }] },
      /at most 4,200,000 faces/,
    ],
    [
      "objects",
      {
        definitions: { a: { shape: { type: "plane" } }, b: { children: many(1001, () => ({ use: "a" })) } },
        objects: many(1000, () => ({ use: "b" })),
      },
      /1,000,000 objects/,
    ],
  ])("are not built if there are too many: %s", async (_, description, message) => {
    shapeMesh.mockClear();
    await expect(createScene(description)).rejects.toThrow(message);
    expect(shapeMesh).not.toHaveBeenCalled();
  });

  it("are not displaced if that would make too many triangles", async () => {
    const materials = { m: { displacementMap: { pattern: "checker" }, subdivisions: 10 } };
    const objects = many(11, (at) => ({ shape: { type: "plane", size: at + 1 }, material: "m" }));
    await expect(createScene({ materials, objects })).rejects.toThrow("23,068,672 triangles");
  });

  it("share one mesh if they are identical", async () => {
    const shapes = [
      { type: "cone", height: 2 },
      { height: 2, type: "cone" },
      { type: "cone", height: 3 },
    ];
    const [a, b, c] = (await createScene({ objects: shapes.map((shape) => ({ shape })) })).objects;
    expect([a.mesh === b.mesh, a.mesh === c.mesh]).toEqual([true, false]);
  });
});

it.each(["zbuffer", "watkins"])("a wide filter needs only a strip of the picture, with %s", async (algo) => {
  const [width, period] = [130, 7];
  const stripe = (y) => [
    [-99, y, 0],
    [99, y, 0],
    [99, y + 3, 0],
    [-99, y + 3, 0],
  ];
  const stripes = separate(Array.from({ length: 5000 }, (_, at) => stripe(period * (at - 2500))));
  const scene = await createScene({ objects: [{ mesh: stripes }] });
  const draw = (height) => {
    const camera = { eye: [0, 0, 9], target: [0, 0, 0], projection: "orthographic", height };
    return render(scene, {
      algo,
      camera,
      size: [width, height],
      samples: 1,
      shading: "unlit",
      filter: "cone",
      filterWidth: 5,
      threads: 1,
    });
  };
  const [short, tall] = [await draw(16_000), await draw(32_000)];
  const column = Array.from({ length: tall.height - 6 }, (_, row) => tall.data[4 * (width * (row + 3) + 60)]);
  expect([new Set(column).size > 3, column.findIndex((red, row) => red !== column[row % period])]).toEqual([true, -1]);
  expect(tall.stats.workingBytes / short.stats.workingBytes).toBeLessThan(1.3);
});

describe.runIf(process.platform === "linux")("under a cap on address space", () => {
  const capped = (words, cwd, options) =>
    spawnSync("sh", ["-c", 'ulimit -v 4000000; exec "$@"', "-", process.execPath, ...words], { cwd, ...options });
  const model = objText(knot(5000));

  it("the command draws the same picture, from standard input and with workers", () => {
    const words = ["-", "--threads", "3", "-o", "-"];
    const { status, stdout, stderr } = capped([COMMAND, ...words], folderWith(), { input: model });
    expect([status, String(stderr), stdout]).toEqual([0, "", run(words, folderWith(), { input: model }).bytes]);
  });

  it("a batch runs fewer jobs at once than it has no room for, and keeps its exit code", () => {
    const folder = folderWith({
      ...Object.fromEntries([..."abcdefgh"].map((name) => [`${name}.obj`, model])),
      "z.obj": "f 1",
    });
    const { status, stdout, stderr } = capped([COMMAND, "batch", ".", "--out-dir", "o", "--threads", "32"], folder, {
      encoding: "utf8",
    });
    expect([status, stdout, stderr]).toEqual([
      2,
      expect.stringContaining("8 done, 1 failed"),
      expect.stringContaining("leaves room for"),
    ]);
  });

  it("the library runs with Node's flag, and otherwise names it", () => {
    const program = `import { createScene, render } from "frontmost";
      console.log((await render(await createScene({ objects: [{ shape: { type: "box" } }] }), { threads: 2 })).width);`;
    const node = (...flags) => capped([...flags, "--input-type=module", "-e", program], ROOT, { encoding: "utf8" });
    expect([node("--disable-wasm-trap-handler").stdout, node().stderr]).toEqual([
      "1024\n",
      expect.stringContaining("have --disable-wasm-trap-handler"),
    ]);
  });
});
