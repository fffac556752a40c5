// A pass as a file: floats in PFM, or a PNG.

import { PNG } from "pngjs";
import { type PassImage, shareOfRange } from "../../util/image.js";
import { encodePng, withText } from "./png.js";

const GREY = 0;
const MOST = 65535;

/** Little-endian, bottom row first. */
export function writePfm({ width, height, values }: PassImage): Uint8Array {
  const rowLength = values.length / height;
  const rows = Array.from({ length: height }, (_, row) =>
    Buffer.from(values.buffer, 4 * rowLength * (height - 1 - row), 4 * rowLength),
  );
  return Buffer.concat([Buffer.from(`${rowLength === width ? "Pf" : "PF"}\n${width} ${height}\n-1.0\n`), ...rows]);
}

/** Depth is 16-bit grey: 0 is nothing, 1 the near end of the range and 65535 the far end. The file states the range. */
export async function writePassPng(image: PassImage): Promise<Uint8Array> {
  const { width, height, values, range } = image;
  if (!range) return encodePng(image);
  const levels = new Uint16Array(values.length);
  for (let at = 0; at < values.length; at++)
    if (Number.isFinite(values[at])) levels[at] = 1 + Math.round((MOST - 1) * shareOfRange(values[at], range));
  const options = { bitDepth: 16, colorType: GREY, inputColorType: GREY, inputHasAlpha: false } as const;
  return withText(
    PNG.sync.write({ width, height, data: Buffer.from(levels.buffer) } as PNG, options),
    "Depth range",
    range.join(" "),
  );
}
