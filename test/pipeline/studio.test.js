import { describe, expect, it } from "vitest";
import { Gltf } from "../../fixtures/gltf.mjs";
import { box, objText, seeded, sphere, surface, triangulated } from "../../fixtures/meshes.mjs";
import { createScene, loadScene, render, renderFile } from "../../src/index.js";
import { countPixels, covered, differing, pixel, run, saved, sceneOf } from "../helpers.js";

const SMALL = { size: [80, 60], samples: 1, background: "transparent" };
const TURN = 2 * Math.PI;

const modelOf = (mesh) => loadScene(saved("model.obj", objText(mesh)));
const moved = ({ vertices, faces }, move) => ({ vertices: vertices.map(move), faces });
const joined = (...meshes) =>
  meshes.reduce((all, { vertices, faces }) => ({
    vertices: [...all.vertices, ...vertices],
    faces: [...all.faces, ...faces.map((face) => face.map((vertex) => vertex + all.vertices.length))],
  }));
/** A solid of revolution about Y, from the radius and height of each ring, the lowest first. */
const lathe = (sides, rings) =>
  surface(
    sides,
    rings.length - 1,
    (u, v) => {
      const [radius, y] = rings[Math.round(v * (rings.length - 1))];
      return [radius * Math.sin(TURN * u), y, radius * Math.cos(TURN * u)];
    },
    false,
  );
/** Rotations that take +Y to each axis. */
const TO_UP = {
  "+y": (point) => point,
  "-y": ([x, y, z]) => [-x, -y, z],
  "+z": ([x, y, z]) => [x, -z, y],
  "-z": ([x, y, z]) => [x, z, -y],
  "+x": ([x, y, z]) => [y, -x, z],
  "-x": ([x, y, z]) => [-y, x, z],
};
/** Rotations about Y that take +Z to each azimuth. */
const TO_SIDE = {
  0: (point) => point,
  90: ([x, y, z]) => [z, y, -x],
  180: ([x, y, z]) => [-x, y, -z],
  270: ([x, y, z]) => [-z, y, x],
};

const CUBE = box([-1, -1, -1], [1, 1, 1]);
const KNOBS = [-0.6, 0, 0.6].flatMap((x) =>
  [-0.6, 0, 0.6].map((y) => box([x - 0.15, y - 0.15, 1], [x + 0.15, y + 0.15, 1.2])),
);
const RADIO = joined(CUBE, ...KNOBS);
const legs = (height) => [-0.8, 0.7].flatMap((x) => [-0.5, 0.4].map((z) => box([x, 0, z], [x + 0.1, height, z + 0.1])));
const TABLE = joined(box([-1, 1, -0.7], [1, 1.1, 0.7]), ...legs(1));
const CONE = lathe(32, [
  [0, 0],
  [1, 0],
  [0, 2],
]);
const cloudOf = ({ vertices }) => loadScene(saved("cloud.xyz", vertices.map((point) => point.join(" ")).join("\n")));

/** The flags that a note gives. With no note it must be a view of the front, and is found by its picture. */
async function choiceFor(scene, options) {
  const best = await render(scene, { ...SMALL, view: "best", ...options });
  const noted = /(?:--up (\S+) )?--orbit (-?\d+),(\d+)/.exec(best.notes.join());
  if (noted) return { up: noted[1], azimuth: Number(noted[2]), elevation: Number(noted[3]) };
  for (const elevation of [20, 32, 50])
    for (const azimuth of [30, -30, 15, -15, 50, -50])
      if (differing(best, await render(scene, { ...SMALL, ...options, orbit: [azimuth, elevation] })) === 0)
        return { azimuth, elevation };
  throw new Error("the view is not of the front, and no note says so");
}

const cosBetween = (a, b) => Math.cos((TURN * (a - b)) / 360);

