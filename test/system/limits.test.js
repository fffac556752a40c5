import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it, vi } from "vitest";
import { threeMf } from "../../fixtures/containers.mjs";
import { knot, objText, separate } from "../../fixtures/meshes.mjs";
import { marchingCubes } from "../../src/geometry/shapes/marching-cubes.js";
import { shapeMesh } from "../../src/geometry/shapes/shapes.js";
import { shapeSize } from "../../src/geometry/shapes/size.js";
import { createScene, loadScene, render } from "../../src/index.js";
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
      "implicit surfaces",
      {
        definitions: { a: { shape: { type: "implicit", formula: "sin(30*x) + sin(30*y) + sin(30*z)", segments: 40 } } },
        objects: many(1000, () => ({ use: "a" })),
      },
      /triangles; the limit/,
    ],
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

  it("are counted exactly if they are implicit", () => {
    const shape = { type: "implicit", formula: "sqrt(x + 0.5) + y^2 + z^2 - 0.83", segments: 15 };
    expect(shapeSize(shape, true).triangles).toBe(sizeOf(shapeMesh(shape)).triangles);
  });

  it("are refused as soon as their samples show too many faces", () => {
    let samples = 0;
    const chequered = () => (++samples % 2) - 0.5;
    expect(() => marchingCubes(chequered, [0, 0, 0], [1, 1, 1], 256)).toThrow("at most 4,200,000 faces");
    // Each cell has four triangles, so the seventeenth layer passes the limit.
    expect(samples).toBe(18 * 257 * 257);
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

describe("a small file that stands for a huge one", () => {
  const load = (name, content) => loadScene(join(folderWith({ [name]: content }), name));
  const repeated = (line, megabytes) => Buffer.alloc(megabytes << 20, line);

  it.each(["v 0 0 0\n", " ", "vertex 0 0 0\n"])("is refused unread if it is %j, gzipped", (line) =>
    expect(load("a.gz", gzipSync(repeated(line, 65)))).rejects.toThrow("holds more than 64 MB, the limit for one of"),
  );

  it("is refused unread if it is 3MF", () =>
    expect(load("a.3mf", threeMf(repeated("<a/>", 65)))).rejects.toThrow("holds more than 64 MB"));

  it("is read if it is within the limit for its size", async () => {
    const padded = (megabytes) => gzipSync(repeated(`#${" ".repeat(1022)}\n`, megabytes));
    const model = gzipSync(objText(knot(5000)));
    const stored = gzipSync(repeated("#        \n", 2).subarray(0, 2_000_000), { level: 0 });
    for (const members of [
      [padded(60), model],
      [stored, padded(130), model],
    ])
      expect((await load("a.obj.gz", Buffer.concat(members))).objects).toHaveLength(1);
  });

  it("is refused if its glTF primitives share an accessor", () => {
    const document = {
      asset: { version: "2.0" },
      accessors: [{ count: 3_000_000, type: "VEC3", componentType: 5126 }],
      meshes: [{ primitives: Array(2000).fill({ attributes: { POSITION: 0 } }) }],
      nodes: [{ mesh: 0 }],
    };
    return expect(load("a.gltf", JSON.stringify(document))).rejects.toThrow("at least 2,000,000,000 triangles");
  });

  it("is refused if its PLY header has no end", () =>
    expect(load("a.ply", `ply\nelement a 1\n${repeated("property float x\n", 5)}`)).rejects.toThrow(
      "longer than 4 MB",
    ));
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
