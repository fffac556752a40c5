import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { createScene, encodePng, InputError, loadScene, render, renderFile } from "../../src/index.js";
import { VIEWS } from "../../src/options/values.js";
import { HIDDEN_SURFACE_ALGORITHMS } from "../../src/visibility/registry.js";
import { differing, folderWith, pixel, readPng, run, saved } from "../helpers.js";

const size = [96, 72];
const [MIDDLE, HALF] = [
  [30, -20, 10],
  [1, 1.5, 2],
];
const BOX = { shape: { type: "box" }, scale: HALF.map((half) => 2 * half), translate: MIDDLE };
const box = await createScene({ objects: [BOX] });
const STILL_LIFE = {
  objects: [
    { shape: { type: "torus" }, rotate: [30, 10, 0], translate: [0.3, 0.2, 0] },
    { shape: { type: "box" }, rotate: [5, 25, 10], translate: [-0.6, 0.1, 0.5] },
    { shape: { type: "sphere", radius: 0.4 }, translate: [0.9, 0.8, -0.3] },
  ],
};
const stillLife = await createScene(STILL_LIFE);

const apply = (matrix, vector) => matrix.map((row) => row.reduce((sum, value, k) => sum + value * vector[k], 0));
const product = (a, b) => a.map((row) => b[0].map((_, j) => row.reduce((sum, value, k) => sum + value * b[k][j], 0)));
const closeTo = (matrix, digits = 7) => matrix.map((row) => row.map((value) => expect.closeTo(value, digits)));
const project = ({ pixelFromWorld }, point) => {
  const [x, y, w] = apply(pixelFromWorld, [...point, 1]);
  return [x / w, y / w];
};

/** OpenCV's pose for an eye 8 from `target`, turned about y and then x. */
function poseTowards(target, yaw = 0.6, pitch = 0.4) {
  const [c, s, cp, sp] = [Math.cos(yaw), Math.sin(yaw), Math.cos(pitch), Math.sin(pitch)];
  const turn = product(
    [
      [1, 0, 0],
      [0, -cp, sp],
      [0, -sp, -cp],
    ],
    [
      [c, 0, -s],
      [0, 1, 0],
      [s, 0, c],
    ],
  );
  return turn.map((row, k) => [...row, (k === 2 ? 8 : 0) - apply([row], target)[0]]);
}
const K = [
  [130, 0, 39.25],
  [0, 105, 41.5],
  [0, 0, 1],
];
const calibrated = (target, intrinsics = K) => ({ size, intrinsics, cameraFromWorld: poseTowards(target) });
const SKEWED = [[130, 12, 39.25], K[1], K[2]];
const PARALLEL = { ...calibrated(MIDDLE, [[14, 2, 40], [0, 11, 30], K[2]]), projection: "orthographic" };

function unproject(
  { intrinsics: [[fx, skew, cx], [, fy, cy]], projection, oblique = [0, 0], worldFromCamera },
  u,
  v,
  z,
) {
  const y = (v - cy) / fy;
  const x = (u - cx - skew * y) / fx;
  const local = projection === "perspective" ? [x * z, y * z] : [x - oblique[0] * z, y - oblique[1] * z];
  return apply(worldFromCamera, [...local, z, 1]).slice(0, 3);
}

describe("a depth pass unprojects onto the model", () => {
  const cases = [
    ...VIEWS.map((view) => [view, { view }]),
    ["a turntable", { turntable: 7, frame: 2, up: "+z" }],
    ["a sheared perspective", { view: "cavalier", projection: "perspective" }],
    ...HIDDEN_SURFACE_ALGORITHMS.flatMap((algo) => [
      [`a calibration under ${algo}`, { algo, camera: calibrated(MIDDLE, SKEWED) }],
      [`an oblique calibration under ${algo}`, { algo, camera: { ...PARALLEL, oblique: [0.2, -0.1] } }],
    ]),
  ];
  it.each(cases)("for %s", async (_, options) => {
    const { values, camera } = await render(box, { size, pass: "depth", ...options });
    let [count, offBox, offPixel] = [0, 0, 0];
    for (const [at, depth] of values.entries()) {
      if (depth === Infinity) continue;
      const [u, v] = [at % size[0], Math.floor(at / size[0])];
      const point = unproject(camera, u, v, depth);
      offBox = Math.max(offBox, Math.abs(Math.max(...point.map((x, k) => Math.abs(x - MIDDLE[k]) - HALF[k]))));
      const [x, y] = project(camera, point);
      offPixel = Math.max(offPixel, Math.hypot(x - u - 0.5, y - v - 0.5));
      count++;
    }
    expect(count).toBeGreaterThan(500);
    // A pixel is about 0.07 across.
    expect(offBox).toBeLessThan(1e-3);
    expect(offPixel).toBeLessThan(1e-6);
    expect(product(camera.cameraFromWorld, camera.worldFromCamera)).toEqual(
      closeTo([0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => Number(i === j)))),
    );
    expect(JSON.parse(JSON.stringify(camera))).toStrictEqual(camera);
  });
});

