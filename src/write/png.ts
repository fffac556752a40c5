// PNG, 8-bit RGBA. pngjs writes small pictures. On a large one its passes over the pixels take longer than
// drawing them, so the kernel filters the rows and zlib deflates strips of them in parallel.

import * as zlib from "node:zlib";
import { InputError } from "../errors.js";
import type { Image } from "../image.js";
import { deflateRows } from "./png-strips.js";

const MOST_PNGJS_PIXELS = 256 * 256;
const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const FILTER_UP = 2;

/** The bytes of a PNG file. They can differ between Node versions, as zlib does; the pixels cannot. */
export async function encodePng(image: Image): Promise<Uint8Array> {
  const { width, height, data } = image;
  if (!(width > 0 && height > 0 && data.length === 4 * width * height)) {
    throw new InputError(`${data.length} bytes are not the RGBA pixels of a ${width}x${height} picture`);
  }
  if (width * height <= MOST_PNGJS_PIXELS) {
    const { PNG } = await import("pngjs");
    const png = { width, height, data: Buffer.from(data.buffer, data.byteOffset, data.length) };
    return PNG.sync.write(png as InstanceType<typeof PNG>, {
      filterType: FILTER_UP,
      deflateStrategy: zlib.constants.Z_RLE,
    });
  }
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 6, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  const strips = (await deflateRows(image)).map((strip) => chunk("IDAT", strip));
  return Buffer.concat([Buffer.from(SIGNATURE), chunk("IHDR", header), ...strips, chunk("IEND", new Uint8Array(0))]);
}

function chunk(type: string, content: Uint8Array): Buffer {
  const bytes = Buffer.allocUnsafe(content.length + 12);
  bytes.writeUInt32BE(content.length, 0);
  bytes.write(type, 4, "latin1");
  bytes.set(content, 8);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** zlib.crc32 came with Node 20.15. Before that, the trailer of a gzip stream holds the same number. */
function crc32(bytes: Uint8Array): number {
  const { crc32: native } = zlib as Partial<typeof zlib>;
  return native ? native(bytes) : zlib.gzipSync(bytes, { level: 0 }).subarray(-8).readUInt32LE(0);
}
