// Huffman codes for deflate (RFC 1951).

import { intAt, setInt } from "../../kernel/memory.kernel";

const LONGEST_CODE = 15;
const LONGEST_MATCH = 258;
export const END_OF_BLOCK = 256;
/** The most symbols in an alphabet, rounded up. */
export const SYMBOLS = 288;

/** How many bits follow the symbol for a match's length. @inline */
export function lengthBits(length: i32): i32 {
  return length === LONGEST_MATCH ? 0 : max(0, 29 - clz(length - 3));
}

/** @inline */
export function lengthSymbol(length: i32): i32 {
  const bits = lengthBits(length);
  return END_OF_BLOCK + 1 + (length === LONGEST_MATCH ? 28 : 4 * bits + ((length - 3) >> bits));
}

/**
 * Turns each symbol's count in `table` into its code, reversed as deflate sends it, with the length in the top 16 bits.
 * At least two symbols must occur. `scratch` has room for 5·SYMBOLS integers.
 */
export function buildCodes(table: usize, scratch: usize): void {
  const order = scratch;
  const weights = scratch + 4 * SYMBOLS;
  const depths = weights + 8 * SYMBOLS;
  const leaves = sortByCount(table, order);
  // Raising the rarest counts flattens the tree until it is shallow enough.
  for (let least = 1; ; least *= 4) {
    for (let k = 0; k < leaves; k++) setInt(weights, k, max(least, intAt(table, intAt(order, k))));
    if (findDepths(weights, depths, leaves) <= LONGEST_CODE) break;
  }
  for (let k = 0; k < leaves; k++) setInt(table, intAt(order, k), intAt(depths, k) << 16);
  assignCodes(table, scratch);
}

/** Gives each symbol that has a length << 16 its canonical code, reversed. */
function assignCodes(table: usize, nextCodes: usize): void {
  memory.fill(nextCodes, 0, 4 * (LONGEST_CODE + 1));
  for (let symbol = 0; symbol < SYMBOLS; symbol++) {
    const length = intAt(table, symbol) >> 16;
    if (length) setInt(nextCodes, length, intAt(nextCodes, length) + 1);
  }
  for (let length = 1, code = 0; length <= LONGEST_CODE; length++) {
    const count = intAt(nextCodes, length);
    setInt(nextCodes, length, code);
    code = (code + count) << 1;
  }
  for (let symbol = 0; symbol < SYMBOLS; symbol++) {
    const length = intAt(table, symbol) >> 16;
    if (length === 0) continue;
    const code = intAt(nextCodes, length);
    setInt(nextCodes, length, code + 1);
    setInt(table, symbol, (length << 16) | reversed(code, length));
  }
}

/** A code of up to 16 bits. */
export function reversed(code: i32, length: i32): i32 {
  let bits = ((code & 0x5555) << 1) | ((code >> 1) & 0x5555);
  bits = ((bits & 0x3333) << 2) | ((bits >> 2) & 0x3333);
  bits = ((bits & 0x0f0f) << 4) | ((bits >> 4) & 0x0f0f);
  return (((bits & 0xff) << 8) | (bits >> 8)) >> (16 - length);
}

/** Lists the symbols that occur, rarest first and then in their order, and returns how many there are. */
function sortByCount(counts: usize, order: usize): i32 {
  let size = 0;
  for (let k = 0; k < SYMBOLS; k++) {
    // Small differences are the common ones, so from 128 outwards an insertion sort has little to move.
    const byte = k - (SYMBOLS - 256);
    const symbol = byte < 0 ? 256 + k : 128 + ((byte >> 1) ^ -(byte & 1));
    const count = intAt(counts, symbol);
    if (count === 0) continue;
    let at = size++;
    for (; at > 0 && intAt(counts, intAt(order, at - 1)) + i32(intAt(order, at - 1) > symbol) > count; at--)
      setInt(order, at, intAt(order, at - 1));
    setInt(order, at, symbol);
  }
  return size;
}

/** Joins the two lightest nodes again and again. Both leaves and joins are in order of weight. Returns the height. */
function findDepths(weights: usize, depths: usize, leaves: i32): i32 {
  const root = 2 * leaves - 2;
  for (let node = leaves, leaf = 0, join = leaves; node <= root; node++) {
    let weight = 0;
    for (let k = 0; k < 2; k++) {
      const child = leaf < leaves && (join === node || intAt(weights, leaf) <= intAt(weights, join)) ? leaf++ : join++;
      weight += intAt(weights, child);
      setInt(depths, child, node);
    }
    setInt(weights, node, weight);
  }
  // So far `depths` holds parents, and a parent comes after its children.
  let height = 0;
  setInt(depths, root, 0);
  for (let node = root - 1; node >= 0; node--) {
    setInt(depths, node, intAt(depths, intAt(depths, node)) + 1);
    height = max(height, intAt(depths, node));
  }
  return height;
}
