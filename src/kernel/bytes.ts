// The engine copies and fills shared memory a few bytes at a time, as atomics. Node's Buffer uses memmove and memset.

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

/** Both must be of one type. `at` counts elements. */
export function copyTo<T extends ArrayBufferView & { readonly BYTES_PER_ELEMENT: number }>(
  target: T,
  source: T,
  at = 0,
): void {
  bytesOf(source).copy(bytesOf(target), at * target.BYTES_PER_ELEMENT);
}

export function clear(array: ArrayBufferView): void {
  bytesOf(array).fill(0);
}
