// What a picture's bands can become: pixels in memory, a PNG file with no pixels kept, or a pass's data.

import type { View } from "../camera/view.js";
import { allocate, scoped } from "../kernel/heap.js";
import { PACKING_INTS, packedBytes } from "../kernel/layout.js";
import type { Shader } from "../shading/shader.js";
import { copyTo } from "../util/bytes.js";
import type { Image } from "../util/image.js";
import { joinPng, type PackedBand, packRows } from "../write/png.js";
import type { Canvas } from "./bands.js";

export function imageCanvas({ width, height, bandRows }: View, { backgroundPixel }: Shader): Canvas<Image> {
  const data = newPixels(4 * width * height);
  const pixels = new Int32Array(data.buffer);
  const bandPixels = width * bandRows;
  return {
    steps: [],
    outlet: "bandPixels",
    outletBytes: 4 * bandPixels,
    scratch: () => ({}),
    take(band, showed, outlet) {
      const start = band * bandPixels;
      const end = Math.min(start + bandPixels, pixels.length);
      if (showed) copyTo(data, outlet.subarray(0, 4 * (end - start)), 4 * start);
      else if (backgroundPixel !== 0) pixels.fill(backgroundPixel, start, end);
    },
    finish: () => ({ width, height, data }),
  };
}

export function pngCanvas({ width, height, bandRows }: View, { backgroundPixel }: Shader): Canvas<Uint8Array> {
  const bands: PackedBand[] = [];
  const blanks = new Map<number, PackedBand>();
  const blank = (rows: number): PackedBand => {
    const band =
      blanks.get(rows) ?? scoped(() => packRows(allocate(Int32Array, width * rows).fill(backgroundPixel), width));
    blanks.set(rows, band);
    return band;
  };
  return {
    steps: ["packBand"],
    outlet: "packed",
    outletBytes: packedBytes(width, bandRows),
    scratch: () => ({
      bandPixels: allocate(Uint8Array, 4 * width * bandRows),
      packingTables: allocate(Int32Array, PACKING_INTS),
    }),
    take(band, length, outlet) {
      const rows = Math.min(bandRows, height - band * bandRows);
      bands[band] = length > 0 ? { rows, bytes: outlet.slice(0, length) } : blank(rows);
    },
    finish: () => joinPng(width, bands),
  };
}

/** For a pass. `use` is given four floats for each pixel of a band, as the kernel records them, and its first pixel. */
export function recordCanvas(
  { width, height, bandRows }: View,
  use: (records: Float32Array, first: number) => void,
): Canvas<void> {
  const bandPixels = width * bandRows;
  return {
    steps: [],
    outlet: "bandPixels",
    outletBytes: 16 * bandPixels,
    scratch: () => ({}),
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
 */
function newPixels(bytes: number): Uint8Array {
  if (++pictures === 2) new ArrayBuffer(31 << 20);
  return new Uint8Array(bytes);
}
