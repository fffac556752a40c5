// Array access by element index.

/** @inline */
export function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + (usize(index) << 2));
}

/** @inline */
export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + (usize(index) << 2), value);
}

/** The address of a 16-byte element. @inline */
export function slot(array: usize, index: i32): usize {
  return array + (usize(index) << 4);
}

/** @inline */
export function vectorAt(array: usize, index: i32): v128 {
  return v128.load(slot(array, index));
}

/** @inline */
export function setVector(array: usize, index: i32, value: v128): void {
  v128.store(slot(array, index), value);
}

/**
 * Brings the three elements that a triangle's row names into the cache. WebAssembly has no prefetch, but in a loop that
 * does little else the trips to memory overlap, and in a long one they do not. @inline
 */
export function fetchCorners(array: usize, elementBytes: usize, row: usize): void {
  load<u8>(array + elementBytes * load<usize>(row));
  load<u8>(array + elementBytes * load<usize>(row, 4));
  load<u8>(array + elementBytes * load<usize>(row, 8));
}

@unmanaged
export class Point {
  x: f64;
  y: f64;
  z: f64;
}

/** @inline */
export function pointAt(array: usize, index: i32): Point {
  return changetype<Point>(array + usize(index) * 24);
}
