/** A segment is x0, y0, x1, y1, its kind and its sagitta. */
export const SEGMENT_DOUBLES = 6;

/** A straight stroke, in pixels from the picture's centre. */
@unmanaged
export class Segment {
  x0: f64;
  y0: f64;
  x1: f64;
  y1: f64;
  /** With layers it has a fraction, which src/lines/layers.ts explains. */
  lineKind: f64;
  /** How far to one side the curve may be of which it is a facet. It is negative for a rim, which is a real edge. */
  sagitta: f64;

  /** Its LineKind. */
  @inline kind(): i32 {
    return i32(this.lineKind);
  }
}

/** @inline */
export function segmentAt(array: usize, index: i32): Segment {
  return changetype<Segment>(array + usize(index) * 8 * SEGMENT_DOUBLES);
}

/** Segment s has the ends 2·s and 2·s + 1. @inline */
export function endAt(array: usize, end: i32): v128 {
  return v128.load(changetype<usize>(segmentAt(array, end >> 1)) + 16 * (end & 1));
}
