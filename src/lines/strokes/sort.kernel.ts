// A stable merge sort of keys that each carry a value.

import { recordAt, setVector, vectorAt } from "../../kernel/memory.kernel";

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
