// Slanted strips on the screen, around the children of a crowded node and the occluders in its leaves. A long thin face
// fills little of its box, and much of its strip.

import { intAt, Point, recordAt, withFloatLane } from "../../kernel/memory.kernel";
import { Bytes } from "../../kernel/types.kernel";
import { OccluderSet } from "./occluders.kernel";

/** Of the greatest coordinate: several times what floats can lose. */
export const STRIP_MARGIN: f64 = 2e-6;

/** Each vector has a lane for each of four strips. A strip is where x·acrossX + y·acrossY is from `low` to `high`. */
@unmanaged
export class Strips {
  acrossX: v128;
  acrossY: v128;
  low: v128;
  high: v128;

  @inline across(point: Point): v128 {
    const x = f32x4.mul(this.acrossX, f32x4.splat(f32(point.x)));
    return f32x4.add(x, f32x4.mul(this.acrossY, f32x4.splat(f32(point.y))));
  }

  /** A bit for each strip that a triangle on the screen meets. */
  @inline metBy(a: Point, b: Point, c: Point): i32 {
    const p = this.across(a);
    const q = this.across(b);
    const r = this.across(c);
    const least = f32x4.pmin(f32x4.pmin(p, q), r);
    return i32x4.bitmask(v128.and(f32x4.le(least, this.high), f32x4.ge(f32x4.pmax(f32x4.pmax(p, q), r), this.low)));
  }
}

/** A bit for each place in a leaf's range whose strip a triangle on the screen meets. @inline */
export function placesMetBy(strips: Strips, from: i32, to: i32, a: Point, b: Point, c: Point): i32 {
  let places = 0;
  for (let four = (to - 1) >> 2; four >= from >> 2; four--)
    places = (places << 4) | recordAt(strips, four).metBy(a, b, c);
  return places >> (from & 3);
}

/** Fits one strip to the occluders in a range of the list. @inline */
export function fitStrip(strips: Strips, lane: i32, set: OccluderSet, from: i32, to: i32): void {
  fitStripToSides(strips, lane, set, from, to, 0);
}

/**
 * `chosen` has a byte for each triangle, with a bit for each side that the strip must hold. With none it holds them all.
 * It runs along the longest chosen side of an occluder near the middle.
 */
export function fitStripToSides(strips: Strips, lane: i32, set: OccluderSet, from: i32, to: i32, chosen: Bytes): void {
  let x: f64 = 0;
  let y: f64 = 0;
  for (let count = to - from, step = 0; step < count && x === 0 && y === 0; step++) {
    const model = intAt(set.list, from + ((step + (count >> 1)) % count));
    for (let sides = sidesOf(set, model, chosen); sides; sides &= sides - 1) {
      const a = set.onScreen(model, ctz(sides));
      const b = set.onScreen(model, (ctz(sides) + 1) % 3);
      if (abs(a.y - b.y) + abs(b.x - a.x) <= abs(x) + abs(y)) continue;
      x = a.y - b.y;
      y = b.x - a.x;
    }
  }
  let low = Infinity;
  let high = -Infinity;
  for (let at = from; at < to; at++) {
    const occluder = intAt(set.list, at);
    const sides = sidesOf(set, occluder, chosen);
    for (let corners = (sides | (sides << 1) | (sides >> 2)) & 7; corners; corners &= corners - 1) {
      const corner = set.onScreen(occluder, ctz(corners));
      const across = x * corner.x + y * corner.y;
      if (across < low) low = across;
      if (across > high) high = across;
    }
  }
  const margin = STRIP_MARGIN * (set.view.width + set.view.height) * (abs(x) + abs(y));
  strips.acrossX = withFloatLane(strips.acrossX, lane, f32(x));
  strips.acrossY = withFloatLane(strips.acrossY, lane, f32(y));
  strips.low = withFloatLane(strips.low, lane, f32(low - margin));
  strips.high = withFloatLane(strips.high, lane, f32(high + margin));
}

/** @inline */
function sidesOf(set: OccluderSet, occluder: i32, chosen: Bytes): i32 {
  return chosen ? i32(load<u8>(chosen + usize(set.triangleOf(occluder)))) : 7;
}
