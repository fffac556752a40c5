// Compresses a band of pixels into deflate blocks that a PNG's zlib stream can hold, whatever comes before or after.
//
// The first row takes PNG's "Sub" filter and the rest "Up". Then each pixel is four literals, or is part of a run
// that repeats the pixel before it. That suits a rendered picture, and needs no search for matches.

import { bandPixels, bandShift, height, packed, packingTables, width } from "./bound";
import { buildCodes, reversed, SYMBOLS } from "./huffman";
import { intAt, setInt } from "./memory";

const FILTER_SUB = 1;
const FILTER_UP = 2;
const END_OF_BLOCK = 256;
const LONGEST_RUN = 64;
const ADLER_MODULUS: u64 = 65521;

let out: usize = 0;
let pendingBits: u64 = 0;
let pendingCount: i32 = 0;

/** Packs the band that was just shaded, unless nothing showed in it. Returns the number of bytes. */
export function packBand(band: i32, _tasks: i32, showed: i32): i32 {
  return showed ? packRows(bandPixels, width, min(height - (band << bandShift), 1 << bandShift), packed) : 0;
}

/** Writes the Adler-32 of the filtered rows, then their blocks, and returns the bytes written. Filters in place. */
export function packRows(pixels: usize, columns: i32, rows: i32, to: usize): i32 {
  const rowBytes = usize(columns) << 2;
  const codes = packingTables;
  memory.fill(codes, 0, 4 * SYMBOLS);
  for (let row = rows - 1; row > 0; row--) subtractAbove(pixels + usize(row) * rowBytes, rowBytes);
  subtractLeft(pixels, rowBytes);
  let adler: u32 = 1;
  for (let row = 0; row < rows; row++) {
    adler = addToAdler(adler, row ? FILTER_UP : FILTER_SUB, pixels + usize(row) * rowBytes, rowBytes);
    countRow(pixels + usize(row) * rowBytes, rowBytes, codes);
  }
  count(codes, FILTER_SUB, 1);
  count(codes, FILTER_UP, rows - 1);
  count(codes, END_OF_BLOCK, 1);
  buildCodes(codes, codes + 4 * SYMBOLS);

  store<u32>(to, adler);
  out = to + 4;
  pendingBits = 0;
  pendingCount = 0;
  writeHeader(codes);
  for (let row = 0; row < rows; row++) {
    writeCode(intAt(codes, row ? FILTER_UP : FILTER_SUB));
    writeRow(pixels + usize(row) * rowBytes, rowBytes, codes);
  }
  writeCode(intAt(codes, END_OF_BLOCK));
  // An empty stored block ends on a byte boundary.
  write(0, 3);
  write(0, -pendingCount & 7);
  write(0xffff0000, 32);
  return i32(out - to);
}

function subtractAbove(row: usize, bytes: usize): void {
  const end = row + bytes;
  let at = row;
  for (; at + 16 <= end; at += 16) v128.store(at, i8x16.sub(v128.load(at), v128.load(at - bytes)));
  for (; at < end; at += 4) v128.store32_lane(at, i8x16.sub(v128.load32_zero(at), v128.load32_zero(at - bytes)), 0);
}

function subtractLeft(row: usize, bytes: usize): void {
  for (let at = row + bytes - 4; at > row; at -= 4) {
    v128.store32_lane(at, i8x16.sub(v128.load32_zero(at), v128.load32_zero(at - 4)), 0);
  }
}

function addToAdler(adler: u32, filter: i32, row: usize, bytes: usize): u32 {
  // A byte that has n − 1 others after it in the row is counted n times in the sum of sums.
  let sum = u64(adler & 0xffff) + filter;
  let sumOfSums = u64(adler >> 16) + sum * (bytes + 1);
  for (let at: usize = 0; at < bytes; at += 16) {
    let group = v128.load(row + at);
    if (!v128.any_true(group)) continue;
    const left = bytes - at;
    if (left < 16) group = v128.and(group, i32x4.lt_u(i32x4(0, 4, 8, 12), i32x4.splat(i32(left))));
    const low = i16x8.extend_low_i8x16_u(group);
    const high = i16x8.extend_high_i8x16_u(group);
    const lowMoments = i32x4.dot_i16x8_s(low, i16x8(0, 1, 2, 3, 4, 5, 6, 7));
    const moments = i32x4.add(lowMoments, i32x4.dot_i16x8_s(high, i16x8(8, 9, 10, 11, 12, 13, 14, 15)));
    // One horizontal sum serves both: the total is below 2^12 and the moment below 2^15.
    let both = i32x4.add(i32x4.shl(moments, 16), i32x4.extadd_pairwise_i16x8_u(i16x8.add(low, high)));
    both = i32x4.add(both, v128.shuffle<i32>(both, both, 2, 3, 0, 1));
    const pair = u32(i32x4.extract_lane(both, 0) + i32x4.extract_lane(both, 1));
    sum += pair & 0xffff;
    sumOfSums += u64(pair & 0xffff) * left - (pair >> 16);
  }
  return u32(((sumOfSums % ADLER_MODULUS) << 16) | (sum % ADLER_MODULUS));
}

