// Typed arrays for the algorithms' own tables, counted so that their memory can be reported.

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

function enlarged<T extends Numbers>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  larger.set(array);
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

/** A list of whole numbers that grows and shrinks at its end. */
export class IntList {
  items: Int32Array = ints(64);
  length = 0;

  push(value: number): void {
    this.items = withRoom(this.items, this.length + 1);
    this.items[this.length++] = value;
  }

  pop(): number {
    return this.items[--this.length];
  }
}
