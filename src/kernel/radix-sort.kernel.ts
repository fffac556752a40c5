// Sorts of 64-bit numbers, each a key in its high word and an index in its low one.

import { intAt, setInt } from "./memory.kernel";
import { Ints } from "./types.kernel";

export const SORT_RADIX = 2048;

/** @inline */
export function keyedAt(array: usize, index: i32): u64 {
  return load<u64>(array + (usize(index) << 3));
}

/** @inline */
export function setKeyed(array: usize, index: i32, value: u64): void {
  store<u64>(array + (usize(index) << 3), value);
}

/** As an unsigned number in the order of the floats. @inline */
export function keyOfFloat(value: f32, index: i32): u64 {
  const bits = reinterpret<i32>(value);
  return (u64(u32(bits ^ ((bits >> 31) | i32.MIN_VALUE))) << 32) | u64(index);
}

/** A radix sort into `sorted`, which spoils `keyed`. Equal keys keep their order. */
export function sortByHighWord(keyed: Ints, sorted: Ints, count: i32, starts: Ints): void {
  sortByDigit(keyed, sorted, count, starts, 32);
  sortByDigit(sorted, keyed, count, starts, 43);
  sortByDigit(keyed, sorted, count, starts, 54);
}

function sortByDigit(from: usize, to: usize, count: i32, starts: usize, shift: u64): void {
  memory.fill(starts, 0, 4 * SORT_RADIX);
  for (let at = 0; at < count; at++) {
    const digit = i32(keyedAt(from, at) >> shift) & (SORT_RADIX - 1);
    setInt(starts, digit, intAt(starts, digit) + 1);
  }
  for (let digit = 0, total = 0; digit < SORT_RADIX; digit++) {
    const size = intAt(starts, digit);
    setInt(starts, digit, total);
    total += size;
  }
  for (let at = 0; at < count; at++) {
    const digit = i32(keyedAt(from, at) >> shift) & (SORT_RADIX - 1);
    setKeyed(to, intAt(starts, digit), keyedAt(from, at));
    setInt(starts, digit, intAt(starts, digit) + 1);
  }
}

/** Shell's sort by both words, in place, for lists that are mostly short. */
export function sortKeyed(keyed: usize, count: i32): void {
  let gap = 1;
  while (gap < count / 3) gap = 3 * gap + 1;
  for (; gap > 0; gap /= 3) {
    for (let next = gap; next < count; next++) {
      const value = keyedAt(keyed, next);
      let at = next;
      for (; at >= gap && keyedAt(keyed, at - gap) > value; at -= gap) setKeyed(keyed, at, keyedAt(keyed, at - gap));
      setKeyed(keyed, at, value);
    }
  }
}
