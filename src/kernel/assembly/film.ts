// A filter that is not one pixel's box lets a sample count in several pixels, which may be in other threads' bands.
// They are summed as whole numbers, so the order in which threads add to them cannot change the result.

import { film, filmRows, filter, filterRadius, height, width } from "./bound";
import { splat } from "./simd";
import { decay, scaled } from "./vec3";

const CONE = 1;
const GAUSSIAN = 2;
const ONE: f32 = 1048576;
/** Red, green, blue, alpha and weight. */
const PIXEL_BYTES: usize = 40;

export function splatSample(x: f32, y: f32, color: v128): void {
  for (let row = max(0, i32(ceil(y - 0.5 - filterRadius))); row < height && f32(row) + 0.5 < y + filterRadius; row++) {
    for (
      let column = max(0, i32(ceil(x - 0.5 - filterRadius)));
      column < width && f32(column) + 0.5 < x + filterRadius;
      column++
    ) {
      const weight = weightAt((f32(column) + 0.5 - x) / filterRadius, (f32(row) + 0.5 - y) / filterRadius);
      const at = film + usize((row % filmRows) * width + column) * PIXEL_BYTES;
      const amounts = scaled(f32x4.pmin(color, splat(1e6)), weight);
      atomic.add<i64>(at + 32, i64(weight));
      if (!v128.any_true(amounts)) continue;
      atomic.add<i64>(at, i64(f32x4.extract_lane(amounts, 0)));
      atomic.add<i64>(at + 8, i64(f32x4.extract_lane(amounts, 1)));
      atomic.add<i64>(at + 16, i64(f32x4.extract_lane(amounts, 2)));
      atomic.add<i64>(at + 24, i64(f32x4.extract_lane(amounts, 3)));
    }
  }
}

/** The Gaussian reaches three standard deviations, and is lowered to end at 0. */
function weightAt(x: f32, y: f32): f32 {
  const squared = x * x + y * y;
  const bell = f32x4.extract_lane(decay(splat(4.5 * squared)), 0) - 0.0111;
  return floor(ONE * max<f32>(0, filter === CONE ? 1 - sqrt(squared) : filter === GAUSSIAN ? bell : 1));
}

/** Reads a pixel, and clears its place for a later row. */
export function takeFromFilm(pixel: i32): v128 {
  const at = film + usize(pixel % (filmRows * width)) * PIXEL_BYTES;
  const sums = f32x4(f32(load<i64>(at)), f32(load<i64>(at, 8)), f32(load<i64>(at, 16)), f32(load<i64>(at, 24)));
  const weight = f32(load<i64>(at, 32));
  for (let k: usize = 0; k < PIXEL_BYTES; k += 8) store<i64>(at + k, 0);
  return f32x4.div(sums, splat(max<f32>(1, weight)));
}
