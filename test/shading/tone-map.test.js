import { describe, expect, it } from "vitest";
import { createScene, render } from "../../src/index.js";
import { differing, folderWith, run } from "../helpers.js";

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

  it("keeps a very bright edge smooth, alike in both resolvers", async () => {
    const scene = await boxOf([255, 255, 255]);
    const options = { ...OPTIONS, exposure: 8, samples: 4, background: "black" };
    const picture = await render(scene, options);
    expect(differing(picture, await render(scene, { ...options, supersample: true }), 1)).toBe(0);
    for (const covered of [0.25, 0.5, 0.75])
      expect(picture.data.some((byte) => Math.abs(byte - encoded(covered)) < 1.5)).toBe(true);
  });
});
