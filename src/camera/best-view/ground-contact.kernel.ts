// What touches the ground when a model is set down one way up. See camera/best-view/stance.ts.

import { atLeast, dot3, mad, mul, splat, sub } from "../../kernel/lanes/simd.kernel";
import { setVector, vectorAt } from "../../kernel/memory.kernel";
import { Bytes, Floats, Vector } from "../../kernel/types.kernel";

export const BEARINGS = 16;

/** A point's place is its offset from `origin`, which is on the ground, dotted with the three axes. */
@unmanaged
export class GroundFrame {
  origin: Vector;
  across: Vector;
  along: Vector;
  up: Vector;
  /** The cosine of each bearing, and then the sine of each. */
  bearings: Floats;
}

/** Raises `spans` to how far out the points below `height` lie on each bearing. Returns how many there are. */
export function spanBelow(ground: GroundFrame, points: Floats, count: i32, height: f32, spans: Floats): i32 {
  let found = 0;
  for (let n = 0; n < count; n++) {
    const point = sub(vectorAt(points, n), ground.origin);
    if (dot3(point, ground.up) > height) continue;
    found++;
    const x = splat(dot3(point, ground.across));
    const y = splat(dot3(point, ground.along));
    for (let k = 0; k < BEARINGS / 4; k++) {
      const span = mad(x, vectorAt(ground.bearings, k), mul(y, vectorAt(ground.bearings, BEARINGS / 4 + k)));
      setVector(spans, k, atLeast(span, vectorAt(spans, k)));
    }
  }
  return found;
}

/** Marks the cells of a square grid that have a point below `height`. It stops at `most`, and returns how many it marked. */
export function markBelow(
  ground: GroundFrame,
  points: Floats,
  count: i32,
  height: f32,
  cells: Bytes,
  side: i32,
  most: i32,
): i32 {
  let marked = 0;
  for (let n = 0; n < count && marked < most; n++) {
    const point = sub(vectorAt(points, n), ground.origin);
    if (dot3(point, ground.up) > height) continue;
    const column = min(max(i32(dot3(point, ground.across)), 1), side - 2);
    const cell = cells + usize(side * min(max(i32(dot3(point, ground.along)), 1), side - 2) + column);
    marked += 1 - load<u8>(cell);
    store<u8>(cell, 1);
  }
  return marked;
}
