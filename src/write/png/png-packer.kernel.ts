// Compresses a band of pixels into deflate blocks that a PNG's zlib stream can hold, whatever comes before or after.
//
// The first row takes PNG's "Sub" filter and the rest "Up". Then each pixel is four literals, or is part of a run
// that repeats the pixel before it; either is a token. That suits a rendered picture, and needs no search for matches.

import { View } from "../../camera/view/view.kernel";
import { BandRing } from "../../kernel/bands.kernel";
import { intAt, setInt } from "../../kernel/memory.kernel";
import { Bytes, Ints } from "../../kernel/types.kernel";
import { addToAdler } from "./adler.kernel";
import { BitWriter } from "./bit-writer.kernel";
import { buildCodes, END_OF_BLOCK, lengthBits, lengthSymbol, reversed, SYMBOLS } from "./huffman.kernel";

const FILTER_SUB = 1;
const FILTER_UP = 2;
const LONGEST_RUN = 64;
/** Where these are in a packer's tables, in bytes, after the codes: a count for each level of each channel, and for each
 * length of token a count and then its bits. */
const LEVEL_COUNTS = 4 * SYMBOLS;
const RUNS = 4 * 6 * SYMBOLS;
export const PACKING_INTS = 6 * SYMBOLS + LONGEST_RUN + 1;

/** One thread's packer. The view and the rings are needed only for bands. */
@unmanaged
export class Packer extends BitWriter {
  view: View;
  pixelRing: BandRing;
  packedRing: BandRing;
  tables: Ints;
  /** Room for a byte for each pixel. A token is its length in pixels, which is 1 for literals. */
  tokens: Bytes;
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
  memory.fill(codes, 0, 4 * PACKING_INTS);
  for (let row = rows - 1; row > 0; row--) subtractAbove(pixels + usize(row) * rowBytes, rowBytes);
  subtractLeft(pixels, rowBytes);
  let adler: u32 = 1;
  for (let row = 0, tokens = packer.tokens; row < rows; row++) {
    adler = addToAdler(adler, row ? FILTER_UP : FILTER_SUB, pixels + usize(row) * rowBytes, rowBytes);
    tokens = listTokens(pixels + usize(row) * rowBytes, columns, tokens, codes);
  }
  countSymbols(codes);
  count(codes, FILTER_SUB, 1);
  count(codes, FILTER_UP, rows - 1);
  count(codes, END_OF_BLOCK, 1);
  buildCodes(codes, codes + 4 * SYMBOLS);
  encodeRuns(codes);

