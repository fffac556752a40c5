// Inflate (RFC 1951), into a buffer of known size. It takes only streams that zlib takes too, and says no more about any
// other than that it is damaged.

import { intAt, setInt } from "../../kernel/memory.kernel";
import { Bytes, Ints } from "../../kernel/types.kernel";
import { headerSymbolAt, reversed } from "./huffman.kernel";

/** How far past their ends the input may be read and the output written. */
export const INFLATE_SLACK = 320;
/** How far back a match can reach. */
export const WINDOW_BYTES = 32768;

const TABLE_BITS = 11;
const LONGEST = 15;
// A code's tables: one indexed by its next bits, each length's count, and the entries in canonical order.
const COUNTS = 1 << TABLE_BITS;
const SORTED = COUNTS + LONGEST + 1;
const CODE_INTS = SORTED + 288;
export const INFLATE_INTS = 2 * CODE_INTS + 320;

// An entry is its code's length, the number of extra bits << 8, these flags, and a value << 16. Zero is a longer code.
const LITERAL = 0x2000;
const END_OF_BLOCK = 0x4000;
const INVALID = 0x8000;

enum Alphabet {
  lengths,
  literals,
  distances,
}

export enum Progress {
  going,
  done,
  damaged,
}

@unmanaged
export class Inflater {
  input: Bytes;
  inputEnd: Bytes;
  start: Bytes;
  end: Bytes;
  tables: Ints;
  out: usize;
  bits: u64;
  bitCount: i32;
  isInBlock: bool;
  isLastBlock: bool;

  /** Reads up to 16 bits. Past the end of the input they are the slack's, which `inflateSome` looks out for. */
  take(count: i32): i32 {
    this.refill();
    const value = i32(this.bits) & ((1 << count) - 1);
    this.bits >>= count;
    this.bitCount -= count;
    return value;
  }

  @inline refill(): void {
    this.bits |= load<u64>(min(this.input, this.inputEnd)) << this.bitCount;
    this.input += (63 - this.bitCount) >> 3;
    this.bitCount |= 56;
  }

  /** Drops the rest of a byte, and gives back the whole ones. */
  align(): void {
    this.input -= this.bitCount >> 3;
    this.bits = 0;
    this.bitCount = 0;
  }
}

/** Goes on for a block or some tens of kilobytes. When it is done, `input` is at the byte after the stream. */
export function inflateSome(z: Inflater): Progress {
  if (!z.isInBlock && !beginBlock(z)) return Progress.damaged;
  if (z.isInBlock && !decodeSymbols(z)) return Progress.damaged;
  if (z.out > z.end || z.input - (z.bitCount >> 3) > z.inputEnd) return Progress.damaged;
  if (z.isInBlock || !z.isLastBlock) return Progress.going;
  z.align();
  return z.out === z.end ? Progress.done : Progress.damaged;
}

function beginBlock(z: Inflater): bool {
  z.isLastBlock = z.take(1) === 1;
  const kind = z.take(2);
  if (kind === 0) return copyStored(z);
  const lengths = z.tables + 8 * CODE_INTS;
  let literals = 288;
  let distances = 32;
  if (kind === 1) {
    for (let k = 0; k < 320; k++) setInt(lengths, k, k < 144 ? 8 : k < 256 ? 9 : k < 280 ? 7 : k < 288 ? 8 : 5);
  } else {
    literals = 257 + z.take(5);
    distances = 1 + z.take(5);
    if (kind === 3 || literals > 286 || distances > 30 || !readLengths(z, lengths, literals + distances)) return false;
  }
  z.isInBlock = true;
  return (
    intAt(lengths, 256) > 0 &&
    buildTable(z.tables, lengths, literals, Alphabet.literals) &&
    buildTable(z.tables + 4 * CODE_INTS, lengths + 4 * literals, distances, Alphabet.distances)
  );
}

function copyStored(z: Inflater): bool {
  z.align();
  if (z.input + 4 > z.inputEnd) return false;
  const length = usize(load<u16>(z.input));
  if ((length ^ load<u16>(z.input, 2)) !== 0xffff || length > z.inputEnd - z.input - 4 || length > z.end - z.out)
    return false;
  for (let k: usize = 0; k < length; k += 16) v128.store(z.out + k, v128.load(z.input + k, 4));
  z.input += 4 + length;
  z.out += length;
  return true;
}

/** The code lengths of a dynamic block, which have a code of their own. */
function readLengths(z: Inflater, lengths: usize, count: i32): bool {
  const given = 4 + z.take(4);
  for (let k = 0; k < 19; k++) setInt(lengths, headerSymbolAt(k), k < given ? z.take(3) : 0);
  if (!buildTable(z.tables, lengths, 19, Alphabet.lengths)) return false;
  for (let at = 0; at < count; ) {
    z.refill();
    const entry = intAt(z.tables, i32(z.bits) & (COUNTS - 1));
    const symbol = entry >>> 16;
    z.take(entry & 255);
    const times = symbol < 16 ? 1 : symbol === 16 ? 3 + z.take(2) : symbol === 17 ? 3 + z.take(3) : 11 + z.take(7);
    if (at + times > count || (symbol === 16 && at === 0)) return false;
    const length = symbol < 16 ? symbol : symbol === 16 ? intAt(lengths, at - 1) : 0;
    for (const end = at + times; at < end; at++) setInt(lengths, at, length);
  }
  return true;
}

