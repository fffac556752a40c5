/** A segment is x0, y0, x1, y1 and its kind. */
export const SEGMENT_DOUBLES = 5;

/** A straight stroke, in pixels from the picture's centre. */
@unmanaged
export class Segment {
  x0: f64;
  y0: f64;
  x1: f64;
  y1: f64;
  /** With layers it has a fraction, which src/lines/layers.ts explains. */
  lineKind: f64;
}

/** @inline */
export function segmentAt(array: usize, index: i32): Segment {
  return changetype<Segment>(array + usize(index) * 8 * SEGMENT_DOUBLES);
}