  store<u32>(to, adler);
  packer.out = to + 4;
  packer.pendingBits = 0;
  packer.pendingCount = 0;
  writeHeader(packer, codes);
  for (let row = 0, tokens = packer.tokens; row < rows; row++) {
    packer.writeCode(intAt(codes, row ? FILTER_UP : FILTER_SUB));
    tokens = writeRow(packer, pixels + usize(row) * rowBytes, rowBytes, tokens, codes);
  }
  packer.writeCode(intAt(codes, END_OF_BLOCK));
  // An empty stored block ends on a byte boundary.
  packer.write(0, 3);
  packer.finishByte();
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

/**
 * Lists and counts a row's tokens, and returns the end of the list. Which pixels begin one is too erratic to branch on,
 * so that is found as bits. A run shorter than two is no cheaper than literals.
 */
function listTokens(row: usize, columns: i32, tokens: usize, tables: usize): usize {
  let end = tokens;
  let start = 0;
  let before: u64 = 0;
  let repeats = repeatBits(row, columns) & ~1;
  for (let first = 0; first <= columns; first += 64) {
    const after = repeatBits(row + (usize(first + 64) << 2), columns - first - 64);
    // A pixel goes on with a run if it and the one before it are both repeats. The row's end is one more beginning.
    let beginnings = ~(repeats & ((repeats << 1) | (before >> 63))) & ~u64(first === 0);
    if (columns - first < 64) beginnings &= (u64(2) << u64(columns - first)) - 1;
    for (; beginnings; beginnings &= beginnings - 1) {
      const next = first + i32(ctz(beginnings));
      for (; next - start > LONGEST_RUN; start += LONGEST_RUN) addToken(end++, tables, 0, LONGEST_RUN);
      addToken(end++, tables, load<u32>(row + (usize(start) << 2)), next - start);
      start = next;
    }
    before = repeats;
    repeats = after;
  }
  return end;
}

/** For each of up to 64 pixels, whether it repeats the one before it. */
function repeatBits(pixels: usize, count: i32): u64 {
  let bits: u64 = 0;
  let k = 0;
  for (const most = min(count, 64); k + 16 <= most; k += 16) {
    const at = pixels + (usize(k) << 2);
    const low = i16x8.narrow_i32x4_s(areRepeats(at), areRepeats(at + 16));
    const high = i16x8.narrow_i32x4_s(areRepeats(at + 32), areRepeats(at + 48));
    bits |= u64(i8x16.bitmask(i8x16.narrow_i16x8_s(low, high))) << u64(k);
  }
  for (; k < min(count, 64); k++) bits |= u64(intAt(pixels, k) === intAt(pixels - 4, k)) << u64(k);
  return bits;
}

/** @inline */
function areRepeats(at: usize): v128 {
  return i32x4.eq(v128.load(at), v128.load(at - 4));
}

/** @inline */
function addToken(to: usize, tables: usize, pixel: u32, length: i32): void {
  const isLiteral = i32(length === 1);
  store<u8>(to, length);
  count(tables + RUNS, length, 1);
  count(tables + LEVEL_COUNTS, pixel & 255, isLiteral);
  count(tables + LEVEL_COUNTS + 1024, (pixel >> 8) & 255, isLiteral);
  count(tables + LEVEL_COUNTS + 2048, (pixel >> 16) & 255, isLiteral);
  count(tables + LEVEL_COUNTS + 3072, pixel >> 24, isLiteral);
}

function countSymbols(tables: usize): void {
  for (let at = 0; at < 4 * 256; at++) count(tables, at & 255, intAt(tables + LEVEL_COUNTS, at));
  for (let run = 2; run <= LONGEST_RUN; run++) count(tables, lengthSymbol(4 * run), intAt(tables + RUNS, run));
}

/** Gives each length of run its bits, with their number in the top byte. The only distance, 4, has the one-bit code 0. */
function encodeRuns(tables: usize): void {
  for (let run = 2; run <= LONGEST_RUN; run++) {
    const code = intAt(tables, lengthSymbol(4 * run));
    const extraBits = lengthBits(4 * run);
    const bits = (code & 0xffff) | (((4 * run - 3) & ((1 << extraBits) - 1)) << (code >> 16));
    setInt(tables + RUNS, run, bits | (((code >> 16) + extraBits + 1) << 24));
  }
}

/** @inline */
function count(counts: usize, symbol: i32, times: i32): void {
  setInt(counts, symbol, intAt(counts, symbol) + times);
}

/** Returns the next row's tokens. */
function writeRow(packer: Packer, row: usize, bytes: usize, tokens: usize, codes: usize): usize {
  let to = packer.out;
  let bits = packer.pendingBits;
  let filled = packer.pendingCount;
  let token = tokens;
  for (let at = row, end = row + bytes; at < end; token++) {
    const pixels = usize(load<u8>(token));
    const r = codes + (usize(load<u8>(at)) << 2);
    const g = codes + (usize(load<u8>(at, 1)) << 2);
    const b = codes + (usize(load<u8>(at, 2)) << 2);
    const a = codes + (usize(load<u8>(at, 3)) << 2);
    const first = load<u16>(r, 2) + load<u16>(g, 2);
    const redAndGreen = u32(load<u16>(r)) | (u32(load<u16>(g)) << load<u16>(r, 2));
    const literals = u64(redAndGreen) | (u64(u32(load<u16>(b)) | (u32(load<u16>(a)) << load<u16>(b, 2))) << u64(first));
    const run = load<u32>(codes + (pixels << 2), RUNS);
    const word = select<u64>(literals, u64(run & 0xffffff), pixels === 1);
    const length = select<i32>(i32(first) + load<u16>(b, 2) + load<u16>(a, 2), run >> 24, pixels === 1);
    at += pixels << 2;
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
  return token;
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