/** A code must use all its room, except that a block may have one distance or none. */
function buildTable(table: usize, lengths: usize, count: i32, alphabet: Alphabet): bool {
  for (let k = 0; k < SORTED; k += 4) v128.store(table + (usize(k) << 2), i32x4.splat(0));
  let room = 1 << LONGEST;
  for (let symbol = 0; symbol < count; symbol++) {
    const length = intAt(lengths, symbol);
    if (length > 0) room -= 1 << (LONGEST - length);
    setInt(table, COUNTS + length, intAt(table, COUNTS + length) + 1);
  }
  const used = count - intAt(table, COUNTS);
  if (room !== 0 && !(alphabet === Alphabet.distances && used <= 1 && used === intAt(table, COUNTS + 1))) return false;
  for (let length = 1, code = 0, rank = 0; length <= LONGEST; length++, code <<= 1) {
    for (let symbol = 0, end = rank + intAt(table, COUNTS + length); rank < end; symbol++) {
      if (intAt(lengths, symbol) !== length) continue;
      const entry = entryOf(symbol, alphabet) | length;
      setInt(table, SORTED + rank++, entry);
      for (let at = length <= TABLE_BITS ? reversed(code, length) : COUNTS; at < COUNTS; at += 1 << length)
        setInt(table, at, entry);
      code++;
    }
  }
  return true;
}

function entryOf(symbol: i32, alphabet: Alphabet): i32 {
  if (alphabet === Alphabet.lengths) return symbol << 16;
  if (alphabet === Alphabet.distances) {
    const extra = max(0, (symbol >> 1) - 1);
    return symbol > 29 ? INVALID : ((1 + (symbol < 2 ? symbol : (2 + (symbol & 1)) << extra)) << 16) | (extra << 8);
  }
  if (symbol <= 256) return symbol < 256 ? (symbol << 16) | LITERAL : END_OF_BLOCK;
  if (symbol >= 285) return symbol === 285 ? 258 << 16 : INVALID;
  const step = symbol - 257;
  const extra = max(0, (step >> 2) - 1);
  return ((3 + (step < 4 ? step : (4 + (step & 3)) << extra)) << 16) | (extra << 8);
}

/** A code that is longer than the table, found a bit at a time. */
function longEntry(table: usize, bits: i32): i32 {
  for (let length = 1, code = 0, rank = 0; length <= LONGEST; length++) {
    const count = intAt(table, COUNTS + length);
    code = (code << 1) | ((bits >> (length - 1)) & 1);
    if (code < count) return intAt(table, SORTED + rank + code);
    code -= count;
    rank += count;
  }
  return INVALID;
}

/** A turn of the loop takes at most 48 bits for a match, or 44 for four literals, of the 56 that a refill leaves. */
function decodeSymbols(z: Inflater): bool {
  const literals = z.tables;
  const distances = literals + 4 * CODE_INTS;
  const start = z.start;
  const inputEnd = z.inputEnd + 8;
  const pause = min(z.end, z.out + 65536);
  let input = z.input;
  let out = z.out;
  let bits = z.bits;
  let bitCount = z.bitCount;
  let flags = 0;
  while (out <= pause && input <= inputEnd) {
    bits |= load<u64>(input) << bitCount;
    input += (63 - bitCount) >> 3;
    bitCount |= 56;
    let entry = intAt(literals, i32(bits) & (COUNTS - 1));
    if (entry & LITERAL) {
      for (let k = 0; k < 4 && entry & LITERAL; k++) {
        store<u8>(out++, entry >> 16);
        bits >>= entry;
        bitCount -= entry & 255;
        entry = intAt(literals, i32(bits) & (COUNTS - 1));
      }
      continue;
    }
    if (!entry) entry = longEntry(literals, i32(bits));
    bits >>= entry;
    bitCount -= entry & 255;
    if (entry & LITERAL) {
      store<u8>(out++, entry >> 16);
      continue;
    }
    flags = entry & (END_OF_BLOCK | INVALID);
    if (flags) break;
    let extra = (entry >> 8) & 31;
    const length = usize((entry >>> 16) + (i32(bits) & ((1 << extra) - 1)));
    bits >>= extra;
    bitCount -= extra;
    entry = intAt(distances, i32(bits) & (COUNTS - 1));
    if (!entry) entry = longEntry(distances, i32(bits));
    bits >>= entry;
    extra = (entry >> 8) & 31;
    const distance = usize((entry >>> 16) + (i32(bits) & ((1 << extra) - 1)));
    bits >>= extra;
    bitCount -= (entry & 255) + extra;
    if (entry & INVALID || distance > out - start) return false;
    copyMatch(out, distance, length);
    out += length;
  }
  z.input = input;
  z.out = out;
  z.bits = bits;
  z.bitCount = bitCount;
  z.isInBlock = flags === 0;
  return flags !== INVALID && input <= inputEnd;
}

/** It may write 15 bytes too many. @inline */
function copyMatch(to: usize, distance: usize, length: usize): void {
  const end = to + length;
  let at = to;
  if (distance >= 16) {
    do {
      v128.store(at, v128.load(at - distance));
      at += 16;
    } while (at < end);
    return;
  }
  // The match repeats its first `distance` bytes, so one vector of them serves, a whole number of periods apart.
  let order = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const period = i8x16.splat(i8(distance));
  for (let shift = 3; shift >= 0; shift--) order = i8x16.min_u(order, i8x16.sub(order, i16x8.shl(period, shift)));
  const pattern = v128.swizzle(v128.load(to - distance), order);
  const step: usize = distance === 3 ? 15 : distance > 8 ? distance : distance << (clz(distance - 1) - 28);
  do {
    v128.store(at, pattern);
    at += step;
  } while (at < end);
}