describe("--view best", () => {
  it.each(Object.keys(TO_SIDE))("sees the side that has the detail when it faces %s°", async (side) => {
    const { up, azimuth } = await choiceFor(await modelOf(moved(RADIO, TO_SIDE[side])));
    expect(up).toBeUndefined();
    expect(cosBetween(azimuth, side)).toBeGreaterThan(0.8);
  });

  it.each(Object.keys(TO_SIDE))(
    "sees a creature that faces %s° from ahead, and a chair from its seat",
    async (side) => {
      const body = box([-0.85, 0.5, -0.55], [0.85, 1.2, 0.55]);
      const creature = moved(joined(body, box([0.7, 1.1, -0.3], [1.4, 1.8, 0.3]), ...legs(0.5)), TO_SIDE[270]);
      const chair = joined(TABLE, box([-1, 1.1, -0.7], [1, 2.4, -0.6]));
      for (const mesh of [creature, chair]) {
        const { azimuth } = await choiceFor(await modelOf(moved(mesh, TO_SIDE[side])));
        expect(cosBetween(azimuth, side)).toBeGreaterThan(0.4);
      }
    },
  );

  it.each(Object.keys(TO_UP))("stands up a table and a cone whose top is at %s", async (axis) => {
    for (const mesh of [TABLE, CONE])
      expect((await choiceFor(await modelOf(moved(mesh, TO_UP[axis])))).up ?? "+y").toBe(axis);
  });

  it("leaves alone a bowl on a small foot, and what has no base", async () => {
    const bowl = lathe(32, [
      [0, 0],
      [0.3, 0],
      [0.3, 0.1],
      [0.8, 0.4],
      [1, 0.8],
    ]);
    for (const mesh of [bowl, sphere(12)]) expect((await choiceFor(await modelOf(mesh))).up).toBeUndefined();
  });

  it("stands up a cloud of points", async () => {
    const dome = surface(80, 40, (u, v) => {
      const [radius, y] = v < 0.5 ? [2 * v, 0] : [2 - 2 * v, 4 * v - 2];
      return [radius * Math.sin(TURN * u), y, radius * Math.cos(TURN * u)];
    });
    expect((await choiceFor(await cloudOf(moved(dome, TO_UP["-x"])))).up).toBe("-x");
  });

  it("keeps the way up that --up or a scene gives", async () => {
    const lying = moved(CONE, TO_UP["+z"]);
    expect((await choiceFor(await modelOf(lying), { up: "+y" })).up).toBeUndefined();
    expect((await choiceFor(await sceneOf([[lying]]))).up).toBeUndefined();
  });

  it("keeps glTF's front and way up, whatever is behind or underneath", async () => {
    for (const mesh of [moved(RADIO, TO_SIDE[180]), moved(CONE, TO_UP["-z"])]) {
      const { vertices, faces } = triangulated(mesh);
      const gltf = new Gltf();
      gltf.primitive.attributes = { POSITION: gltf.accessor(vertices) };
      gltf.primitive.indices = gltf.accessor(faces.flat(), Uint16Array);
      const { up, azimuth } = await choiceFor(await loadScene(saved("a.gltf", gltf)));
      expect(up).toBeUndefined();
      expect(cosBetween(azimuth, 0)).toBeGreaterThan(0.6);
    }
  });

  it("gives flags that repeat the picture, its ground and every frame of a turntable", async () => {
    const scene = await modelOf(moved(TABLE, TO_UP["-z"]));
    const { up, azimuth, elevation } = await choiceFor(scene);
    for (const rest of [{}, { turntable: 5, frame: 2 }]) {
      const options = { ...SMALL, studio: true, ...rest };
      const repeated = await render(scene, { ...options, up, orbit: [azimuth, elevation] });
      expect(differing(await render(scene, options), repeated)).toBe(0);
    }
  });

  it("holds the camera still through an animation, with every frame in the picture", async () => {
    const gltf = new Gltf().animate(
      "translation",
      [0, 1],
      [
        [3, 0, 0],
        [9, 0, 0],
      ],
    );
    gltf.add("materials", { pbrMetallicRoughness: { baseColorFactor: [0, 0, 1, 1] } });
    gltf.add("meshes", { primitives: [{ ...gltf.primitive, material: 1 }] });
    gltf.add("nodes", { mesh: 1 });
    const scene = await loadScene(saved("a.gltf", gltf));
    const stills = [];
    for (const frame of [0, 3]) {
      const image = await render(scene, { ...SMALL, view: "best", shading: "unlit", frames: 4, frame });
      expect(countPixels(image, ([red], x) => red > 0 && x < 79)).toBeGreaterThan(100);
      stills.push(image.data.filter((_, at) => at % 4 === 2));
    }
    expect(stills[0].some(Boolean)).toBe(true);
    expect(stills[1]).toEqual(stills[0]);
  });
});

