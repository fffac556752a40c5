// A picture's filtered rows as one zlib stream, deflated in independent strips on Node's thread pool.

import { constants, deflateRaw } from "node:zlib";
import type { Image } from "../image.js";
import { allocate, scoped } from "../kernel/heap.js";
import { call } from "../kernel/kernel.js";

const STRIP_BYTES = 1 << 20;
/** Filtered strips that wait for zlib at one time, which bounds the memory that a huge picture takes. */
const STRIPS_IN_FLIGHT = 8;
const ZLIB_HEADER = [0x78, 0x01];

/** The pieces of the stream, in order. */
export async function deflateRows(image: Image): Promise<Uint8Array[]> {
  const stripRows = Math.ceil(STRIP_BYTES / (4 * image.width));
  const strips: Promise<Uint8Array>[] = [];
  let adler = 1;
  for (let top = 0; top < image.height; top += stripRows) {
    if (strips.length >= STRIPS_IN_FLIGHT) await strips[strips.length - STRIPS_IN_FLIGHT];
    const rows = Math.min(stripRows, image.height - top);
    const filtered = filterStrip(image, top, rows, adler);
    adler = filtered.adler;
    strips.push(deflateStrip(filtered.bytes, top + rows === image.height));
  }
  const trailer = Buffer.alloc(4);
  trailer.writeInt32BE(adler);
  return [Uint8Array.from(ZLIB_HEADER), ...(await Promise.all(strips)), trailer];
}

function filterStrip(
  { width, data }: Image,
  top: number,
  rows: number,
  adler: number,
): { bytes: Uint8Array; adler: number } {
  const rowBytes = 4 * width;
  return scoped(() => {
    const pixels = allocate(Uint8Array, (rows + 1) * rowBytes);
    const filtered = allocate(Uint8Array, rows * (rowBytes + 1));
    if (top === 0) pixels.fill(0, 0, rowBytes).set(data.subarray(0, rows * rowBytes), rowBytes);
    else pixels.set(data.subarray((top - 1) * rowBytes, (top + rows) * rowBytes));
    return { adler: call("filterRows", pixels, filtered, rowBytes, rows, adler), bytes: filtered.slice() };
  });
}

/** Run-length matching is as small as zlib's fast levels on a rendered picture, and quicker. */
function deflateStrip(bytes: Uint8Array, isLast: boolean): Promise<Uint8Array> {
  // A sync flush ends on a byte boundary without ending the stream, so the next strip can follow.
  const finishFlush = isLast ? constants.Z_FINISH : constants.Z_SYNC_FLUSH;
  const options = { strategy: constants.Z_RLE, finishFlush, chunkSize: STRIP_BYTES >> 2 };
  return new Promise((resolve, reject) => {
    deflateRaw(bytes, options, (error, result) => (error ? reject(error) : resolve(result)));
  });
}
