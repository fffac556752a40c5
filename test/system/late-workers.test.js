import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { folderWith, run } from "../helpers.js";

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