describe("--crease auto", () => {
  const random = seeded(1);
  const noisy = triangulated(
    moved(sphere(40), (point) => {
      const bump = Math.abs(point[1]) > 0.9 ? 1 : 1 + 0.05 * random();
      return point.map((x) => Number((x * bump).toFixed(6)));
    }),
  );
  const roof = surface(
    5,
    3,
    (u, v) => {
      const [x, y] = [
        [-2, 0],
        [2, 0],
        [2, 1],
        [0, 1.35],
        [-2, 1],
      ][Math.round(5 * u) % 5];
      return [x, y, 3 * v];
    },
    false,
  );
  const normals = async (scene, crease) => render(scene, { size: [120, 90], pass: "normal", crease });

  it.each([
    ["a box's edges crisp", CUBE, 1, 180],
    [
      "a 12-sided cylinder round, with crisp rims",
      lathe(12, [
        [0, 0],
        [1, 0],
        [1, 2],
        [0, 2],
      ]),
      60,
      20,
    ],
    [
      "a hexagonal prism's faces flat",
      lathe(6, [
        [0, 0],
        [1, 0],
        [1, 2],
        [0, 2],
      ]),
      1,
      70,
    ],
    ["a ridge of 20° between flat faces crisp", roof, 1, 42],
    ["a noisy sphere smooth", noisy, 150, 42],
  ])("keeps %s", async (_, mesh, right, wrong) => {
    const scene = await modelOf(mesh);
    const auto = await normals(scene, "auto");
    expect(differing(auto, await normals(scene, right), 1)).toBe(0);
    expect(differing(auto, await normals(scene, wrong), 1)).toBeGreaterThan(50);
  });

  it("chooses for each of a scene's objects", async () => {
    const drawn = async (first, second) =>
      normals(
        await sceneOf([
          [roof, {}, { crease: first }],
          [noisy, {}, { crease: second, translate: [0, 3, 0] }],
        ]),
      );
    expect(differing(await drawn("auto", "auto"), await drawn(1, 150), 1)).toBe(0);
  });

  it("draws the ridge as a line, and no crease on the noisy sphere", async () => {
    const lines = async (mesh, crease) =>
      render(await modelOf(mesh), { ...SMALL, style: "hidden-line", edges: ["crease"], crease });
    expect(differing(await lines(roof, "auto"), await lines(roof, 10))).toBe(0);
    expect(differing(await lines(noisy, "auto"), await lines(noisy, 42))).toBeGreaterThan(100);
    expect(differing(await lines(noisy, "auto"), await lines(noisy, 179))).toBe(0);
  });

  it("names auto among the values that it takes", () => {
    const { status, stderr } = run([saved("a.obj", objText(CUBE)), "--crease", "soft", "-o", "-"]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('from 0 to 180 degrees, or auto, not "soft"')]);
  });
});

