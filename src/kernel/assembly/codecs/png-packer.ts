// Compresses a band of pixels into deflate blocks that a PNG's zlib stream can hold, whatever comes before or after.
//
// The first row takes PNG's "Sub" filter and the rest "Up". Then each pixel is four literals, or is part of a run
// that repeats the pixel before it. That suits a rendered picture, and needs no search for matches.

import { BandRing } from "../core/bands";
import { intAt, setInt } from "../core/memory";
import { Bytes, Ints } from "../core/types";
import { View } from "../raster/view";
import { addToAdler } from "./adler";
import { buildCodes, reversed, SYMBOLS } from "./huffman";

const FILTER_SUB = 1;
const FILTER_UP = 2;
const END_OF_BLOCK = 256;
const LONGEST_RUN = 64;
export const PACKING_INTS = 6 * SYMBOLS;

/** One thread's packer. The view and the rings are needed only for bands. */
@unmanaged
export class Packer {
  view: View;
  pixelRing: BandRing;
  packedRing: BandRing;
  tables: Ints;
  out: usize;
  pendingBits: u64;
  pendingCount: i32;

  write(value: u32, length: i32): void {
    this.pendingBits |= u64(value) << this.pendingCount;
    for (this.pendingCount += length; this.pendingCount >= 8; this.pendingCount -= 8) {
      store<u8>(this.out++, u8(this.pendingBits));
      this.pendingBits >>= 8;
    }
  }

  writeCode(code: i32): void {
    this.write(code & 0xffff, code >> 16);
  }
}

/** Packs the band that was just shaded, unless nothing showed in it. Returns the number of bytes. */
export function packBand(packer: Packer, band: i32, showed: i32): i32 {
  const view = packer.view;
  return showed
    ? packRows(packer, packer.pixelRing.at(band), view.width, view.rows(band), packer.packedRing.at(band))
    : 0;
}

/** Writes the Adler-32 of the filtered rows, then their blocks, and returns the bytes written. Filters in place. */
export function packRows(packer: Packer, pixels: Bytes, columns: i32, rows: i32, to: Bytes): i32 {
  const rowBytes = usize(columns) << 2;
  const codes = packer.tables;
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
  packer.out = to + 4;
  packer.pendingBits = 0;
  packer.pendingCount = 0;
  writeHeader(packer, codes);
  for (let row = 0; row < rows; row++) {
    packer.writeCode(intAt(codes, row ? FILTER_UP : FILTER_SUB));
    writeRow(packer, pixels + usize(row) * rowBytes, rowBytes, codes);
  }
  packer.writeCode(intAt(codes, END_OF_BLOCK));
  // An empty stored block ends on a byte boundary.
  packer.write(0, 3);
  packer.write(0, -packer.pendingCount & 7);
  packer.write(0xffff0000, 32);
  return i32(packer.out - to);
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

function writeRow(packer: Packer, row: usize, bytes: usize, codes: usize): void {
  let to = packer.out;
  let bits = packer.pendingBits;
  let filled = packer.pendingCount;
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
  packer.out = to;
  packer.pendingBits = bits;
  packer.pendingCount = filled;
}

/** A dynamic block's header. Code lengths 1 to 13 take four bits each; 0, 14, 15 and both runs of zeros take five. */
function writeHeader(packer: Packer, codes: usize): void {
  packer.write(0b100, 3);
  packer.write(286 - 257, 5);
  packer.write(4 - 1, 5);
  packer.write(19 - 4, 4);
  // In deflate's order: 16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15.
  for (let k = 0; k < 19; k++) packer.write(k < 4 || k === 16 || k === 18 ? 5 : 4, 3);
  for (let symbol = 0; symbol < 286; ) {
    let zeros = 0;
    while (zeros < 138 && symbol + zeros < 286 && !intAt(codes, symbol + zeros)) zeros++;
    writeLength(packer, zeros > 10 ? 18 : zeros > 2 ? 17 : intAt(codes, symbol) >> 16);
    if (zeros > 2) packer.write(zeros > 10 ? zeros - 11 : zeros - 3, zeros > 10 ? 7 : 3);
    symbol += zeros > 2 ? zeros : 1;
  }
  for (let distance = 1; distance <= 4; distance++) writeLength(packer, distance === 4 ? 1 : 0);
}

function writeLength(packer: Packer, symbol: i32): void {
  if (symbol >= 1 && symbol <= 13) packer.write(reversed(symbol - 1, 4), 4);
  else packer.write(reversed(symbol ? symbol + 13 : 26, 5), 5);
}
