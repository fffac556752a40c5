// Decodes the image data of a PNG file that has 8 bits to a sample and is not interlaced. Its rows are unfiltered where
// they were inflated, and keep their filter's byte in front.

import { Bytes } from "../../kernel/types.kernel";
import { addToAdler } from "../../write/png/adler.kernel";
import { Inflater, inflateSome, Progress, WINDOW_BYTES } from "../../write/png/inflate.kernel";

@unmanaged
export class PngDecoder {
  /** Its input is the zlib stream after its header. */
  inflater: Inflater;
  /** A row's worth, which stands above the first. */
  zeros: Bytes;
  width: i32;
  height: i32;
  texelBytes: i32;
  /** If wanted, 256 zeros, of which each that occurs as a texel's last byte becomes 1. */
  occurring: Bytes;
}

/** Returns whether the data is sound. */
export function decodePng(decoder: PngDecoder, _task: i32, _previous: i32): i32 {
  const z = decoder.inflater;
  const pitch = usize(1 + decoder.width * decoder.texelBytes);
  let adler: u32 = 1;
  let row = z.start;
  let progress = Progress.going;
  for (z.out = z.start; progress === Progress.going; ) {
    progress = inflateSome(z);
    if (progress === Progress.damaged) return 0;
    // A row must stay as it is for as long as a match can copy from it.
    for (; row < z.end && (progress === Progress.done || z.out - row >= pitch + WINDOW_BYTES); row += pitch) {
      adler = addToAdler(adler, load<u8>(row), row + 1, pitch - 1);
      if (!unfilter(row, row === z.start ? decoder.zeros : row + 1 - pitch, pitch - 1, decoder.texelBytes)) return 0;
      if (decoder.occurring) markLastBytes(row + 1, row + pitch, decoder.texelBytes, decoder.occurring);
    }
  }
  return i32(z.input + 4 === z.inputEnd && bswap<u32>(load<u32>(z.input)) === adler);
}

function unfilter(row: usize, above: usize, bytes: usize, texelBytes: i32): bool {
  const filter = load<u8>(row);
  if (filter === 2) addAbove(row + 1, above, bytes);
  else if (filter > 0 && filter <= 4) {
    if (texelBytes === 3) addPredictions(filter, row + 1, above, bytes, 3);
    else if (texelBytes === 4) addPredictions(filter, row + 1, above, bytes, 4);
    else addPredictions(filter, row + 1, above, bytes, 1);
  }
  return filter <= 4;
}

function addAbove(row: usize, above: usize, bytes: usize): void {
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) v128.store(row + at, i8x16.add(v128.load(row + at), v128.load(above + at)));
  for (; at < bytes; at++) store<u8>(row + at, load<u8>(row + at) + load<u8>(above + at));
}

/** The filters Sub, Average and Paeth, a texel at a time with a channel to a lane. @inline */
function addPredictions(filter: i32, row: usize, above: usize, bytes: usize, texelBytes: usize): void {
  let left = i32x4.splat(0);
  let corner = left;
  if (filter === 1) {
    for (let at = row; at < row + bytes; at += texelBytes) left = addTo(at, left, texelBytes);
  } else if (filter === 3) {
    for (let at: usize = 0; at < bytes; at += texelBytes)
      left = addTo(row + at, i16x8.shr_u(i16x8.add(left, v128.load8x8_u(above + at)), 1), texelBytes);
  } else {
    for (let at: usize = 0; at < bytes; at += texelBytes) {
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
        texelBytes,
      );
      corner = up;
    }
  }
}

/** Adds a prediction to the texel at an address, and returns the result. @inline */
function addTo(at: usize, prediction: v128, texelBytes: usize): v128 {
  const texel = i8x16.add(v128.load8x8_u(at), prediction);
  if (texelBytes === 1) v128.store8_lane(at, texel, 0);
  else {
    const packed = i8x16.narrow_i16x8_u(texel, texel);
    if (texelBytes === 4) v128.store32_lane(at, packed, 0);
    else {
      v128.store16_lane(at, packed, 0);
      v128.store8_lane(at, packed, 2, 2);
    }
  }
  return texel;
}

function markLastBytes(from: usize, to: usize, texelBytes: i32, occurring: usize): void {
  for (let at = from + texelBytes - 1; at < to; at += texelBytes) store<u8>(occurring + load<u8>(at), 1);
}
