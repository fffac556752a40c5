import { describe, expect, it } from "vitest";
import { jpegOf } from "../../fixtures/jpeg.mjs";
import { seeded } from "../../fixtures/meshes.mjs";
import { DEFLATES, pngChunks, pngFrom } from "../../fixtures/png.mjs";
import { decodeBothWays } from "../images.js";

const random = seeded(11);
const SIZES = [
  { width: 1, height: 1 },
  { width: 37, height: 70 },
  { width: 130, height: 9 },
];

async function expectSame(bytes, byKernel = true) {
  const { ours, theirs, isByKernel } = await decodeBothWays(bytes);
  expect(theirs).toHaveProperty("rgba");
  expect(ours).toEqual(theirs);
  expect(isByKernel).toBe(byKernel);
}

describe("the kernel's PNG decoder", () => {
  it.each([0, 2, 3, 6])(
    "gives pngjs's samples for colour type %i, with every filter and kind of block",
    async (colorType) => {
      for (const size of [...SIZES, { width: 200, height: 400 }])
        for (const deflate of DEFLATES) await expectSame(pngFrom(pngChunks(random, { ...size, colorType, deflate })));
    },
  );

  it("reads a palette's alphas, and skips chunks that change nothing", async () => {
    const extra = [
      ["tRNS", [0, 128]],
      ["tEXt", Buffer.from("a\0b")],
    ];
    await expectSame(pngFrom(pngChunks(random, { ...SIZES[1], colorType: 3, extra })));
  });

  it.each([
    { colorType: 4 },
    { colorType: 2, depth: 16 },
    { colorType: 3, depth: 4 },
    { colorType: 0, extra: [["tRNS", [0, 0]]] },
  ])("leaves %j to pngjs", (kind) => expectSame(pngFrom(pngChunks(random, { ...SIZES[1], ...kind })), false));

  it.each([8, 16])("refuses a file of %i bits whose data ends before its last row", async (depth) => {
    const [header] = pngChunks(random, { width: 5, height: 6, colorType: 2, depth });
    const [, ...rest] = pngChunks(random, { width: 5, height: 5, colorType: 2, depth });
    expect((await decodeBothWays(pngFrom([header, ...rest]))).ours).toMatch(/its rows are not all there/);
  });

  it("refuses a wrong checksum", async () => {
    const bytes = pngFrom(pngChunks(random, { ...SIZES[1], colorType: 2 }));
    bytes[bytes.length - 13] ^= 1;
    expect((await decodeBothWays(bytes)).ours).toMatch(/damaged or cut short/);
  });
});

describe("the kernel's JPEG decoder", () => {
  const SAMPLINGS = ["11", "22", "11 11 11", "21 11 11", "12 11 11", "22 11 11", "41 11 11", "24 12 21", "11 22 11"];
  const pairs = (text) => text.split(" ").map((pair) => [...pair].map(Number));

  it.each(SAMPLINGS)("gives jpeg-js's samples with sampling %s, in any order of scans", async (text) => {
    for (const size of SIZES) {
      for (const scans of ["one", "each", "progressive"])
        for (const restarts of [0, 1])
          await expectSame(jpegOf(random, { ...size, sampling: pairs(text), scans, restarts }));
    }
  });

  it("restarts in the middle of a row, and clips colours as jpeg-js does", async () => {
    await expectSame(jpegOf(random, { ...SIZES[1], sampling: pairs("22 11 11"), restarts: 4, strength: 1000 }));
  });

  it.each(["31 11 11", "11 11"])("leaves sampling %s to jpeg-js", async (text) => {
    const { ours, theirs, isByKernel } = await decodeBothWays(jpegOf(random, { ...SIZES[1], sampling: pairs(text) }));
    expect([ours, isByKernel]).toEqual([theirs, false]);
  });
});