describe("a result's camera", () => {
  it("is in OpenCV's convention", async () => {
    const { camera } = await render(box, { size, camera: { eye: [1, 2, 3], target: [1, 2, 0], fov: 90 } });
    expect(camera.intrinsics).toEqual(
      closeTo([
        [36, 0, 47.5],
        [0, 36, 35.5],
        [0, 0, 1],
      ]),
    );
    expect(camera.cameraFromWorld).toEqual(
      closeTo([
        [1, 0, 0, -1],
        [0, -1, 0, 2],
        [0, 0, -1, 3],
        [0, 0, 0, 1],
      ]),
    );
  });

  it("names each number of the id pass", async () => {
    const faces = "usemtl red\nf 1 2 3\nusemtl blue\nf 1 2 3\nusemtl red\nf 1 2 3\no lid\nf 4 5 6";
    const folder = folderWith({
      "a.obj": `mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 2 0 0\nv 3 0 0\nv 2 1 0\no base\n${faces}`,
      "a.mtl": "newmtl red\nKd 1 0 0\nnewmtl blue\nKd 0 0 1",
      "b.obj": "v 0 3 0\nv 3 3 0\nl 1 2",
      "a.json": {
        materials: { clay: {} },
        objects: [
          { name: "wire", mesh: "b.obj" },
          { name: "jar", mesh: "a.obj" },
          { shape: { type: "box" }, material: "clay", translate: [0, 2, 0] },
        ],
      },
    });
    const options = { size, pass: "id", view: "front", lineWidth: 3 };
    const { camera, values } = await render(await loadScene(join(folder, "a.json")), options);
    const objectAt = (point) => {
      const [x, y] = project(camera, point).map(Math.floor);
      const { id, ...names } = camera.objects.find((object) => object.id === values[y * size[0] + x]);
      return names;
    };
    expect(
      [
        [0.3, 0.3, 0],
        [2.3, 0.3, 0],
        [0, 2, 0],
        [2, 3, 0],
      ].map(objectAt),
    ).toEqual([
      { name: "jar", part: "base", materials: ["red", "blue"] },
      { name: "jar", part: "lid", materials: ["red"] },
      { materials: ["clay"] },
      { name: "wire", materials: [] },
    ]);
    expect(camera.objects).toHaveLength(4);
  });

  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((n) => MIDDLE.map((x, k) => x + (n & (1 << k) ? 1 : -1) * HALF[k]));

  /** How far the box's corners are, at worst, from any point of an SVG's paths. */
  function missIn({ bytes, camera }, view = camera) {
    const text = Buffer.from(bytes).toString();
    const [left, top] = /viewBox="([^"]*)"/.exec(text)[1].split(" ").map(Number);
    const points = [];
    for (const [, data] of text.matchAll(/ d="([^"]*)"/g))
      for (const [, command, numbers] of data.matchAll(/([MLl])([^MLlz]*)/g)) {
        const values = numbers.match(/-?(\d+\.?\d*|\.\d+)/g).map(Number);
        for (let at = 0; at < values.length; at += 2) {
          const [x, y] = command === "l" ? points.at(-1) : [-left, -top];
          points.push([x + values[at], y + values[at + 1]]);
        }
      }
    const onPage = corners.map((corner) => apply(camera.pageFromPixel, [...project(view, corner), 1]));
    return Math.max(...onPage.map(([x, y]) => Math.min(...points.map(([a, b]) => Math.hypot(a - x, b - y)))));
  }

  it.each([
    { size },
    { paper: "a5", crop: true },
    { scale: "10:1", view: "cabinet" },
    { paper: "a5", dimensions: true },
    { paper: "a5", camera: calibrated(MIDDLE, [[90, 12, 42], [0, 70, 38], K[2]]) },
  ])("finds points in a vector file with %j", async (options) => {
    expect(missIn(await renderFile(box, { format: "svg", style: "wireframe", ...options }))).toBeLessThan(0.05);
  });

  it("finds points in each view of a sheet", async () => {
    const views = ["front", "top", "isometric"];
    const file = await renderFile(box, { format: "svg", style: "wireframe", views });
    expect(Object.keys(file.camera.views)).toEqual(views);
    expect(file.camera).toMatchObject(file.camera.views.front);
    for (const view of views) expect(missIn(file, file.camera.views[view])).toBeLessThan(0.05);
    const sheet = await render(box, { size: [400, 300], views, style: "shaded", shading: "unlit", color: "red" });
    for (const view of views)
      expect(pixel(sheet, ...project(sheet.camera.views[view], MIDDLE).map(Math.floor))).toEqual([255, 0, 0, 255]);
  });
});

