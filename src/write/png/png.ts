// PNG, 8-bit RGBA. pngjs writes small pictures. On a large one it takes longer than drawing does, so the kernel
// compresses each band of rows by itself, on the thread that drew it, and the bands become the file's chunks.

import { type Arena, withScratch } from "../../kernel/arena.js";
import { sharedContext } from "../../kernel/context.js";
import type { Kernel } from "../../kernel/kernel.js";
import { loops, PACKING_INTS, Packer } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import { owned } from "../../util/bytes.js";
import { InputError } from "../../util/errors.js";
import type { Image } from "../../util/image.js";
import { createCrc } from "./crc.js";

const MOST_PNGJS_PIXELS = 256 * 256;
const BAND_PIXELS = 64 << 10;
const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const FILTER_UP = 2;
const ZLIB_HEADER = [0x78, 0x01];
const LAST_BLOCK = [0x03, 0x00];
const ADLER_MODULUS = 65521;

/** A band as the kernel packs it: four bytes of checksum, then deflate blocks. */
export interface PackedBand {
  readonly rows: number;
  readonly bytes: Uint8Array;
}

type Chunk = readonly [type: string, content: Uint8Array];

export function isSmallPng(width: number, height: number): boolean {
  return width * height <= MOST_PNGJS_PIXELS;
}

/** The bytes of a PNG file. Those of a small one can differ between Node versions, as zlib does; the pixels cannot. */
export async function encodePng(image: Image): Promise<Uint8Array<ArrayBuffer>> {
  const { width, height, data } = image;
  if (!(width > 0 && height > 0 && data.length === 4 * width * height)) {
    throw new InputError(`${data.length} bytes are not the RGBA pixels of a ${width}x${height} picture`);
  }
  if (!isSmallPng(width, height)) return owned(packPng(sharedContext().kernel, image));
  // A copy, since the caller may change the pixels while pngjs loads.
  const png = { width, height, data: Buffer.from(data) };
  const { PNG } = (await import("pngjs")).default;
  return owned(PNG.sync.write(png as InstanceType<typeof PNG>, { filterType: FILTER_UP }));
}

/** The same on every machine, whatever its size. */
export function packPng(kernel: Kernel, image: Image): Uint8Array {
  return joinPng(kernel, image.width, packImage(kernel, image));
}

export function packImage(kernel: Kernel, { width, height, data }: Image): PackedBand[] {
  const bandRows = Math.ceil(BAND_PIXELS / width);
  const bandBytes = 4 * width * bandRows;
  return Array.from({ length: Math.ceil(height / bandRows) }, (_, band) =>
    withScratch(kernel, (scratch) =>
      packRows(scratch, scratch.copy(Uint8Array, data.subarray(bandBytes * band, bandBytes * (band + 1))), width),
    ),
  );
}

/** Packs pixels that are on the heap, and spoils them. */
export function packRows(scratch: Arena, pixels: ArrayBufferView, width: number): PackedBand {
  const rows = pixels.byteLength / 4 / width;
  const packed = scratch.allocate(Uint8Array, packedBytes(width, rows));
  return {
    rows,
    bytes: packed.slice(
      0,
      scratch.kernel.call(loops.packRows, createPacker(scratch, width * rows), pixels, width, rows, packed),
    ),
  };
}

export function createPacker(arena: Arena, pixels: number): Struct<Packer> {
  return arena.record(Packer, {
    tables: arena.allocate(Int32Array, PACKING_INTS),
    tokens: arena.allocate(Uint8Array, pixels),
  });
}

/** A Huffman code is at worst a bit longer than a byte. The rest is for the block's header. */
export function packedBytes(width: number, rows: number): number {
  return 5 * (width + 1) * rows + 512;
}

export function joinPng(kernel: Kernel, width: number, bands: readonly PackedBand[]): Uint8Array {
  const height = bands.reduce((sum, { rows }) => sum + rows, 0);
  const header = Uint8Array.of(...bigEndian(width), ...bigEndian(height), 8, 6, 0, 0, 0);
  const data = zlibStream(width, bands).map((piece): Chunk => ["IDAT", piece]);
  return framed(kernel, SIGNATURE, [["IHDR", header], ...data, ["IEND", new Uint8Array(0)]]);
}

/** A PNG file with a note added after its header. */
export function withText(png: Uint8Array, keyword: string, text: string): Uint8Array {
  const note: Chunk = ["tEXt", Buffer.from(`${keyword}\0${text}`, "latin1")];
  return Buffer.concat([framed(sharedContext().kernel, png.subarray(0, 33), [note]), png.subarray(33)]);
}

/** The pieces of one zlib stream that holds every band. */
export function zlibStream(width: number, bands: readonly PackedBand[]): Uint8Array[] {
  let sum = 1;
  let sumOfSums = 0;
  for (const { rows, bytes } of bands) {
    // Each band's checksum began from a sum of 1.
    const length = rows * (4 * width + 1);
    sumOfSums = (sumOfSums + bytes[2] + 256 * bytes[3] + length * (sum - 1 + ADLER_MODULUS)) % ADLER_MODULUS;
    sum = (sum + bytes[0] + 256 * bytes[1] - 1 + ADLER_MODULUS) % ADLER_MODULUS;
  }
  const trailer = Uint8Array.from([...LAST_BLOCK, sumOfSums >> 8, sumOfSums, sum >> 8, sum]);
  return [Uint8Array.from(ZLIB_HEADER), ...bands.map(({ bytes }) => bytes.subarray(4)), trailer];
}

/** After an opening: each chunk's length and type, its content, and its checksum. */
function framed(kernel: Kernel, opening: ArrayLike<number>, chunks: readonly Chunk[]): Uint8Array {
  const file = new Uint8Array(chunks.reduce((sum, [, content]) => sum + 12 + content.length, opening.length));
  const words = new DataView(file.buffer);
  file.set(opening);
  withScratch(kernel, (scratch) => {
    const crcOf = createCrc(scratch);
    let at = opening.length;
    for (const [type, content] of chunks) {
      words.setUint32(at, content.length);
      for (let k = 0; k < 4; k++) file[at + 4 + k] = type.charCodeAt(k);
      file.set(content, at + 8);
      at += 12 + content.length;
      words.setInt32(at - 4, crcOf(type, content));
    }
  });
  return Buffer.from(file.buffer);
}

function bigEndian(value: number): number[] {
  return [value >>> 24, value >> 16, value >> 8, value];
}
