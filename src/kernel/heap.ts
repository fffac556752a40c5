// A stack allocator over the kernel's shared memory. The latest scene's geometry sits at the bottom, and each frame
// works in a scope above it, so rendering again uses the same pages. Arrays are not cleared.

import { clear, copyTo } from "../util/bytes.js";
import { InputError } from "../util/errors.js";
import { kernel, PAGE } from "./kernel.js";

interface ArrayType<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
}

/** Address 0 means "no array". */
const BOTTOM = 1024;
/** Arrays start on a cache line, and have room after them for a 16-byte access that begins inside. */
const ALIGNMENT = 64;
const SLACK = 16;

let top = BOTTOM;
let peak = BOTTOM;

export function allocate<T>(Type: ArrayType<T>, length: number): T {
  const { memory, capacity } = kernel();
  const end = top + Math.ceil((length * Type.BYTES_PER_ELEMENT + SLACK) / ALIGNMENT) * ALIGNMENT;
  if (end > capacity) throw outOfMemory(capacity);
  const size = memory.buffer.byteLength;
  // Growing in large steps is free, since a page costs nothing until it is touched.
  if (end > size) memory.grow(Math.ceil((Math.min(capacity, end + 1024 * PAGE) - size) / PAGE));
  const array = new Type(memory.buffer, top, length);
  top = end;
  peak = Math.max(peak, top);
  return array;
}

function outOfMemory(capacity: number): InputError {
  return new InputError(
    capacity > 4e9
      ? "this job needs more than the renderer's 4 GB of working memory"
      : `this job needs more than the ${capacity >>> 20} MB of working memory that the cap on address space leaves`,
  );
}

export function allocateZeros<T extends ArrayBufferView>(Type: ArrayType<T>, length: number): T {
  const array = allocate(Type, length);
  clear(array);
  return array;
}

export function copyIn<T extends Int32Array | Uint8Array | Float32Array | Float64Array>(
  Type: ArrayType<T>,
  values: ArrayLike<number>,
): T {
  const array = allocate(Type, values.length);
  if (values instanceof Type && values.length > 256) copyTo(array, values);
  else array.set(values);
  return array;
}

/** Copies numbers in as floats, each four times, as the kernel's vectors want them. */
export function inFourLanes(values: readonly number[]): Float32Array {
  const lanes = allocate(Float32Array, 4 * values.length);
  for (let at = 0; at < lanes.length; at++) lanes[at] = values[at >> 2];
  return lanes;
}

/** Frees what `work` allocates when it returns. It must not be asynchronous. */
export function scoped<T>(work: () => T): T {
  const mark = top;
  try {
    return work();
  } finally {
    top = mark;
  }
}

/** Gives back all but the first bytes of the latest array. */
export function shrinkLatest({ byteOffset }: ArrayBufferView, bytes: number): void {
  peak -= top - byteOffset - bytes;
  top = byteOffset;
  allocate(Uint8Array, bytes);
}

/** The most that the heap has held since the last call. */
export function heapPeak(): number {
  const highest = peak;
  peak = top;
  return highest;
}

/** Frees everything. No scope may be open. */
export function clearHeap(): void {
  top = BOTTOM;
}
