// The inverse DCT of Loeffler, Ligtenberg and Moschytz (1989), in integers, four rows or columns at a time. Its scaling
// and rounding are those of jpeg-js, which drew the released pictures.

import { Lanes4 } from "../core/lanes";
import { slot, vectorAt } from "../core/memory";
import { whole } from "../core/simd";

export const IDCT_SCRATCH_BYTES = 512;

// Times 4096.
const ROOT_2 = 5793;
const HALF_ROOT_2 = 2896;
const COS_1 = 4017;
const SIN_1 = 799;
const COS_3 = 3406;
const SIN_3 = 2276;
const COS_6 = 1567;
const SIN_6 = 3784;

/** Writes a block's 8×8 samples. The block and the quantizer are column by column. */
export function inverseDct(block: usize, quantizer: usize, to: usize, pitch: usize, scratch: usize): void {
  let others = i16x8.replace_lane(v128.load(block), 0, 0);
  for (let k = 1; k < 8; k++) others = v128.or(others, vectorAt(block, k));
  if (!v128.any_true(others)) {
    const flat = scaledDown(
      times(scaledDown(times(whole(load<i16>(block) * load<i32>(quantizer)), ROOT_2), 10), ROOT_2),
      14,
    );
    const samples = toSamples(flat, flat);
    for (let y: usize = 0; y < 8; y++) v128.store64_lane(to + y * pitch, samples, 0);
    return;
  }
  // Each half holds four rows, with a vector for each column; then four columns, with a vector for each row.
  const columns = scratch + 256;
  for (let half: usize = 0; half < 2; half++) {
    const rows = scratch + 128 * half;
    for (let k: usize = 0; k < 8; k++)
      v128.store(
        rows + 16 * k,
        i32x4.mul(v128.load16x4_s(block + 16 * k + 8 * half), v128.load(quantizer + 32 * k + 16 * half)),
      );
    transform(rows, 8);
    transpose(rows, columns + 64 * half);
    transpose(rows + 64, columns + 128 + 64 * half);
  }
  transform(columns, 12);
  transform(columns + 128, 12);
  for (let y = 0; y < 8; y++)
    v128.store64_lane(to + usize(y) * pitch, toSamples(vectorAt(columns, y), vectorAt(columns, y + 8)), 0);
}

/** Eight vectors, in place. The first pass keeps four more bits than the second. @inline */
function transform(at: usize, bits: i32): void {
  const p1 = v128.load(at, 16);
  const p2 = v128.load(at, 32);
  const p3 = v128.load(at, 48);
  const p4 = v128.load(at, 64);
  const p5 = v128.load(at, 80);
  const p6 = v128.load(at, 96);
  const p7 = v128.load(at, 112);
  const first = times(v128.load(at), ROOT_2);
  // Where only the first is not zero, the result is rounded once.
  const isFlat = i32x4.eq(v128.or(v128.or(v128.or(p1, p2), v128.or(p3, p4)), v128.or(v128.or(p5, p6), p7)), whole(0));
  const flat = scaledDown(first, bits + 2);
  if (i32x4.all_true(isFlat)) {
    for (let k = 0; k < 8; k++) v128.store(slot(at, k), flat);
    return;
  }
  const dc = scaledDown(first, bits);
  const middle = scaledDown(times(p4, ROOT_2), bits);
  const evenSum = meanOf(dc, middle);
  const evenDifference = halfDifference(dc, middle);
  const turnedSum = scaledDown(i32x4.add(times(p2, SIN_6), times(p6, COS_6)), bits);
  const turnedDifference = scaledDown(i32x4.sub(times(p2, COS_6), times(p6, SIN_6)), bits);
  const outerSum = scaledDown(times(i32x4.add(p1, p7), HALF_ROOT_2), bits);
  const outerDifference = scaledDown(times(i32x4.sub(p1, p7), HALF_ROOT_2), bits);
  const third = i32x4.shl(p3, 12 - bits);
  const fifth = i32x4.shl(p5, 12 - bits);
  const a = meanOf(outerDifference, fifth);
  const b = meanOf(outerSum, third);
  const c = halfDifference(outerSum, third);
  const d = halfDifference(outerDifference, fifth);
  butterfly(at, 0, meanOf(evenSum, turnedSum), i32x4.add(times(a, SIN_3), times(b, COS_3)), isFlat, flat);
  butterfly(at, 1, meanOf(evenDifference, turnedDifference), i32x4.add(times(c, SIN_1), times(d, COS_1)), isFlat, flat);
  butterfly(
    at,
    2,
    halfDifference(evenDifference, turnedDifference),
    i32x4.sub(times(c, COS_1), times(d, SIN_1)),
    isFlat,
    flat,
  );
  butterfly(at, 3, halfDifference(evenSum, turnedSum), i32x4.sub(times(a, COS_3), times(b, SIN_3)), isFlat, flat);
}

/** Writes outputs k and 7 − k. In a flat lane the odd part is zero. @inline */
function butterfly(at: usize, k: i32, even: v128, oddTimes4096: v128, isFlat: v128, flat: v128): void {
  const base = v128.bitselect(flat, even, isFlat);
  const odd = scaledDown(oddTimes4096, 12);
  v128.store(slot(at, k), i32x4.add(base, odd));
  v128.store(slot(at, 7 - k), i32x4.sub(base, odd));
}

/** @inline */
function transpose(from: usize, to: usize): void {
  changetype<Lanes4>(to).setWholeLanes(v128.load(from), v128.load(from, 16), v128.load(from, 32), v128.load(from, 48));
}

/** @inline */
function toSamples(left: v128, right: v128): v128 {
  const shifted = i16x8.add_sat_s(i16x8.narrow_i32x4_s(scaledDown(left, 4), scaledDown(right, 4)), i16x8.splat(128));
  return i8x16.narrow_i16x8_u(shifted, shifted);
}

/** @inline */
function times(a: v128, factor: i32): v128 {
  return i32x4.mul(a, whole(factor));
}

/** @inline */
function scaledDown(a: v128, bits: i32): v128 {
  return i32x4.shr_s(i32x4.add(a, whole(1 << (bits - 1))), bits);
}

/** @inline */
function meanOf(a: v128, b: v128): v128 {
  return scaledDown(i32x4.add(a, b), 1);
}

/** @inline */
function halfDifference(a: v128, b: v128): v128 {
  return scaledDown(i32x4.sub(a, b), 1);
}
