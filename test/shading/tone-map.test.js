import { describe, expect, it } from "vitest";
import { createScene, render } from "../../src/index.js";
import { FRONT, folderWith, run } from "../helpers.js";

const encoded = (x) => 255 * (x <= 0.0031308 ? 12.92 * x : 1.055 * x ** (1 / 2.4) - 0.055);

/** The equations of Khronos's specification. */
function neutral(color) {
  const least = Math.min(...color);
  const offset = least <= 0.08 ? least - least ** 2 / 0.16 : 0.04;
  const peak = Math.max(...color) - offset;
  if (peak <= 0.76) return color.map((value) => value - offset);
  const compressed = 1 - 0.24 ** 2 / (peak + 1 - 2 * 0.76);
  const share = 1 / (0.15 * (peak - compressed) + 1);
  return color.map((value) => (((value - offset) * compressed) / peak) * share + compressed * (1 - share));
}

const decoded = (byte) => (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
const hex = (bytes) => `#${bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("")}`;
const boxOf = (bytes) =>
  createScene({
    materials: { paint: { diffuse: hex(bytes) } },
    objects: [{ shape: { type: "box" }, material: "paint" }],
  });
const OPTIONS = { size: [48, 48], shading: "unlit", toneMap: "neutral", background: "#f0f0f0" };

describe("the neutral tone map", () => {
  it.each([-3, 0, 1, 4])("follows the formula at an exposure of %i, and leaves the background", async (exposure) => {
    for (const bytes of [
      [255, 255, 255],
      [250, 120, 30],
      [40, 90, 200],
      [255, 0, 0],
    ]) {
      const expected = neutral(bytes.map((byte) => decoded(byte) * 2 ** exposure)).map(encoded);
      for (const more of [{}, { supersample: true }, { filter: "gaussian" }]) {
        const { data } = await render(await boxOf(bytes), { ...OPTIONS, exposure, ...more });
        for (let k = 0; k < 3; k++) expect(Math.abs(data[4 * (24 * 48 + 24) + k] - expected[k])).toBeLessThan(0.7);
        expect([...data.subarray(0, 4)]).toEqual([240, 240, 240, 255]);
      }
    }
  });

  it("colours a vector file's polygons", () => {
    const folder = folderWith({ "a.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n" });
    const flags = "--algo bsp --shading unlit --color #fa781e --tone-map neutral --exposure 1".split(" ");
    const { stderr, stdout } = run(["a.obj", ...flags, "--format", "svg", "-o", "-"], folder);
    expect(stderr).toBe("");
    expect(stdout).toContain(
      hex(neutral([250, 120, 30].map((byte) => 2 * decoded(byte))).map((value) => Math.round(encoded(value)))),
    );
  });
});

const CURVES = {
  reinhard: (x) => x / (1 + x),
  aces: (x) => Math.min(1, (x * (0.9036 * x + 0.018)) / (x * (0.8748 * x + 0.354) + 0.14)),
  neutral: (x) => neutral([x, x, x])[0],
};

describe.each(Object.entries(CURVES))("under %s", (toneMap, curve) => {
  it("a pixel between a very bright surface and a dark one is the mean of their mapped colours", async () => {
    const square = (material, size, z, turn) => ({
      shape: { type: "plane", size },
      rotate: [90, 0, turn],
      translate: [0, 0, z],
      material,
    });
    const scene = await createScene({
      camera: FRONT,
      materials: { bright: { diffuse: [1, 1, 1] }, dark: { diffuse: [0, 0, 0] } },
      objects: [square("dark", 20, -0.1, 0), square("bright", 1, 0, 20)],
    });
    const levels = [0, 0.25, 0.5, 0.75, 1].map((covered) => encoded(covered * curve(16)));
    for (const supersample of [false, true]) {
      const { data } = await render(scene, { ...OPTIONS, toneMap, exposure: 4, samples: 4, supersample });
      const reds = [...new Set(data.filter((_, at) => at % 4 === 0))].sort((a, b) => a - b);
      expect(reds).toEqual(levels.map((level) => expect.closeTo(level, -0.3)));
    }
  });
});
