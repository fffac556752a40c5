// A stable merge sort of keys that each carry a value.

import { doubleAt, recordAt, setVector, vectorAt } from "../../kernel/memory.kernel";
import { Doubles } from "../../kernel/types.kernel";

@unmanaged
export class Keyed {
  key: f64;
  value: f64;

  @inline set(key: f64, value: f64): void {
    this.key = key;
    this.value = value;
  }
}

/** `spare` has room for half of them. */
export function sortKeyed(items: Keyed, count: i32, spare: Keyed): void {
  if (count < 2) return;
  const half = count >> 1;
  sortKeyed(items, half, spare);
  sortKeyed(recordAt(items, half), count - half, spare);
  if (recordAt(items, half).key < recordAt(items, half - 1).key)
    merge(changetype<usize>(items), half, count, changetype<usize>(spare));
}

/**
 * Sorts by several doubles in a row, of which the first matters most. An item's value is where its row begins in `rows`.
 */
export function sortByRows(items: Keyed, count: i32, spare: Keyed, rows: Doubles, keyCount: i32): void {
  for (let at = 0; at < count; at++) recordAt(items, at).key = doubleAt(rows, i32(recordAt(items, at).value));
  sortKeyed(items, count, spare);
  for (let first = 0, end = 1; first < count && keyCount > 1; first = end++) {
    while (end < count && recordAt(items, end).key === recordAt(items, first).key) end++;
    if (end - first > 1) sortByRows(recordAt(items, first), end - first, spare, rows + 8, keyCount - 1);
  }
}

function merge(items: usize, half: i32, count: i32, spare: usize): void {
  for (let at = 0; at < half; at++) setVector(spare, at, vectorAt(items, at));
  let left = spare;
  let right = items + (usize(half) << 4);
  let to = items;
  const leftEnd = spare + (usize(half) << 4);
  // The choice is made by arithmetic, since a branch could not be predicted.
  for (const rightEnd = items + (usize(count) << 4); left < leftEnd && right < rightEnd; to += 16) {
    const takesRight = usize(load<f64>(right) < load<f64>(left));
    v128.store(to, v128.load(left + (right - left) * takesRight));
    right += takesRight << 4;
    left += (takesRight ^ 1) << 4;
  }
  for (; left < leftEnd; left += 16, to += 16) v128.store(to, v128.load(left));
}