describe("a camera given by matrices", () => {
  it.each([
    ...VIEWS.map((view) => [{ view }, { ground: true }]),
    [{ up: "+z" }, { studio: true }],
    [{ orbit: [10, 50] }, { algo: "pathtrace", samples: 4, ground: true }],
    [{ view: "cabinet" }, { style: "hidden-line", hidden: "dashed" }],
    [{ view: "trimetric" }, { dimensions: true, size: [300, 240] }],
    [{}, { section: "z=0" }],
    [{ camera: { eye: [0, 0, 2], near: 1.5 } }, {}],
    [{ camera: calibrated([0, 0, 0], SKEWED) }, { shadows: true }],
  ])("gives back the picture of %j with %j", async (placing, look) => {
    const first = await render(stillLife, { size, ...placing, ...look });
    const again = await render(stillLife, { ...look, camera: JSON.parse(JSON.stringify(first.camera)) });
    expect([again.width, again.height, differing(first, again)]).toEqual([first.width, first.height, 0]);
  });

  it("is the same in each of its forms, and in a scene", async () => {
    const camera = calibrated([0, 0, 0], SKEWED);
    const first = await render(stillLife, { camera });
    expect(first.camera.intrinsics).toEqual(closeTo(SKEWED));
    const pixelFromWorld = product([[130, 12, 39.75], [0, 105, 42], K[2]], camera.cameraFromWorld);
    expect(first.camera.pixelFromWorld).toEqual(closeTo(pixelFromWorld));
    for (const form of [
      { size, pixelFromWorld: pixelFromWorld.map((row) => row.map((value) => 3 * value)) },
      { size, intrinsics: SKEWED, worldFromCamera: first.camera.worldFromCamera, distortion: [[0, 0, 0, 0, 0]] },
    ])
      expect(differing(first, await render(await createScene({ ...STILL_LIFE, camera: form })))).toBe(0);

    const parallel = await render(box, { camera: PARALLEL, shading: "unlit" });
    const alone = { size, pixelFromWorld: parallel.camera.pixelFromWorld };
    expect(differing(parallel, await render(box, { camera: alone, shading: "unlit" }))).toBe(0);
  });

  it.each([
    ...HIDDEN_SURFACE_ALGORITHMS.map((algo) => ({ algo, ground: true })),
    { pass: "normal" },
    { pass: "id" },
    { shading: "pbr", environment: "studio", showEnvironment: true },
  ])("draws what a larger, centred picture has at the same rays, with %j", async (options) => {
    // Every third column of the wide picture, from 19, has the rays of the other's columns. Its rows start at 4.
    const cameraFromWorld = poseTowards([0, 0, 0]);
    const draw = (pixels, intrinsics) =>
      render(stillLife, { ...options, samples: 1, camera: { size: pixels, intrinsics, cameraFromWorld } });
    const whole = await draw([333, 81], [[240, 0, 166], [0, 240, 40], K[2]]);
    const part = await draw(size, [[80, 0, 49], [0, 240, 36], K[2]]);
    const data = part.data.map((_, at) => pixel(whole, 19 + 3 * ((at >> 2) % 96), 4 + Math.floor(at / 384))[at & 3]);
    // Vertices snap to each picture's own grid, and shadow maps suit each picture's size.
    expect(differing(part, { ...part, data }, 8)).toBeLessThan(options.ground ? 70 : 8);
  });

  it("hides the lines that a larger, centred picture hides", async () => {
    const [options, cameraFromWorld] = [{ style: "hidden-line", samples: 1 }, poseTowards([0, 0, 0])];
    const draw = (pixels, intrinsics) =>
      render(stillLife, { ...options, camera: { size: pixels, intrinsics, cameraFromWorld } });
    const whole = await draw([201, 201], [[200, 0, 100], [0, 200, 100], K[2]]);
    const part = await draw([150, 140], [[200, 0, 50], [0, 200, 90], K[2]]);
    const data = part.data.map((_, at) => pixel(whole, 50 + ((at >> 2) % 150), 10 + Math.floor(at / 600))[at & 3]);
    expect(differing(part, { ...part, data }, 8)).toBeLessThan(8);
  });

  it("is scaled evenly to another size, with a note if the shape differs", async () => {
    const camera = calibrated(MIDDLE);
    const doubled = await render(box, { camera, size: [192, 144] });
    expect([doubled.camera.intrinsics, doubled.notes]).toEqual([closeTo([[260, 0, 79], [0, 210, 83.5], K[2]]), []]);
    const tall = await render(box, { camera, size: [96, 100] });
    expect(tall.camera.intrinsics).toEqual(closeTo([K[0], [0, 105, 55.5], K[2]]));
    expect(tall.notes).toEqual(["the camera is for 96x72 pixels, so at 96x100 more shows above and below"]);
  });

  it("in a scene gives way to a view, and swings on a turntable", async () => {
    const scene = await createScene({ objects: [BOX], camera: calibrated(MIDDLE) });
    expect(differing(await render(scene, { size, view: "top" }), await render(box, { size, view: "top" }))).toBe(0);
    const { camera } = await render(scene, { turntable: 4, frame: 1 });
    expect(camera.cameraFromWorld.slice(0, 3)).toEqual(closeTo(poseTowards(MIDDLE, 0.6 + Math.PI / 2)));
  });

  const good = calibrated(MIDDLE);
  const withRow = (change) => good.cameraFromWorld.with(0, good.cameraFromWorld[0].map(change));
  it.each([
    [{ distortion: [0.1, 0, 0, 0] }, "has distortion"],
    [{ cameraFromWorld: withRow((x) => -x) }, "mirrored cameraFromWorld"],
    [{ cameraFromWorld: withRow(() => 0) }, "singular cameraFromWorld"],
    [{ cameraFromWorld: withRow((x) => 2 * x) }, "scales or shears"],
    [{ cameraFromWorld: [...good.cameraFromWorld, [1, 2, 3, 1]] }, "transposed"],
    [{ cameraFromWorld: undefined }, "needs intrinsics with"],
    [{ intrinsics: K.with(0, [-130, 0, 40]) }, "mirrored intrinsics"],
    [{ intrinsics: K.with(0, [0, 0, 40]) }, "singular intrinsics"],
    [{ intrinsics: K.with(0, [1e-9, 0, 40]) }, "all but singular"],
    [{ intrinsics: K.with(2, [40, 40, 1]) }, "transposed"],
    [{ intrinsics: K.flat() }, "options.camera.intrinsics[0] must be a row of 3 numbers"],
    [{ worldFromCamera: good.cameraFromWorld }, "not the inverse"],
    [{ pixelFromWorld: product(K, good.cameraFromWorld) }, "disagrees"],
    [{ eye: [1, 2, 3] }, 'cannot also have "eye"'],
    [{ oblique: [1, 0] }, "is oblique"],
  ])("refuses %j", async (change, message) => {
    const error = await render(box, { camera: { ...good, ...change } }).catch((thrown) => thrown);
    expect([error instanceof InputError, error.message]).toEqual([true, expect.stringContaining(message)]);
  });

  it.each([{ fov: 30 }, { view: "top" }, { projection: "orthographic" }])("refuses to go with %j", async (options) => {
    await expect(render(box, { camera: good, ...options })).rejects.toThrow("cannot go with");
  });
});

