import { describe, expect, it } from "vitest";
import { gltf, pngOf } from "../../fixtures/files.mjs";
import { joined } from "../../fixtures/hard.mjs";
import { box, objText, seeded, sphere, triangulated } from "../../fixtures/meshes.mjs";
import { createScene, loadScene, render } from "../../src/index.js";
import { countPixels, covered, differing, saved } from "../helpers.js";

const SMALL = { size: [80, 60], background: "transparent", samples: 1, threads: 1 };
const BALL = sphere(16);
const moved = ({ vertices, faces }, factor, [x, y, z]) => ({
  vertices: vertices.map((xyz) => [x + factor * xyz[0], y + factor * xyz[1], z + factor * xyz[2]]),
  faces,
});
const quad = (half) => ({
  vertices: [-1, 1, 1, -1].map((x, k) => [half * x, -1, k < 2 ? half : -half]),
  faces: [[0, 1, 2, 3]],
});
const drawn = async (name, content, options) => render(await loadScene(saved(name, content)), { ...SMALL, ...options });
const solid = (image) => countPixels(image, ([, , , alpha]) => alpha > 200);
const framedAs = (twin, note) => ({
  camera: expect.objectContaining({
    worldFromCamera: twin.camera.worldFromCamera.map((row) => row.map((x) => expect.closeTo(x, 5))),
  }),
  notes: expect.arrayContaining([expect.stringMatching(note)]),
});

describe("the automatic camera frames what is really there", () => {
  const cloud = sphere(40).vertices;
  const rows = (points) => points.map((xyz) => xyz.join(" ")).join("\n");

  it.each([10, 1e3, 1e7])("without stray points %d radii away", async (distance) => {
    const random = seeded(distance);
    const strays = Array.from({ length: 8 }, () =>
      [0, 1, 2].map(() => distance * (random() + 0.5) * Math.sign(random() - 0.5)),
    );
    const twin = await drawn("a.xyz", rows(cloud));
    expect(await drawn("a.xyz", rows([...strays, ...cloud]))).toMatchObject(framedAs(twin, /without 8 stray points/));
  });

  it("and lights such a cloud in the studio as it does a clean one", async () => {
    const options = { studio: true, orbit: [30, 20], ground: false };
    const twin = await drawn("a.xyz", rows(cloud), options);
    const image = await drawn("a.xyz", rows([[0, 900, 0], [500, 0, 0], ...cloud]), options);
    expect(image).toMatchObject(framedAs(twin, /without 2 stray points/));
    expect(Math.abs(solid(image) / solid(twin) - 1)).toBeLessThan(0.01);
  });

  it.each([50, 1e6, 1e30])("without one vertex that is drawn out to %d, whose needle still shows", async (distance) => {
    const vertices = BALL.vertices.with(250, [distance, 0.3 * distance, 0]);
    const [image, twin] = [await drawn("a.obj", objText({ ...BALL, vertices })), await drawn("a.obj", objText(BALL))];
    expect(image.notes).toEqual([expect.stringMatching(/without 1 vertex far/)]);
    expect(solid(image) / solid(twin)).toBeGreaterThan(1);
  });

  it.each(["hidden-line", "wireframe"])("in the style %s, however far that vertex is", async (style) => {
    const { vertices, faces } = box([0, 0, 0], [1, 2, 1]);
    const [near, far] = [1e4, 1e30].map((x) => objText({ vertices: vertices.with(3, [x, 0.3 * x, 0.2 * x]), faces }));
    const [twin, image] = [
      await drawn("a.obj", near, { style, samples: 4 }),
      await drawn("a.obj", far, { style, samples: 4 }),
    ];
    expect([covered(twin) > 200, differing(image, twin, 16)]).toEqual([true, 0]);
  });

  it("without a crumb of mesh", async () => {
    const crumb = moved(box([0, 0, 0], [1, 1, 1]), 0.02, [20, 3, 0]);
    const twin = await drawn("a.obj", objText(BALL));
    expect(await drawn("a.obj", objText(joined([BALL, crumb])))).toMatchObject(framedAs(twin, /without 8 vertices/));
  });

  const blob = (x, y) => [0, 0, 0, Math.max(0, Math.round(200 - 20 * Math.hypot(x - 32, y - 32)))];
  const onQuad = async (material) => {
    const files = { "blob.png": pngOf(64, 64, blob), "sign.png": pngOf(64, 64, (x) => [0, 0, 0, x < 4 ? 255 : 0]) };
    const objects = [{ mesh: BALL }, { shape: { type: "plane", size: 40 }, translate: [0, -1, 0], material: "card" }];
    return render(await createScene({ materials: { card: material }, objects }, { files }), SMALL);
  };

  it.each([{ opacity: 0.03 }, { diffuseMap: "blob.png" }, { opacity: 0.3, alphaCutoff: 0.5 }])(
    "without an almost invisible quad of %j",
    async (material) => {
      const twin = await render(await createScene({ objects: [{ mesh: BALL }] }), SMALL);
      expect(await onQuad(material)).toMatchObject(framedAs(twin, /almost invisible faces of the material "card"/));
    },
  );

  it.each([{}, { opacity: 0.4 }, { diffuseMap: "sign.png" }])(
    "but with a quad of %j, which shows",
    async (material) => {
      expect((await onQuad(material)).notes).toEqual([]);
    },
  );

  it.each([
    ["a wide ground", quad(100)],
    ["a plain box around it", box([-20, -20, -20], [20, 20, 20])],
    ["a smaller neighbour", moved(box([0, 0, 0], [1, 1, 1]), 1, [12, 0, 0])],
    ["a cord that it hangs by", box([0, 1, 0], [0.01, 14, 0.01])],
  ])("and with %s", async (_, other) => {
    expect((await drawn("a.obj", objText(joined([BALL, other])))).notes).toEqual([]);
  });
});

