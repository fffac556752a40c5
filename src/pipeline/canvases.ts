// What a picture's bands can become: pixels in memory, a PNG file with no pixels kept, or a pass's data.

import type { View } from "../camera/view/view.js";
import { withScratch } from "../kernel/arena.js";
import { Ring } from "../kernel/band-ring.js";
import type { Step } from "../kernel/pool.js";
import { loops } from "../kernel/records.js";
import { copyTo } from "../util/bytes.js";
import type { Image } from "../util/image.js";
import { createPacker, joinPng, type PackedBand, packedBytes, packRows } from "../write/png/png.js";
import type { Frame } from "./frame.js";

/** Where finished bands go. */
export interface Canvas<Result> {
  /** The most bytes in which a band is handed over. */
  readonly outletBytes: number;
  /** For a canvas that does not take pixels: where each thread is to put them, and the steps from there to its outlet. */
  encode?(outlets: readonly Ring[]): { pixels: Ring[]; steps: Step[] };
  /** `result` is the last step's, which is 0 if nothing showed. */
  take(band: number, result: number, outlet: Uint8Array): void;
  finish(): Result;
}

/** The system gives any larger block as fresh zeros, which take no memory until they are written. */
const REUSED_BYTES = 31 << 20;

export function imageCanvas({ view: { width, height, bandRows }, lit: { backgroundPixel } }: Frame): Canvas<Image> {
  const data = newPixels(4 * width * height);
  const pixels = new Int32Array(data.buffer);
  const bandPixels = width * bandRows;
  return {
    outletBytes: 4 * bandPixels,
    take(band, showed, outlet) {
      const start = band * bandPixels;
      const end = Math.min(start + bandPixels, pixels.length);
      if (showed) copyTo(data, outlet.subarray(0, 4 * (end - start)), 4 * start);
      else if (backgroundPixel !== 0 || data.length < REUSED_BYTES) pixels.fill(backgroundPixel, start, end);
    },
    finish: () => ({ width, height, data }),
  };
}

export function pngCanvas({ arena, view, lit: { backgroundPixel } }: Frame): Canvas<Uint8Array> {
  const { width, height, bandRows } = view;
  const bands: PackedBand[] = [];
  const blanks = new Map<number, PackedBand>();
  const blank = (rows: number): PackedBand => {
    const band =
      blanks.get(rows) ??
      withScratch(arena.kernel, (scratch) =>
        packRows(scratch, scratch.allocate(Int32Array, width * rows).fill(backgroundPixel), width),
      );
    blanks.set(rows, band);
    return band;
  };
  return {
    outletBytes: packedBytes(width, bandRows),
    encode(outlets) {
      const pixels = outlets.map(() => Ring.withSlack(arena, 4 * width * bandRows));
      const records = outlets.map((outlet, thread) =>
        createPacker(arena, width * bandRows).set({
          view: view.record,
          pixelRing: pixels[thread].record,
          packedRing: outlet.record,
        }),
      );
      return { pixels, steps: [{ name: loops.packBand, records }] };
    },
    take(band, length, outlet) {
      const rows = Math.min(bandRows, height - band * bandRows);
      bands[band] = length > 0 ? { rows, bytes: outlet.slice(0, length) } : blank(rows);
    },
    finish: () => joinPng(arena.kernel, width, bands),
  };
}

/** For a pass. `use` is given four floats for each pixel of a band, as the kernel records them, and its first pixel. */
export function recordCanvas(
  { width, height, bandRows }: View,
  use: (records: Float32Array, first: number) => void,
): Canvas<void> {
  const bandPixels = width * bandRows;
  return {
    outletBytes: 16 * bandPixels,
    take(band, showed, { buffer, byteOffset }) {
      const first = band * bandPixels;
      if (showed) use(new Float32Array(buffer, byteOffset, 4 * Math.min(bandPixels, width * height - first)), first);
    },
    finish() {},
  };
}

let pictures = 0;

/**
 * glibc gives freed memory back to the system once there is twice as much as the largest block that it has seen
 * freed, and mapping it again can take longer than drawing. One large block, never touched, makes it keep a few frames.
 * Those it would have to clear, with no other thread working, so they come as they are.
 */
function newPixels(bytes: number): Uint8Array {
  if (++pictures === 2) new ArrayBuffer(REUSED_BYTES);
  return bytes < REUSED_BYTES ? new Uint8Array(Buffer.allocUnsafeSlow(bytes).buffer) : new Uint8Array(bytes);
}
