// Sobol points with Owen scrambling by a hash (Burley 2020), for four pixels at once. A pixel's samples are spread
// evenly in every pair of dimensions, and depend only on the seed, the pixel and the sample's number.

import { whole } from "../../kernel/lanes/simd.kernel";
import { Lanes } from "../../kernel/types.kernel";

/** Two numbers from 0 up to 1. */
@unmanaged
export class RandomPair {
  first: Lanes;
  second: Lanes;

  draw(index: v128, key: v128): void {
    const shuffled = reverse(permute(reverse(index), key));
    // The second dimension's matrix is Pascal's triangle modulo 2, which these five steps multiply by.
    let second = folded(folded(shuffled, 0xaaaaaaaa, 1), 0xcccccccc, 2);
    second = folded(folded(folded(second, 0xf0f0f0f0, 4), 0xff00ff00, 8), 0xffff0000, 16);
    this.first = asShare(reverse(permute(shuffled, hash(key, whole(1)))));
    this.second = asShare(reverse(permute(second, hash(key, whole(2)))));
  }
}

/** @inline */
export function hash(a: v128, b: v128): v128 {
  const stirred = i32x4.add(i32x4.add(b, whole(0x3c6ef372)), i32x4.add(i32x4.shl(a, 6), i32x4.shr_u(a, 2)));
  let x = i32x4.mul(v128.xor(a, stirred), whole(0x7feb352d));
  x = i32x4.mul(v128.xor(x, i32x4.shr_u(x, 15)), whole(0x2c1b3c6d));
  return v128.xor(x, i32x4.shr_u(x, 16));
}

/** @inline */
function folded(value: v128, bits: i32, shift: i32): v128 {
  return v128.xor(value, i32x4.shr_u(v128.and(value, whole(bits)), shift));
}

/** @inline */
function asShare(bits: v128): Lanes {
  return f32x4.mul(f32x4.convert_i32x4_s(i32x4.shr_u(bits, 8)), f32x4.splat(1 / 16777216.0));
}

/** Each bit is flipped or not by the bits below it (Laine and Karras 2011). @inline */
function permute(value: v128, key: v128): v128 {
  let x = i32x4.add(value, key);
  x = v128.xor(x, i32x4.mul(x, whole(0x6c50b47c)));
  x = v128.xor(x, i32x4.mul(x, whole(0xb82f1e52)));
  x = v128.xor(x, i32x4.mul(x, whole(0xc7afe638)));
  return v128.xor(x, i32x4.mul(x, whole(0x8d22f6e6)));
}

/** The bits of each lane in the other order. @inline */
function reverse(value: v128): v128 {
  const bytes = v128.shuffle<u8>(value, value, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
  const nibbles = i8x16(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15);
  const low = v128.swizzle(nibbles, v128.and(bytes, whole(0x0f0f0f0f)));
  return v128.or(i32x4.shl(low, 4), v128.swizzle(nibbles, v128.and(i32x4.shr_u(bytes, 4), whole(0x0f0f0f0f))));
}
