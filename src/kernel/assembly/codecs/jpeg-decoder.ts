// Decodes a grey or YCbCr JPEG file whose markers read/images/jpeg-plan.ts has read. A strip is a row of whole units.
// A file of one scan needs only one strip of coefficients. Any other keeps them all, in the memory that the texels then
// take over from the front.

import { next, recordAt } from "../core/memory";
import { whole } from "../core/simd";
import { Bytes } from "../core/types";
import { inverseDct } from "./idct";
import { BLOCK_BYTES, decodeScanRow, JpegComponent, JpegScan } from "./jpeg-scan";

@unmanaged
export class JpegDecoder {
  components: JpegComponent;
  componentCount: i32;
  scans: JpegScan;
  scanCount: i32;
  height: i32;
  stripRows: i32;
  stripCount: i32;
  coefficients: Bytes;
  stripBytes: i32;
  /** Whether each strip is turned into texels as soon as it is read. */
  isStreamed: bool;
  /** A row has room for a whole number of sixteens of texels. */
  texels: Bytes;
  pitch: i32;
  scratch: Bytes;
}

/** Returns whether the data is sound. */
export function decodeJpeg(decoder: JpegDecoder, _task: i32, _previous: i32): i32 {
  const stride = usize(decoder.isStreamed ? 0 : decoder.stripBytes);
  for (let strip = 0; strip < decoder.stripCount; strip++) {
    clear(decoder.coefficients + usize(strip) * stride, decoder.stripBytes);
    if (!decoder.isStreamed) continue;
    if (!decodeScanRow(decoder.scans, strip, decoder.coefficients, 0)) return 0;
    finishStrip(decoder, strip, decoder.coefficients);
  }
  if (decoder.isStreamed) return 1;
  for (let k = 0, scan = decoder.scans; k < decoder.scanCount; k++, scan = next<JpegScan>(scan))
    for (let row = 0; row < scan.rows; row++) if (!decodeScanRow(scan, row, decoder.coefficients, stride)) return 0;
  for (let strip = 0; strip < decoder.stripCount; strip++)
    finishStrip(decoder, strip, decoder.coefficients + usize(strip) * stride);
  return 1;
}

function clear(from: usize, bytes: i32): void {
  for (let at = from, end = from + usize(bytes); at < end; at += 16) v128.store(at, whole(0));
}

function finishStrip(decoder: JpegDecoder, strip: i32, coefficients: usize): void {
  for (let k = 0; k < decoder.componentCount; k++) {
    const component = recordAt<JpegComponent>(decoder.components, k);
    const pitch = usize(8 * component.lineBlocks);
    let block = coefficients + component.offset;
    for (let y = 0; y < component.down; y++) {
      for (let to = component.samples + usize(8 * y) * pitch, end = to + pitch; to < end; to += 8, block += BLOCK_BYTES)
        inverseDct(block, component.quantizer, to, pitch, decoder.scratch);
    }
  }
  const top = strip * decoder.stripRows;
  for (let y = 0; y < min(decoder.stripRows, decoder.height - top); y++) {
    const to = decoder.texels + usize(top + y) * usize(decoder.pitch);
    if (decoder.componentCount === 3) convertRow(decoder.components, y, to, decoder.pitch / 3);
    else
      for (let x = 0; x < decoder.pitch; x += 16)
        v128.store(to + x, sixteenAt(decoder.components, lineOf(decoder.components, y), x));
  }
}

/** The factors are JFIF's, in as many bits as it takes to round every case down as doubles do. */
function convertRow(luma: JpegComponent, y: i32, row: usize, width: i32): void {
  const blue = next<JpegComponent>(luma);
  const red = next<JpegComponent>(blue);
  const lumaLine = lineOf(luma, y);
  const blueLine = lineOf(blue, y);
  const redLine = lineOf(red, y);
  const middle = i8x16.splat(-128);
  for (let x = 0, to = row; x < width; x += 16, to += 48) {
    const lumas = sixteenAt(luma, lumaLine, x);
    const blues = v128.xor(sixteenAt(blue, blueLine, x), middle);
    const reds = v128.xor(sixteenAt(red, redLine, x), middle);
    const lowLuma = i16x8.extend_low_i8x16_u(lumas);
    const highLuma = i16x8.extend_high_i8x16_u(lumas);
    const lowBlue = i16x8.extend_low_i8x16_s(blues);
    const highBlue = i16x8.extend_high_i8x16_s(blues);
    const lowRed = i16x8.extend_low_i8x16_s(reds);
    const highRed = i16x8.extend_high_i8x16_s(reds);
    const r = i8x16.narrow_i16x8_u(
      channel(lowLuma, lowBlue, 0, lowRed, 91881 << 7),
      channel(highLuma, highBlue, 0, highRed, 91881 << 7),
    );
    const b = i8x16.narrow_i16x8_u(
      channel(lowLuma, lowBlue, 116130 << 7, lowRed, 0),
      channel(highLuma, highBlue, 116130 << 7, highRed, 0),
    );
    const g = i8x16.narrow_i16x8_u(
      channel(lowLuma, lowBlue, -2886823, lowRed, -5990610),
      channel(highLuma, highBlue, -2886823, highRed, -5990610),
    );
    const early = v128.shuffle<u8>(r, g, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    const late = v128.shuffle<u8>(r, g, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
    const between = v128.shuffle<u8>(early, late, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25);
    v128.store(to, v128.shuffle<u8>(early, b, 0, 1, 16, 2, 3, 17, 4, 5, 18, 6, 7, 19, 8, 9, 20, 10));
    v128.store(to, v128.shuffle<u8>(between, b, 1, 21, 2, 3, 22, 4, 5, 23, 6, 7, 24, 8, 9, 25, 10, 11), 16);
    v128.store(to, v128.shuffle<u8>(late, b, 26, 6, 7, 27, 8, 9, 28, 10, 11, 29, 12, 13, 30, 14, 15, 31), 32);
  }
}

/** Eight of luma + (blue·perBlue + red·perRed)/2^23. @inline */
function channel(luma: v128, blue: v128, perBlue: i32, red: v128, perRed: i32): v128 {
  const low = weighted(i32x4.extend_low_i16x8_s(blue), perBlue, i32x4.extend_low_i16x8_s(red), perRed);
  const high = weighted(i32x4.extend_high_i16x8_s(blue), perBlue, i32x4.extend_high_i16x8_s(red), perRed);
  return i16x8.add(luma, i16x8.narrow_i32x4_s(low, high));
}

/** @inline */
function weighted(blue: v128, perBlue: i32, red: v128, perRed: i32): v128 {
  if (perBlue === 0) return i32x4.shr_s(i32x4.mul(red, whole(perRed)), 23);
  if (perRed === 0) return i32x4.shr_s(i32x4.mul(blue, whole(perBlue)), 23);
  return i32x4.shr_s(i32x4.add(i32x4.mul(blue, whole(perBlue)), i32x4.mul(red, whole(perRed))), 23);
}

/** @inline */
function lineOf(component: JpegComponent, y: i32): usize {
  return component.samples + usize((y >> component.shiftY) * 8 * component.lineBlocks);
}

/** The samples of sixteen pixels. Where there are fewer, each is repeated. @inline */
function sixteenAt(component: JpegComponent, line: usize, x: i32): v128 {
  let samples = v128.load(line + (x >> component.shiftX));
  for (let k = 0; k < component.shiftX; k++)
    samples = v128.shuffle<u8>(samples, samples, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7);
  return samples;
}
