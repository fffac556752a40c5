import { inflateSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { knot, seeded } from "../../fixtures/meshes.mjs";
import { encodePng, render, renderFile } from "../../src/index.js";
import { sharedContext } from "../../src/kernel/context.js";
import { packImage, zlibStream } from "../../src/write/png/png.js";
import { differing, readPng, sceneOf, withWorkers } from "../helpers.js";

const random = seeded(1);
const BYTES = {
  noise: () => 256 * random(),
  blank: () => 0,
  runs: (at) => Math.floor(Math.sqrt(at >> 2) * 3.7) * 31,
  // Rare values get the longest codes, and four in one pixel overflow a 64-bit word.
  skewed: (at) => (at % 9000 < 4 ? 256 * random() : -Math.log2(random())),
};

describe("PNG files", () => {
  it.each(Object.keys(BYTES))("hold %s exactly, at any size", async (kind) => {
    for (const [width, height] of [
      [1, 1],
      [1, 70000],
      [3, 30000],
      [257, 300],
      [30001, 7],
    ]) {
      const image = {
        width,
        height,
        data: Uint8Array.from({ length: 4 * width * height }, (_, at) => BYTES[kind](at)),
      };
      expect(Buffer.compare(readPng(await encodePng(image)).data, image.data)).toBe(0);
      // zlib checks the Adler-32, which pngjs does not.
      expect(inflateSync(Buffer.concat(zlibStream(width, packImage(sharedContext().kernel, image)))).length).toBe(
        height * (4 * width + 1),
      );
    }
  });

  it.each(["white", "transparent"])(
    "that are packed as they are drawn hold the same pixels, on %s",
    async (background) => {
      const scene = await sceneOf([[knot(500)]]);
      const options = { size: [301, 1001], background };
      const { bytes } = await renderFile(scene, { ...options, threads: 1 });
      expect(differing(readPng(bytes), await render(scene, options))).toBe(0);
      expect(
        Buffer.compare((await withWorkers(() => renderFile(scene, { ...options, threads: 3 }))).bytes, bytes),
      ).toBe(0);
    },
  );
});
