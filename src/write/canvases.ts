// What a picture's bands can become: pixels in memory, a PNG file with no pixels kept, or a pass's data.

import type { Canvas } from "../bands.js";
import type { Image } from "../image.js";
import { copyTo } from "../kernel/bytes.js";
import { allocate, scoped } from "../kernel/heap.js";
import { PACKING_INTS, packedBytes } from "../kernel/layout.js";
import type { Shader } from "../shading/shader.js";
import type { View } from "../view/view.js";
import { joinPng, type PackedBand, packRows } from "./png.js";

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

/** For a pass: four floats for each pixel, as the kernel records them. */
export function recordCanvas({ width, height, bandRows }: View): Canvas<Float32Array> {
  const bytes = new Uint8Array(16 * width * height);
  const bandBytes = 16 * width * bandRows;
  return {
    steps: [],
    outlet: "bandPixels",
    outletBytes: bandBytes,
    scratch: () => ({}),
    take: (band, showed, outlet) =>
      showed && bytes.set(outlet.subarray(0, Math.min(bandBytes, bytes.length - band * bandBytes)), band * bandBytes),
    finish: () => new Float32Array(bytes.buffer),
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
