// Undoes PNG's filters. Each predicts a byte from the same byte of the pixels to its left, above it, and in the corner between.

import { Bytes } from "../../kernel/types.kernel";

/** A pixel is loaded as eight bytes, so there must be that many after the last row. */
export const SCANLINE_SLACK = 8;

const NONE = 0;
const SUB = 1;
const UP = 2;
const AVERAGE = 3;
const PAETH = 4;

/** Each row has its filter's number in front, and so has the one `above` the first. Returns whether all name a filter. */
export function unfilterRows(first: Bytes, above: Bytes, count: i32, pitch: i32, pixelBytes: i32): i32 {
  const bytes = usize(pitch - 1);
  for (let row = first, before = above, k = 0; k < count; k++, before = row, row += pitch) {
    const filter = i32(load<u8>(row));
    if (filter > PAETH) return 0;
    if (filter === NONE) continue;
    if (filter === UP) addAbove(row + 1, before + 1, bytes);
    // The compiler makes a loop of its own for each of the usual sizes.
    else if (pixelBytes === 1) addPredictions(filter, row + 1, before + 1, bytes, 1);
    else if (pixelBytes === 3) addPredictions(filter, row + 1, before + 1, bytes, 3);
    else if (pixelBytes === 4) addPredictions(filter, row + 1, before + 1, bytes, 4);
    else addPredictions(filter, row + 1, before + 1, bytes, pixelBytes);
  }
  return 1;
}

function addAbove(row: usize, above: usize, bytes: usize): void {
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) v128.store(row + at, i8x16.add(v128.load(row + at), v128.load(above + at)));
  for (; at < bytes; at++) store<u8>(row + at, load<u8>(row + at) + load<u8>(above + at));
}

/** The filters Sub, Average and Paeth, a pixel at a time with a byte to a lane. @inline */
function addPredictions(filter: i32, row: usize, above: usize, bytes: usize, pixelBytes: usize): void {
  let left = i32x4.splat(0);
  let corner = left;
  if (filter === SUB) {
    for (let at = row; at < row + bytes; at += pixelBytes) left = addTo(at, left, pixelBytes);
  } else if (filter === AVERAGE) {
    for (let at: usize = 0; at < bytes; at += pixelBytes)
      left = addTo(row + at, i16x8.shr_u(i16x8.add(left, v128.load8x8_u(above + at)), 1), pixelBytes);
  } else {
    for (let at: usize = 0; at < bytes; at += pixelBytes) {
      const up = v128.load8x8_u(above + at);
      const rise = i16x8.sub(up, corner);
      const run = i16x8.sub(left, corner);
      const fromLeft = i16x8.abs(rise);
      const fromUp = i16x8.abs(run);
      const fromCorner = i16x8.abs(i16x8.add(rise, run));
      const other = v128.bitselect(corner, up, i16x8.gt_s(fromUp, fromCorner));
      left = addTo(
        row + at,
        v128.bitselect(other, left, i16x8.gt_s(fromLeft, i16x8.min_s(fromUp, fromCorner))),
        pixelBytes,
      );
      corner = up;
    }
  }
}

/** Adds a prediction to the pixel of 1, 2, 3, 4, 6 or 8 bytes at an address, and returns the result. @inline */
function addTo(at: usize, prediction: v128, pixelBytes: usize): v128 {
  const pixel = i8x16.add(v128.load8x8_u(at), prediction);
  const packed = i8x16.narrow_i16x8_u(pixel, pixel);
  if (pixelBytes === 1) v128.store8_lane(at, pixel, 0);
  else if (pixelBytes < 4) v128.store16_lane(at, packed, 0);
  else if (pixelBytes < 8) v128.store32_lane(at, packed, 0);
  else v128.store64_lane(at, packed, 0);
  if (pixelBytes === 3) v128.store8_lane(at, packed, 2, 2);
  if (pixelBytes === 6) v128.store16_lane(at, packed, 2, 4);
  return pixel;
}

/** Of the 256 bytes of `occurs`, sets to 1 the one that each texel's last byte names. */
export function markLastBytes(row: Bytes, count: i32, texelBytes: i32, occurs: Bytes): void {
  const end = row + usize(count * texelBytes);
  for (let at = row + texelBytes - 1; at < end; at += texelBytes) store<u8>(occurs + load<u8>(at), 1);
}
