import { deflateSync } from "node:zlib";
import jpeg from "jpeg-js";
import { describe, expect, it, vi } from "vitest";
import { jpegOf, tiledJpeg } from "../../fixtures/jpeg.mjs";
import { seeded } from "../../fixtures/meshes.mjs";
import { DEFLATES, pngChunks, pngFrom } from "../../fixtures/png.mjs";
import { withScratch } from "../../src/kernel/arena.js";
import { sharedContext } from "../../src/kernel/context.js";
import { ImageDecoder } from "../../src/read/images/decoder.js";
import { texelsOf } from "../../src/scene/texture.js";
import { decodeBothWays, decoded } from "../images.js";

const random = seeded(11);
const SIZES = [
  { width: 1, height: 1 },
  { width: 37, height: 70 },
  { width: 130, height: 9 },
];

const rgbaOf = ({ rgba }) => Buffer.from(rgba, "base64");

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

describe("a PNG file's colour key", () => {
  it.each([
    [{ colorType: 2, depth: 8 }, [0, 255, 0, 200, 0, 9], [255, 200, 9, 1, 2, 3], [255, 200, 9, 0, 1, 2, 3, 255]],
    [{ colorType: 0, depth: 2 }, [0, 2], [0b1001_0000], [170, 170, 170, 0, 85, 85, 85, 255]],
    [{ colorType: 0, depth: 16 }, [200, 200], [200, 200, 7, 7], [200, 200, 200, 0, 7, 7, 7, 255]],
  ])("makes pixels clear and leaves them their colour, in %j", async (kind, key, row, expected) => {
    const [header] = pngChunks(random, { width: 2, height: 1, ...kind });
    const file = pngFrom([header, ["tRNS", key], ["IDAT", deflateSync(Buffer.from([0, ...row]))], ["IEND", []]]);
    expect([...rgbaOf(await decoded(file))]).toEqual(expected);
  });
});

describe("a JPEG file", () => {
  const pairs = (text) => text.split(" ").map((pair) => [...pair].map(Number));
  const fileOf = (sampling, more) =>
    jpegOf(seeded(3), { ...SIZES[1], sampling: pairs(sampling), strength: 10, ...more });
  const inserted = (file, at, bytes) => Buffer.concat([file.subarray(0, at), Buffer.from(bytes), file.subarray(at)]);
  const frameAt = (file) => file.indexOf("ffc0", 0, "hex");
  const farthest = (a, b) => a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0);
  const plain = fileOf("11 11 11");

  it.each(["11", "11 11 11"])("has jpeg-js's colours but for rounding, with sampling %s", async (sampling) => {
    const file = fileOf(sampling);
    expect(farthest(rgbaOf(await decoded(file)), jpeg.decode(file).data)).toBeLessThanOrEqual(4);
  });

  it.each(["22", "21 11 11", "22 11 11", "31 11 11"])(
    "is the same in any order of scans, with sampling %s",
    async (sampling) => {
      const expected = await decoded(fileOf(sampling));
      for (const scans of ["each", "progressive"])
        for (const restarts of [0, 1, 4])
          expect(await decoded(fileOf(sampling, { scans, restarts }))).toEqual(expected);
    },
  );

  it("may hold red, green and blue themselves", async () => {
    const file = inserted(plain, 2, [0xff, 0xee, 0, 14, ...Buffer.from("Adobe"), 0, 100, 0, 0, 0, 0, 0]);
    const theirs = jpeg.decode(plain, { colorTransform: false }).data;
    expect(farthest(rgbaOf(await decoded(file)), theirs)).toBeLessThanOrEqual(2);
  });

  it("is not turned by its orientation tag", async () => {
    const exif = Buffer.from(
      "ffe10022457869660000" + "4d4d002a000000080001" + "011200030000000100060000" + "00000000",
      "hex",
    );
    expect(await decoded(inserted(plain, 2, exif))).toEqual(await decoded(plain));
  });

  it("may have stray bytes, of which nothing is said, and leaves no global behind", async () => {
    const printing = vi.spyOn(console, "error");
    for (const at of [frameAt(plain), plain.length - 2])
      expect(await decoded(inserted(plain, at, [0, 0, 7, 0xff]))).toEqual(await decoded(plain));
    expect([printing.mock.calls, globalThis.ImageData]).toEqual([[], undefined]);
  });

  it.each([
    ["cut short", plain.subarray(0, -200), /damaged or cut short/],
    ["with a gap", Buffer.concat([plain.subarray(0, -200), plain.subarray(-2)]), /damaged or cut short/],
    ["with no frame", plain.subarray(0, 30), /damaged or cut short/],
    ["too large", inserted(plain, 2, [0, 0xff, 0xc0, 0, 11, 8, 99, 0, 99, 0, 1, 1, 17, 0]), /25344x25344.*size limit/],
    ["CMYK", fileOf("11 11 11 11"), /CMYK/],
  ])("is refused if it is %s", (_, file, cause) => expect(decoded(file)).rejects.toThrow(cause));

  it("has the same texels from a thread of its own as from this one", async () => {
    const image = await new ImageDecoder(sharedContext(), () => 2).decode(tiledJpeg(random, 2048, 2048), "image");
    const { data } = texelsOf(sharedContext(), image);
    withScratch(sharedContext().kernel, (arena) => expect(Buffer.compare(image.load(arena).data, data)).toBe(0));
  });
});