describe("the command", () => {
  const scene = { ...STILL_LIFE, render: { size } };

  it("writes the library's camera, which gives the same picture back", async () => {
    const folder = folderWith({ "a.json": scene });
    expect(run(["a.json", "--view", "two-point", "-o", "a.png", "--camera-out", "c.json"], folder).status).toBe(0);
    expect(run(["a.json", "--camera", "c.json", "-o", "b.png"], folder).status).toBe(0);
    const read = (name) => readFileSync(join(folder, name));
    expect(JSON.parse(read("c.json"))).toEqual((await render(stillLife, { size, view: "two-point" })).camera);
    expect(differing(readPng(read("a.png")), readPng(read("b.png")))).toBe(0);
  });

  it("numbers the cameras of frames", () => {
    const folder = folderWith({ "a.json": scene });
    run(["a.json", "--turntable", "2", "--camera-out", "c.json"], folder);
    expect(readdirSync(folder)).toEqual(["a.json", "c-0000.json", "c-0001.json", "out-0000.png", "out-0001.png"]);
  });

  it.each([
    [["--camera-out", "a.json"], "would replace the input a.json"],
    [["--camera", "c.json", "--camera-out", "c.json"], "would replace the input c.json"],
    [["-o", "same", "--camera-out", "same"], "would replace the output"],
    [["-o", "-", "--camera-out", "-"], "would replace the output"],
    [["--camera-out", "c.png"], "must end in .json"],
    [["--camera", saved("d.json", '{\n"intrinsic": 1}')], 'd.json:2:1: unknown key "intrinsic"'],
    [["--camera", saved("d.json", { intrinsics: K })], "d.json: the camera needs"],
  ])("refuses %j before it writes", (words, message) => {
    const folder = folderWith({ "a.json": scene, "c.json": calibrated(MIDDLE) });
    const { status, stderr } = run(["a.json", ...words], folder);
    expect([status, String(stderr), readdirSync(folder)]).toEqual([
      2,
      expect.stringContaining(message),
      ["a.json", "c.json"],
    ]);
  });
});

