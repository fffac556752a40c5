import { readFileSync } from "node:fs";
import { join } from "node:path";
import binaryen from "assemblyscript/binaryen";
import { describe, expect, it } from "vitest";
import { pngOf } from "../../fixtures/files.mjs";
import { knot, objText, seeded } from "../../fixtures/meshes.mjs";
import { stageOf } from "../../src/geometry/stage.js";
import { createScene, loadScene, render } from "../../src/index.js";
import { Context, sharedContext } from "../../src/kernel/context.js";
import { Heap } from "../../src/kernel/heap.js";
import { loops } from "../../src/kernel/records.js";
import { texelsOf } from "../../src/scene/texture.js";
import { differing, folderWith, ROOT, saved } from "../helpers.js";

const MB = 1 << 20;

const binary = readFileSync(join(ROOT, "dist/kernel.wasm"));

it("has no mutable global", () => {
  const module = binaryen.readBinary(binary);
  const globals = Array.from({ length: module.getNumGlobals() }, (_, at) => module.getGlobalByIndex(at));
  expect(module.getNumFunctions()).toBeGreaterThan(200);
  expect(globals.filter((global) => binaryen.getGlobalInfo(global).mutable)).toEqual([]);
});

it("exports the loops that drivers can name, and no others", () => {
  const names = WebAssembly.Module.exports(new WebAssembly.Module(binary)).map(({ name }) => name);
  expect(names.sort()).toEqual(Object.keys(loops).sort());
});

describe("the heap", () => {
  const heapOf = (bytes) => new Heap(new WebAssembly.Memory({ initial: 1, maximum: 2048, shared: true }), bytes);

  it("never overlaps blocks, and is whole again once they are given back", () => {
    const [heap, random, held] = [heapOf(128 * MB), seeded(3), []];
    for (let round = 0; round < 3000; round++) {
      if (held.length > 40 * random()) heap.give(...held.splice(Math.floor(random() * held.length), 1)[0]);
      const size = Heap.blockFor(MB ** random());
      const start = heap.take(size);
      expect(held.filter(([other, length]) => other < start + size && start < other + length)).toEqual([]);
      held.push([start, size]);
    }
    for (const block of held) heap.give(...block);
    expect([heap.used, heap.take(112 * MB)]).toEqual([0, 16 * MB]);
  });

  it("asks for room before it gives up", () => {
    const heap = heapOf(64 * MB);
    const blocks = [heap.take(40 * MB)];
    heap.onShortage = () => blocks.length > 0 && !heap.give(blocks.pop(), 40 * MB);
    expect(heap.take(30 * MB)).toBe(16 * MB);
    expect(() => heap.take(30 * MB)).toThrow(/more than the 64 MB of working memory/);
  });
});

describe("a context", () => {
  const OPTIONS = { size: [60, 40], threads: 1, shadows: true };
  const folder = folderWith({ "a.png": pngOf(40, 40, (x, y) => [6 * x, 6 * y, x ^ y]) });
  const textured = (type, rest) =>
    createScene(
      { materials: { a: { diffuseMap: "a.png" } }, objects: [{ shape: { type }, material: "a" }], ...rest },
      { folder },
    );

  it("keeps two scenes alive at once, and two contexts keep apart", async () => {
    const scenes = [await textured("box"), await textured("torus")];
    const [one, other] = [new Context(), new Context()];
    const stages = (context) =>
      scenes.map(({ objects }) => context.runJob(() => stageOf(context, objects, { defaultCrease: 30 })));
    const first = stages(one);
    expect(stages(other).map((stage, at) => stage === first[at])).toEqual([false, false]);
    expect(stages(one).map((stage, at) => stage === first[at])).toEqual([true, true]);
  });

  it("keeps a large scene only once it has come back", async () => {
    const path = saved("a.obj", objText(knot(300_000)));
    const [context, scenes] = [new Context(), [await loadScene(path), await loadScene(path)]];
    const stages = [0, 1, 0, 1, 0].map((at) =>
      context.runJob(() => stageOf(context, scenes[at].objects, { defaultCrease: 180 })),
    );
    expect(stages[4].arena.bytes).toBeGreaterThan(8 * MB);
    expect([stages[2] === stages[0], stages[4] === stages[2]]).toEqual([false, true]);
  });

  it("keeps textures and the shadow maps of lights that stay where they are", async () => {
    const scene = await textured("torus", { lights: [{ type: "directional", direction: [1, -2, -1] }] });
    const { image } = scene.objects[0].material.diffuseMap;
    const [texels, first] = [texelsOf(sharedContext(), image), await render(scene, OPTIONS)];
    const second = await render(scene, { ...OPTIONS, orbit: [70, 30] });
    expect(texelsOf(sharedContext(), image)).toBe(texels);
    // The least map has 512 × 512 floats, and keeps the rows that the torus covers, which are more than half.
    expect(first.stats.workingBytes - second.stats.workingBytes).toBeGreaterThan(MB / 2);
  });

  it("draws the same after it has let everything go", async () => {
    const scene = await textured("torus");
    const [first, context] = [await render(scene, OPTIONS), sharedContext()];
    context.runJob(() => {
      while (context.kernel.heap.onShortage());
    });
    expect(context.kernel.heap.used).toBe(0);
    expect(differing(await render(scene, OPTIONS), first)).toBe(0);
  });

  it("frees a texture that was being decoded when its model turned out to be broken", async () => {
    const files = {
      "a.png": pngOf(9, 9, () => [1, 2, 3]),
      "a.mtl": "newmtl a\nmap_Kd a.png",
      "a.obj": "mtllib a.mtl\nusemtl a\nv 1",
    };
    const { heap } = sharedContext().kernel;
    const before = heap.used;
    await expect(loadScene(join(folderWith(files), "a.obj"))).rejects.toThrow(/three coordinates/);
    expect(heap.used).toBeLessThanOrEqual(before);
  });
});