it("a tall cone is framed whole", async () => {
  const objects = [{ shape: { type: "cone", radius: 1, height: 60 } }];
  expect((await render(await createScene({ objects }), SMALL)).notes).toEqual([]);
});

describe("a model's own camera", () => {
  const { vertices, faces } = triangulated(BALL);
  const from = (distance, turn = [0, 0, 0, 1]) =>
    gltf({ POSITION: vertices }, faces.flat(), undefined, {
      cameras: [{ name: "shot", type: "perspective", perspective: { yfov: 0.5, znear: 0.01 } }],
      nodes: [{ mesh: 0 }, { camera: 0, translation: [0, 0, distance], rotation: turn }],
      scenes: [{ nodes: [0, 1] }],
    });
  const bare = gltf({ POSITION: vertices }, faces.flat());
  const eyeOf = ({ camera }) => camera.worldFromCamera.slice(0, 3).map((row) => row[3]);

  it.each([10, 0.5])("is used from %d away, with a note", async (distance) => {
    const image = await drawn("a.gltf", from(distance), { cull: "none" });
    expect([eyeOf(image)[2], image.notes]).toEqual([
      expect.closeTo(distance),
      [expect.stringMatching(/view from.*"shot"/)],
    ]);
  });

  it.each([
    ["shows a speck", from(100)],
    ["looks away", from(10, [0, 1, 0, 0])],
  ])("is not used if it %s, unless it is asked for", async (_, model) => {
    const image = await drawn("a.gltf", model);
    expect([differing(image, await drawn("a.gltf", bare)), image.notes]).toEqual([
      0,
      [expect.stringMatching(/not used/)],
    ]);
    expect(solid(await drawn("a.gltf", model, { modelCamera: "shot" }))).toBeLessThan(20);
  });

  it.each([{ studio: true }, { view: "top" }, { orbit: [50, 10] }, { explode: true }, { dimensions: true }])(
    "gives way to %j",
    async (options) => {
      expect(differing(await drawn("a.gltf", from(10), options), await drawn("a.gltf", bare, options))).toBe(0);
    },
  );

  it("but not if it is asked for", async () => {
    expect(eyeOf(await drawn("a.gltf", from(10), { studio: true, modelCamera: "0" }))[2]).toBeCloseTo(10);
  });
});

it("a path-traced product shot's shadow ends inside the picture", async () => {
  const image = await drawn("a.obj", objText(box([0, 0, 0], [1, 2, 1])), {
    studio: true,
    algo: "pathtrace",
    samples: 16,
  });
  const alphaAt = (x, y) => image.data[4 * (y * 80 + x) + 3];
  const border = [...Array(80).keys()].flatMap((n) => [
    alphaAt(n, 0),
    alphaAt(n, 59),
    alphaAt(0, n % 60),
    alphaAt(79, n % 60),
  ]);
  expect(Math.max(...border)).toBeLessThan(5);
  expect(countPixels(image, ([, , , alpha]) => alpha > 10 && alpha < 200)).toBeGreaterThan(100);
});

it("triangles of garbage near zero leave a model's lines as they are", async () => {
  const cube = box([0, 0, 0], [1, 2, 1]);
  const options = { style: "wireframe" };
  const spoilt = await drawn("a.obj", objText(joined([cube, moved(cube, 1e-41, [0, 0, 0])])), options);
  expect(differing(spoilt, await drawn("a.obj", objText(cube), options))).toBeLessThan(3);
});