describe("a call", () => {
  it.each([render, renderFile])("to %o copies its options", async (draw) => {
    const optionsOf = () => ({ size: [...size], color: { xyz: [0.4, 0.2, 0.1] }, camera: { eye: [2, 3, 4] } });
    const options = optionsOf();
    const first = draw(stillLife, options);
    options.camera.eye[0] = options.size[0] = options.color.xyz[2] = 1;
    options.format = "svg";
    const [a, b] = [await first, await draw(stillLife, optionsOf())];
    expect([a.data ?? a.bytes, a.notes]).toEqual([b.data ?? b.bytes, []]);
  });

  it("reads a camera's getters, and refuses options that hold themselves", async () => {
    class Rig {
      get eye() {
        return [2, 3, 4];
      }
    }
    const { camera } = await render(stillLife, { size, camera: new Rig() });
    expect([apply(camera.worldFromCamera, [0, 0, 0, 1])]).toEqual(closeTo([[2, 3, 4, 1]]));
    const eye = [];
    eye.push(eye);
    await expect(render(stillLife, { eye })).rejects.toThrow(InputError);
  });

  it("to encodePng copies its pixels", async () => {
    const data = Uint8Array.of(1, 2, 3, 255);
    const file = encodePng({ width: 1, height: 1, data });
    data.fill(0);
    expect([...readPng(await file).data]).toEqual([1, 2, 3, 255]);
  });

  it("gives arrays that are the whole of an ordinary buffer", async () => {
    const arrays = [];
    for (const options of [{}, { style: "wireframe" }, { pass: "depth" }, { size: [300, 300] }, { views: ["top"] }]) {
      const image = await render(box, { size: [8, 8], ...options });
      const { bytes } = await renderFile(box, { size: [8, 8], ...options });
      arrays.push(image.data, image.values ?? image.data, bytes, await encodePng(image));
    }
    for (const format of ["svg", "pdf", "ps", "dxf", "pfm"])
      arrays.push((await renderFile(box, { size: [8, 8], format, ...(format === "pfm" && { pass: "id" }) })).bytes);
    for (const { buffer, byteLength } of arrays)
      expect([buffer instanceof ArrayBuffer, buffer.byteLength]).toEqual([true, byteLength]);
  });
});
