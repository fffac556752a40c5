// Turns a band of surface ids into pixels. Each surface that shows in a pixel is shaded once, at the mean of
// the samples that it covers. The colours are averaged in linear light and then encoded as sRGB.

import {
  backgroundPixel,
  bandIds,
  bandPixels,
  bandShift,
  height,
  pitch,
  quads,
  sampleOffsets,
  samples,
  srgbTable,
  surround,
  width,
} from "./bound";
import { Surround } from "./light";
import { QUAD_BYTES, quadAt } from "./quad";
import { shadeQuads } from "./shader";
import { add, atLeast, div, mad, mul, saturate, splat, sub } from "./simd";

/** A batch is shaded once it has this many quads, which keeps it in the first-level cache. */
const BATCH: usize = 32;
/** The last index of the table from linear light to sRGB. */
const TABLE_STEPS: f32 = 16383;

/** Shades `bandIds` into `bandPixels`, and may overwrite the ids. Returns whether any surface showed. */
export function shadeBand(band: i32, _tasks: i32, isCovered: i32): i32 {
  if (!isCovered) return 0;
  const top = band << bandShift;
  const first = quads + QUAD_BYTES;
  const background = i32x4.splat(backgroundPixel);
  const lineBytes = usize(pitch) << 2;
  const firstX = add(f32x4(0, 1, 2, 3), splat(f32(width) * -0.5));
  let showed = 0;
  for (let row = 0, rows = min(height - top, 1 << bandShift); row < rows; row++) {
    const y = splat(f32(top + row) - f32(height) * 0.5);
    const line = bandIds + usize(row * samples) * lineBytes;
    // The last four pixels may run into the next row, which is written afterwards.
    const pixels = bandPixels + (usize(row * width) << 2);
    let next = first;
    for (let column: usize = 0, end = usize(width) << 2; column < end; column += 16) {
      let ids = v128.load(line + column);
      for (let s = 1; s < samples; s++) ids = i32x4.max_u(ids, v128.load(line + column + usize(s) * lineBytes));
      if (!v128.any_true(ids)) {
        v128.store(pixels + column, background);
        continue;
      }
      const x = add(firstX, splat(f32(i32(column >> 2))));
      next = samples === 1 ? addSingle(next, ids, x, y) : addSurfaces(next, line + column, ids, x, y);
      quadAt(next - QUAD_BYTES).pixels = pixels + column;
      showed = 1;
      if (next >= first + BATCH * QUAD_BYTES) {
        resolveQuads(first, next);
        next = first;
      }
    }
    if (next > first) resolveQuads(first, next);
  }
  return showed;
}

/** Colours one surface at some points of the picture, each as 0xRRGGBB. */
export function shadePoints(id: i32, xs: usize, ys: usize, count: i32, colors: usize): void {
  const q = quadAt(quads + QUAD_BYTES);
  for (let at: usize = 0; at < usize(count) << 2; at += 16) {
    q.ids = i32x4.splat(id);
    q.screenX = v128.load(xs + at);
    q.screenY = v128.load(ys + at);
    shadeQuads(quads + QUAD_BYTES, quads + 2 * QUAD_BYTES);
    const red = i32x4.shl(encode(saturate(q.r), splat(TABLE_STEPS)), 16);
    const green = i32x4.shl(encode(saturate(q.g), splat(TABLE_STEPS)), 8);
    v128.store(colors + at, v128.or(v128.or(red, green), encode(saturate(q.b), splat(TABLE_STEPS))));
  }
}

/** Fills empty lanes with another lane's id, so that the shader needs no special case for them. @inline */
function withoutGaps(ids: v128): v128 {
  const pairs = i32x4.max_u(ids, v128.shuffle<i32>(ids, ids, 1, 0, 3, 2));
  const any = i32x4.max_u(pairs, v128.shuffle<i32>(pairs, pairs, 2, 3, 0, 1));
  return v128.or(ids, v128.and(any, i32x4.eq(ids, i32x4.splat(0))));
}

/** @inline */
function addSingle(at: usize, ids: v128, x: v128, y: v128): usize {
  const q = quadAt(at);
  q.ids = withoutGaps(ids);
  q.screenX = add(x, splat(0.5));
  q.screenY = add(y, splat(0.5));
  q.weight = v128.andnot(splat(1), i32x4.eq(ids, i32x4.splat(0)));
  q.pixels = 0;
  return at + QUAD_BYTES;
}

