import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { shareCores, Workers } from "../../src/kernel/workers.js";
import { folderWith, run } from "../helpers.js";

describe("workers that are planned for", () => {
  const fresh = () => new Workers(undefined, new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }));
  beforeAll(() => shareCores(3, 3));

  it("start once, when the time spent without them adds up", () => {
    const workers = fresh();
    expect([workers.plan(undefined, 1), workers.threads]).toEqual([3, 1]);
    expect([workers.startLate(3, 100), workers.threads]).toEqual([false, 1]);
    expect([workers.startLate(3, 100), workers.threads]).toEqual([true, 3]);
    expect(workers.startLate(3, 100)).toBe(false);
  });

  it("are none if one thread is asked for", () => {
    const workers = fresh();
    expect([workers.plan(1, 1e6), workers.startLate(1, 1e6), workers.threads]).toEqual([1, false, 1]);
  });
});

describe("a small picture of few triangles that takes long", () => {
  const times = (length, make) => Array.from({ length }, (_, k) => make(k));
  const panes = {
    materials: { glass: { opacity: 0.02 } },
    objects: times(60, (k) => ({ shape: { type: "plane" }, translate: [0, k / 120, 0], material: "glass" })),
  };
  const lamps = {
    lights: times(200, (k) => ({
      type: "directional",
      direction: [Math.cos(k), -1, Math.sin(k)],
      intensity: 0.008,
      shadows: true,
    })),
    objects: [{ shape: { type: "plane", size: 4 } }, { shape: { type: "box" } }],
  };

  it.each([
    ["translucent layers", panes],
    ["shadows of many lights", lamps],
  ])("gets workers for %s, and has one thread's bytes", (_, scene) => {
    const folder = folderWith({ "scene.json": scene, "cores.cjs": 'require("os").availableParallelism = () => 3;' });
    const env = { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(join(folder, "cores.cjs"))}` };
    const [alone, automatic] = [["--threads", "1"], []].map((flags) =>
      run(["scene.json", "--size", "640x480", "--stats", "-o", "-", ...flags], folder, { env }),
    );
    expect([alone.status, automatic.status]).toEqual([0, 0]);
    expect(alone.stderr).toMatch(/worker tasks +0\n/);
    expect(automatic.stderr).toMatch(/worker tasks +[1-9]/);
    expect(automatic.bytes.equals(alone.bytes)).toBe(true);
  });
});
