import { getEventListeners } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, describe, expect, it } from "vitest";
import { knot, objText, sphere } from "../../fixtures/meshes.mjs";
import { createRenderer, createScene, encodePng, InputError, loadScene, render, renderFile } from "../../src/index.js";
import { SceneCache } from "../../src/tools/server/scene-cache.js";
import { pack, unpack } from "../../src/tools/server/serialized.js";
import { differing, folderWith, saved, withWorkers } from "../helpers.js";

const size = [48, 36];
/** It would take hours. */
const ENDLESS = { algo: "pathtrace", size: [1000, 1000], samples: 65536 };
const TORUS = { objects: [{ shape: { type: "torus" } }] };
const model = saved("knot.obj", `mtllib lost.mtl\n${objText(knot(600))}`);

const renderer = await createRenderer({ threads: 2 });
afterAll(() => renderer.close());

const failureOf = (promise) => promise.then(() => expect.unreachable("it succeeded")).catch((error) => error);

/** Without what depends on the clock or the threads. */
function lasting({ stats, ...rest }) {
  return { ...rest, counts: stats.counts, stages: Object.keys(stats.milliseconds) };
}

describe("a renderer's results", () => {
  it.each([
    ["render", {}],
    ["render", { algo: "pathtrace", samples: 2 }],
    ["render", { algo: "bsp", format: "svg" }],
    ["render", { pass: "depth" }],
    ["renderFile", {}],
    ["renderFile", { size: [600, 500] }],
    ["renderFile", { pass: "normal", format: "pfm" }],
    ["renderFile", { format: "svg", style: "hidden-line" }],
  ])("are those of %s with %j", async (call, options) => {
    const [handle, scene] = [await renderer.loadScene(model), await loadScene(model)];
    expect(handle).toMatchObject({ name: "knot.obj", warnings: [expect.stringContaining("lost.mtl")] });
    expect([handle.warnings, handle.notes]).toEqual([scene.warnings, scene.notes]);
    const expected = await { render, renderFile }[call](scene, { size, ...options });
    expect(lasting(await renderer[call](handle, { size, ...options }))).toEqual(lasting(expected));
  });

  it("go to the right callers when many ask at once", async () => {
    const scenes = Array.from({ length: 24 }, (_, at) => ({
      objects: [{ shape: { type: "cone", segments: 3 + at } }],
    }));
    const draw = (library) =>
      Promise.all(scenes.map(async (each) => (await library.render(await library.createScene(each), { size })).data));
    expect(await draw(renderer)).toEqual(await draw({ render, createScene }));
  });

  it("come from several threads for a large picture", async () => {
    const scene = await renderer.createScene(TORUS);
    const { stats } = await withWorkers(() => renderer.renderFile(scene, { size: [1500, 1500] }));
    expect(stats.workerTasks).toBeGreaterThan(0);
  });

  it("are of the arguments as they were at the call", async () => {
    const [description, eye] = [structuredClone(TORUS), [3, 2, 3]];
    const loading = renderer.createScene(description);
    description.objects[0].shape.type = "box";
    const drawing = renderer.render(await loading, { size, eye });
    eye[1] = -9;
    expect(differing(await drawing, await render(await createScene(TORUS), { size, eye: [3, 2, 3] }))).toBe(0);
  });

  it("are the plain ones for bytes, URLs, files in memory, typed arrays and pixels, which stay the caller's", async () => {
    const bytes = new TextEncoder().encode("mtllib m.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    const mesh = { vertices: Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0), faces: Uint16Array.of(0, 1, 2) };
    const pixels = new (class {
      width = 1;
      height = 1;
      get data() {
        return Uint8ClampedArray.of(0, 0, 255, 255);
      }
    })();
    const objects = [{ mesh }, { shape: { type: "box" }, material: "m", translate: [2, 0, 0] }];
    for (const [call, ...values] of [
      ["loadScene", bytes, { name: "a.obj", files: new Map([["m.mtl", Buffer.from("newmtl m\nKd 1 0 0\n")]]) }],
      ["loadScene", bytes.buffer],
      ["loadScene", pathToFileURL(model)],
      ["createScene", { objects, materials: { m: { diffuseMap: pixels } } }],
    ]) {
      const scene = await renderer[call](...values);
      const expected = lasting(await render(await { loadScene, createScene }[call](...values), { size }));
      for (const image of await Promise.all([1, 2].map(() => renderer.render(scene, { size }))))
        expect(lasting(image)).toEqual(expected);
    }
  });

  it("are of the files as they were read, on every thread", async () => {
    const folder = folderWith({
      "a.obj": "mtllib A.MTL\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n",
      "a.mtl": "newmtl m\nmap_Kd t.png\nmap_Ks lost.png\n",
      "t.png": await encodePng({ width: 1, height: 1, data: Uint8Array.of(0, 200, 0, 255) }),
      "b.obj": objText(sphere(100)),
      "s.json": { objects: [{ mesh: "a.obj" }, { mesh: "b.obj", translate: [-1, 0, 0] }] },
    });
    const expected = await render(await loadScene(join(folder, "s.json")), { size });
    const scene = await renderer.loadScene(join(folder, "s.json"), { root: folder });
    writeFileSync(join(folder, "b.obj"), "v 1\n");
    for (const name of ["a.obj", "a.mtl", "t.png", "s.json"]) rmSync(join(folder, name));
    for (const image of await Promise.all([1, 2, 3].map(() => renderer.render(scene, { size }))))
      expect(differing(image, expected)).toBe(0);
  });

  it("tell of their progress, and fail if its callback does", async () => {
    const [scene, shares] = [await renderer.createScene(TORUS), []];
    await renderer.render(scene, { size: [400, 400], onProgress: (share) => shares.push(share) });
    expect([shares.length > 1, shares.at(-1), shares.toSorted((a, b) => a - b)]).toEqual([true, 1, shares]);
    const onProgress = () => expect.unreachable("enough");
    await expect(renderer.render(scene, { size, onProgress })).rejects.toThrow("enough");
  });
});

describe("a renderer's errors", () => {
  const bad = saved("bad.json", '{\n  "objects": [{ "shap": 1 }] }');
  const withOptions = (options) => async (library) => library.render(await library.createScene(TORUS), options);

  it.each([
    ["a bad file", (library) => library.loadScene(bad)],
    ["a lost file", (library) => library.loadScene("lost.obj")],
    ["a function in a scene", (library) => library.createScene({ objects: [{ shape: () => {} }] })],
    ["a misspelt option", withOptions({ sise: size })],
    ["a callback that is no function", withOptions({ onProgress: 1 })],
    ["a function for a colour", withOptions({ color: () => {} })],
  ])("are the plain ones for %s", async (_, attempt) => {
    const [error, expected] = [
      await failureOf(attempt(renderer)),
      await failureOf(attempt({ loadScene, createScene, render })),
    ];
    expect(error).toBeInstanceOf(InputError);
    expect([error.name, error.message, error.place]).toEqual([expected.name, expected.message, expected.place]);
  });

  it("name a scene that is not the renderer's, or was released", async () => {
    await expect(renderer.render(await createScene(TORUS))).rejects.toThrow("this renderer's loadScene");
    const scene = await renderer.createScene(TORUS);
    await expect(render(scene)).rejects.toThrow("draw it with renderer.render");
    const asked = [1, 2, 3].map(() => renderer.render(scene, { size }));
    scene.release();
    scene[Symbol.dispose]();
    expect((await Promise.all(asked)).map(({ width }) => width)).toEqual([48, 48, 48]);
    await expect(renderer.render(scene)).rejects.toThrow("has been released");
  });

  it("name a bad option of its own", async () => {
    await expect(createRenderer({ threads: 0 })).rejects.toThrow(/threads/);
    await expect(createRenderer({ thread: 1 })).rejects.toThrow('no option "thread"');
    await expect(renderer.createScene(TORUS, { signal: true })).rejects.toThrow("must be an AbortSignal");
  });
});

describe("a signal", () => {
  const reason = new Error("the client went");

  it("that is already aborted refuses any call", async () => {
    const [scene, signal] = [await renderer.createScene(TORUS), AbortSignal.abort(reason)];
    await expect(renderer.loadScene(model, { signal })).rejects.toBe(reason);
    await expect(renderer.createScene(TORUS, { signal })).rejects.toBe(reason);
    await expect(renderer.renderFile(scene, { signal })).rejects.toBe(reason);
  });

  it("stops running and queued jobs, and harms no other", async () => {
    const [scene, running, queued] = [await renderer.loadScene(model), new AbortController(), new AbortController()];
    const endless = ({ signal }) => failureOf(renderer.render(scene, { ...ENDLESS, signal }));
    const [first, last] = [[running, running].map(endless), Array(12).fill(queued).map(endless)];
    const other = renderer.render(scene, { size });
    await new Promise(setImmediate);
    queued.abort();
    for (const error of await Promise.all(last)) expect(error).toBe(queued.signal.reason);
    running.abort(reason);
    expect(await Promise.all(first)).toEqual([reason, reason]);
    expect(differing(await other, await render(await loadScene(model), { size }))).toBe(0);
  });

  it("stops a loading", async () => {
    const stop = new AbortController();
    const loading = renderer.createScene({ objects: [{ shape: { type: "sphere", segments: 2000 } }] }, stop);
    await new Promise(setImmediate);
    stop.abort(reason);
    await expect(loading).rejects.toBe(reason);
  });

  it("is let go when its jobs are done", async () => {
    const { signal } = new AbortController();
    await renderer.render(await renderer.createScene(TORUS, { signal }), { size, signal });
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });
});

it("rejects pending work when it is closed, and any work after", async () => {
  const own = await createRenderer({ threads: 1 });
  const scene = await own.createScene(TORUS);
  await expect(renderer.render(scene)).rejects.toThrow("this renderer's loadScene");
  const pending = [own.render(scene, ENDLESS), own.render(scene), own.loadScene(model)].map(failureOf);
  await new Promise(setImmediate);
  await Promise.all([own.close(), own[Symbol.asyncDispose]()]);
  for (const { message } of await Promise.all(pending)) expect(message).toMatch(/closed before/);
  await expect(own.render(scene)).rejects.toThrow("the renderer is closed");
  await expect(own.loadScene(model)).rejects.toThrow("the renderer is closed");
});

it("packs URLs, maps, proxies, shared parts and no more of an array than its window", () => {
  const [part, window] = [{ a: [1, [2]] }, new Float32Array(1e5).fill(3).subarray(1, 3)];
  const odd = JSON.parse('{ "__proto__": { "a": 1 } }');
  const values = [{ url: new URL("file:///a%20b") }, new Map([["k", window]]), [part, part], odd];
  const serialized = pack([...values, new Proxy([1], {})]);
  const copy = unpack(serialized);
  expect(copy).toEqual([...values, [1]]);
  expect([copy[0].url.href, copy[2][0] === copy[2][1], Object.keys(copy[3])]).toEqual([
    "file:///a%20b",
    true,
    ["__proto__"],
  ]);
  expect(serialized.length).toBeLessThan(1000);
});

it("has a thread forget scenes that were drawn once before those that are in use", () => {
  const [cache, MB] = [new SceneCache(), 1 << 20];
  const dropped = [0, 5, 1, 1, 1].map((draws, id) => cache.use(id, draws, (draws === 1 ? 3 : 200) * MB));
  expect(dropped).toEqual([[], [], [], [], [2]]);
  expect([cache.use(5, 2, 900 * MB), cache.use(6, 0, MB)]).toEqual([[3], [5]]);
});