/** Takes each pixel's surfaces from the highest id down, clearing their samples, until none is left. @inline */
function addSurfaces(start: usize, line: usize, highest: v128, x: v128, y: v128): usize {
  const zero = i32x4.splat(0);
  const lineBytes = usize(pitch) << 2;
  let at = start;
  let ids = highest;
  do {
    let count = zero;
    let sumX = zero;
    let sumY = zero;
    let remaining = zero;
    for (let s = 0, sample = line; s < samples; s++, sample += lineBytes) {
      const held = v128.load(sample);
      const matches = i32x4.eq(held, ids);
      const left = v128.andnot(held, matches);
      const offset = sampleOffsets + (usize(s) << 3);
      count = i32x4.sub(count, matches);
      sumX = i32x4.add(sumX, v128.and(v128.load32_splat(offset), matches));
      sumY = i32x4.add(sumY, v128.and(v128.load32_splat(offset, 4), matches));
      remaining = i32x4.max_u(remaining, left);
      v128.store(sample, left);
    }
    const q = quadAt(at);
    const covered = f32x4.convert_i32x4_s(count);
    const share = div(splat(1 / 256.0), covered);
    q.ids = withoutGaps(ids);
    q.screenX = mad(f32x4.convert_i32x4_s(sumX), share, x);
    q.screenY = mad(f32x4.convert_i32x4_s(sumY), share, y);
    q.weight = v128.andnot(covered, i32x4.eq(ids, zero));
    q.pixels = 0;
    at += QUAD_BYTES;
    ids = remaining;
  } while (v128.any_true(ids));
  return at;
}

function resolveQuads(from: usize, to: usize): void {
  shadeQuads(from, to);
  const around = changetype<Surround>(surround);
  const all = splat(f32(samples));
  const alphaScale = div(splat(255), all);
  let r = splat(0);
  let g = r;
  let b = r;
  let covered = r;
  for (let at = from; at < to; at += QUAD_BYTES) {
    const q = quadAt(at);
    r = mad(saturate(q.r), q.weight, r);
    g = mad(saturate(q.g), q.weight, g);
    b = mad(saturate(q.b), q.weight, b);
    covered = add(covered, q.weight);
    if (!q.pixels) continue;

    // Dividing by the opacity, not the sample count, gives straight alpha with no dark fringe.
    const behind = mul(sub(all, covered), around.backgroundAlpha);
    const opacity = add(covered, behind);
    const scale = div(splat(TABLE_STEPS), atLeast(opacity, splat(1e-6)));
    const red = encode(mad(around.backgroundR, behind, r), scale);
    const green = i32x4.shl(encode(mad(around.backgroundG, behind, g), scale), 8);
    const blue = i32x4.shl(encode(mad(around.backgroundB, behind, b), scale), 16);
    const alpha = i32x4.shl(rounded(opacity, alphaScale), 24);
    v128.store(q.pixels, v128.or(v128.or(red, green), v128.or(blue, alpha)));
    r = splat(0);
    g = r;
    b = r;
    covered = r;
  }
}

/** The nearest integer to a·b, left in the low 16 bits by adding 2^23. @inline */
function rounded(a: v128, b: v128): v128 {
  return mad(a, b, splat(8388608));
}

/** @inline */
function encode(linear: v128, scale: v128): v128 {
  const index = rounded(linear, scale);
  let bytes = i32x4.splat(0);
  bytes = v128.load8_lane(srgbTable + i16x8.extract_lane_u(index, 0), bytes, 0);
  bytes = v128.load8_lane(srgbTable + i16x8.extract_lane_u(index, 2), bytes, 4);
  bytes = v128.load8_lane(srgbTable + i16x8.extract_lane_u(index, 4), bytes, 8);
  return v128.load8_lane(srgbTable + i16x8.extract_lane_u(index, 6), bytes, 12);
}

export function encodePixel(color: v128, alpha: f32): i32 {
  const bytes = i32x4.replace_lane(encode(saturate(color), splat(TABLE_STEPS)), 3, i32(alpha * 255 + 0.5));
  return i32x4.extract_lane(v128.shuffle<u8>(bytes, bytes, 0, 4, 8, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0), 0);
}
