// Typed arrays for the algorithms' own tables, counted so that their memory can be reported.

import { copyTo } from "./bytes.js";

type Numbers = Int32Array | Uint8Array | Float32Array | Float64Array;

let bytesMade = 0;

export function arrayBytesMade(): number {
  return bytesMade;
}

export function ints(length: number): Int32Array {
  bytesMade += 4 * length;
  return new Int32Array(length);
}

export function doubles(length: number): Float64Array {
  bytesMade += 8 * length;
  return new Float64Array(length);
}

/** The array itself if it is long enough, or else a longer copy. */
export function withRoom<T extends Numbers>(array: T, length: number): T {
  return length <= array.length ? array : enlarged(array, length);
}

function enlarged<T extends Numbers>(array: T, length: number, kept = array.length): T {
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  larger.set(array.subarray(0, kept));
  bytesMade += larger.byteLength - array.byteLength;
  return larger;
}

/** The indices from 0 to count − 1 by rising key, compared as floats. Equal keys keep their order. */
export function sortedByKey(count: number, keyOf: (index: number) => number): Int32Array {
  // A key and its index make one 64-bit number, which the engine sorts without calling back.
  const words = ints(2 * count);
  const floats = new Float32Array(words.buffer);
  for (let index = 0; index < count; index++) {
    floats[2 * index + 1] = keyOf(index);
    if (words[2 * index + 1] < 0) words[2 * index + 1] ^= 0x7fffffff;
    words[2 * index] = index;
  }
  new BigInt64Array(words.buffer).sort();
  for (let at = 0; at < count; at++) words[at] = words[2 * at];
  return words.subarray(0, count);
}

/** A typed array that grows and shrinks at its end. */
export class Growable<T extends Numbers> {
  items: T;
  length = 0;

  constructor(Type: new (length: number) => T, room = 64) {
    this.items = new Type(room);
    bytesMade += this.items.byteLength;
  }

  push(value: number): void {
    if (this.length >= this.items.length) this.reserve(this.length + 1, 0);
    this.items[this.length++] = value;
  }

  pop(): number {
    return this.items[--this.length];
  }

  /** `batchesLeft` is a guess at how many more such batches will come. Room that is never written costs nothing. */
  append(values: ArrayLike<number>, batchesLeft = 0): void {
    this.reserve(this.length + values.length, Math.min(values.length * batchesLeft, 1 << 26));
    if (values.constructor === this.items.constructor) copyTo(this.items, values as T, this.length);
    else this.items.set(values, this.length);
    this.length += values.length;
  }

  padTo(length: number, value: number): void {
    this.reserve(length, 0);
    this.items.fill(value, this.length, length);
    this.length = length;
  }

  finish(): T {
    return this.items.subarray(0, this.length) as T;
  }

  private reserve(needed: number, extra: number): void {
    // Growing as soon as the guess says so moves the array while there is still little in it.
    if (needed + extra > this.items.length)
      this.items = enlarged(this.items, Math.ceil(needed + 1.5 * extra), this.length);
  }
}

export class IntList extends Growable<Int32Array> {
  constructor(room?: number) {
    super(Int32Array, room);
  }
}

/** Replaces each count by the sum of those before it, and returns the sum of them all. */
export function countsToStarts(counts: Int32Array): number {
  let total = 0;
  for (let at = 0; at < counts.length; at++) {
    const count = counts[at];
    counts[at] = total;
    total += count;
  }
  return total;
}