describe("--studio", () => {
  const PARTS = {
    shading: "pbr",
    environment: "studio",
    occlusion: true,
    ground: true,
    toneMap: "neutral",
    view: "best",
    crease: "auto",
  };

  it.each([{}, { ground: false }, { shading: "phong" }, { toneMap: "none" }, { occlusion: false }, { crease: 180 }])(
    "is its parts, with %j laid over them",
    async (over) => {
      const scene = await modelOf(RADIO);
      const shot = await render(scene, { ...SMALL, studio: true, ...over });
      expect(differing(shot, await render(scene, { ...SMALL, ...PARTS, ...over }))).toBe(0);
      expect(shot.notes).toEqual([]);
    },
  );

  it("gives way to a scene's camera, environment and options, and to --no-studio", async () => {
    const own = { camera: { eye: [1, 2, -6] }, environment: { color: "#804020" } };
    const [shot, plain] = await Promise.all(
      [{ studio: true, toneMap: "aces" }, { toneMap: "aces" }].map((keys) =>
        sceneOf([[RADIO]], { ...own, render: keys }),
      ),
    );
    const parts = { ...SMALL, ...PARTS, view: undefined, environment: undefined, toneMap: undefined };
    expect(differing(await render(shot, SMALL), await render(plain, parts))).toBe(0);
    expect(differing(await render(shot, { ...SMALL, studio: false }), await render(plain, SMALL))).toBe(0);
  });

  it.each([
    { pass: "depth" },
    { style: "hidden-line", format: "svg" },
    { style: "shaded-edges" },
    { format: "pdf" },
    { format: "svg", algo: "painter" },
    { algo: "pathtrace", samples: 1 },
    { shading: "unlit" },
    { eye: [3, 3, 9] },
  ])("has nothing to say of its parts with %j", async (options) => {
    const { notes, warnings } = await renderFile(await modelOf(RADIO), { size: [40, 30], studio: true, ...options });
    expect([...notes, ...warnings]).toEqual([]);
  });

  it("frames a pass as it does the picture", async () => {
    const scene = await modelOf(RADIO);
    const shot = await render(scene, { ...SMALL, studio: true, color: "red" });
    const { values } = await render(scene, { size: SMALL.size, studio: true, pass: "id" });
    expect(countPixels(shot, ([red], x, y) => red > 0 !== values[80 * y + x] > 0)).toBe(0);
  });

  it.each([
    [{ studio: true }],
    [{ studio: true, size: [60, 120] }],
    [{ studio: true, orbit: [100, 60] }],
    [{ studio: true, projection: "orthographic" }],
    [{ studio: true, turntable: 8, frame: 3 }],
    [{ view: "best", ground: true, size: [90, 90] }],
  ])("has the whole shadow in the picture with %j", async (options) => {
    for (const mesh of [CUBE, TABLE, box([0, 0, 0], [1, 5, 1])]) {
      const image = await render(await modelOf(mesh), { size: [120, 90], background: "transparent", ...options });
      const isBorder = (x, y) => x === 0 || y === 0 || x === image.width - 1 || y === image.height - 1;
      expect(countPixels(image, ([red, , , alpha]) => red === 0 && alpha > 10)).toBeGreaterThan(20);
      expect(countPixels(image, (rgba, x, y) => isBorder(x, y) && rgba[3] > 2)).toBe(0);
    }
  });

  it("draws a cloud as the lit surface that it samples, unless --point-size asks for dots", async () => {
    const random = seeded(2);
    const vertices = Array.from({ length: 6000 }, () => {
      const [y, angle] = [2 * random() - 1, TURN * random()];
      return [Math.sqrt(1 - y * y) * Math.cos(angle), y, Math.sqrt(1 - y * y) * Math.sin(angle)];
    });
    const options = { ...SMALL, studio: true, eye: [0, 1, 5], target: [0, 0, 0], ground: false };
    const cloud = await cloudOf({ vertices });
    const [splats, solid] = [await render(cloud, options), await render(await modelOf(sphere(40)), options)];
    expect(differing(splats, solid, 12)).toBeLessThan(0.1 * covered(solid));
    const isHole = (rgba, x, y) => (x - 40) ** 2 + (y - 30) ** 2 < 400 && pixel(solid, x, y)[2] - rgba[2] > 60;
    expect(countPixels(splats, isHole)).toBeLessThan(3);
    expect(pixel(await render(cloud, { ...options, pointSize: 3 }), 40, 30)).toEqual([0, 0, 0, 255]);
  });

  it("draws a few points, points in a row, one point and nothing at all", async () => {
    const row = Array.from({ length: 3000 }, (_, at) => [at, 0, 0]);
    for (const vertices of [CUBE.vertices, row, [[1, 2, 3]]])
      expect(
        covered(await render(await cloudOf({ vertices }), { ...SMALL, samples: 16, studio: true })),
      ).toBeGreaterThan(0);
    const { warnings } = await render(await createScene({ objects: [] }), { ...SMALL, studio: true });
    expect(warnings).toEqual(["nothing is in view"]);
  });
});