/** How many pixels from `at` repeat the one before it. A run shorter than two is no cheaper than literals. @inline */
function runAt(at: usize, end: usize): i32 {
  if (load<u64>(at) !== load<u64>(at - 4) || at + 8 > end) return 0;
  const most = min(LONGEST_RUN, i32((end - at) >> 2));
  const pixel = v128.load32_splat(at);
  let length = 2;
  while (length < most) {
    const same = i32x4.bitmask(i32x4.eq(v128.load(at + (usize(length) << 2)), pixel));
    if (same !== 15) return min(most, length + ctz(~same));
    length += 4;
  }
  return most;
}

/** How many extra bits deflate sends after the symbol for a match of this many pixels. @inline */
function extraBits(run: i32): i32 {
  return max(0, 29 - clz(4 * run - 3));
}

/** @inline */
function runSymbol(run: i32): i32 {
  return END_OF_BLOCK + 1 + 4 * extraBits(run) + ((4 * run - 3) >> extraBits(run));
}

/** @inline */
function count(counts: usize, symbol: i32, times: i32): void {
  setInt(counts, symbol, intAt(counts, symbol) + times);
}

function countRow(row: usize, bytes: usize, counts: usize): void {
  // Alpha hardly changes, and counting its zeros in memory would make each pixel wait for the last.
  let plainAlphas = 0;
  for (let at = row, end = row + bytes; at < end; ) {
    const run = at > row ? runAt(at, end) : 0;
    if (run) {
      count(counts, runSymbol(run), 1);
      at += usize(run) << 2;
      continue;
    }
    count(counts, load<u8>(at), 1);
    count(counts, load<u8>(at, 1), 1);
    count(counts, load<u8>(at, 2), 1);
    if (load<u8>(at, 3)) count(counts, load<u8>(at, 3), 1);
    else plainAlphas++;
    at += 4;
  }
  count(counts, 0, plainAlphas);
}

function writeRow(row: usize, bytes: usize, codes: usize): void {
  let to = out;
  let bits = pendingBits;
  let filled = pendingCount;
  for (let at = row, end = row + bytes; at < end; ) {
    const run = at > row ? runAt(at, end) : 0;
    let word: u64 = 0;
    let length = 0;
    if (run) {
      // The only distance, 4, has the one-bit code 0.
      const code = intAt(codes, runSymbol(run));
      word = (code & 0xffff) | (((4 * run - 3) & ((1 << extraBits(run)) - 1)) << (code >> 16));
      length = (code >> 16) + extraBits(run) + 1;
      at += usize(run) << 2;
    } else {
      const r = intAt(codes, load<u8>(at));
      const g = intAt(codes, load<u8>(at, 1));
      const b = intAt(codes, load<u8>(at, 2));
      const a = intAt(codes, load<u8>(at, 3));
      const first = (r >> 16) + (g >> 16);
      word =
        u64((r & 0xffff) | ((g & 0xffff) << (r >> 16))) | (u64((b & 0xffff) | ((a & 0xffff) << (b >> 16))) << first);
      length = first + (b >> 16) + (a >> 16);
      at += 4;
    }
    // Up to 7 bits wait and a pixel adds up to 60, so a few may not fit in the first store.
    store<u64>(to, bits | (word << filled));
    const total = filled + length;
    bits = total < 64 ? (bits | (word << filled)) >> (total & 56) : word >> (64 - filled);
    to += usize(total >> 3);
    filled = total & 7;
  }
  out = to;
  pendingBits = bits;
  pendingCount = filled;
}

/** A dynamic block's header. Code lengths 1 to 13 take four bits each; 0, 14, 15 and both runs of zeros take five. */
function writeHeader(codes: usize): void {
  write(0b100, 3);
  write(286 - 257, 5);
  write(4 - 1, 5);
  write(19 - 4, 4);
  // In deflate's order: 16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15.
  for (let k = 0; k < 19; k++) write(k < 4 || k === 16 || k === 18 ? 5 : 4, 3);
  for (let symbol = 0; symbol < 286; ) {
    let zeros = 0;
    while (zeros < 138 && symbol + zeros < 286 && !intAt(codes, symbol + zeros)) zeros++;
    writeLength(zeros > 10 ? 18 : zeros > 2 ? 17 : intAt(codes, symbol) >> 16);
    if (zeros > 2) write(zeros > 10 ? zeros - 11 : zeros - 3, zeros > 10 ? 7 : 3);
    symbol += zeros > 2 ? zeros : 1;
  }
  for (let distance = 1; distance <= 4; distance++) writeLength(distance === 4 ? 1 : 0);
}

function writeLength(symbol: i32): void {
  if (symbol >= 1 && symbol <= 13) write(reversed(symbol - 1, 4), 4);
  else write(reversed(symbol ? symbol + 13 : 26, 5), 5);
}

function writeCode(code: i32): void {
  write(code & 0xffff, code >> 16);
}

function write(value: u32, length: i32): void {
  pendingBits |= u64(value) << pendingCount;
  for (pendingCount += length; pendingCount >= 8; pendingCount -= 8) {
    store<u8>(out++, u8(pendingBits));
    pendingBits >>= 8;
  }
}
