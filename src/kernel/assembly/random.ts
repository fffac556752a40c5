// Sobol points with Owen scrambling by a hash (Burley 2020). A pixel's samples are spread evenly in every pair of
// dimensions, and depend only on the seed, the pixel and the sample's number.

/** @inline */
export function hash(a: u32, b: u32): u32 {
  let x = (a ^ (b + 0x3c6ef372 + (a << 6) + (a >> 2))) * 0x7feb352d;
  x = (x ^ (x >> 15)) * 0x2c1b3c6d;
  return x ^ (x >> 16);
}

/** Two numbers from 0 up to 1, in the first two lanes. */
export function sobolPair(index: u32, key: u32): v128 {
  const shuffled = reverse(permute(reverse(index), key));
  // The second dimension's matrix is Pascal's triangle modulo 2, which these five steps multiply by.
  let second = shuffled ^ ((shuffled & 0xaaaaaaaa) >> 1);
  second ^= (second & 0xcccccccc) >> 2;
  second ^= (second & 0xf0f0f0f0) >> 4;
  second ^= (second & 0xff00ff00) >> 8;
  second ^= second >> 16;
  const bits = i32x4(reverse(permute(shuffled, hash(key, 1))) >> 8, reverse(permute(second, hash(key, 2))) >> 8, 0, 0);
  return f32x4.mul(f32x4.convert_i32x4_s(bits), f32x4.splat(1 / 16777216.0));
}

/** Each bit is flipped or not by the bits below it (Laine and Karras 2011). @inline */
function permute(value: u32, key: u32): u32 {
  let x = value + key;
  x ^= x * 0x6c50b47c;
  x ^= x * 0xb82f1e52;
  x ^= x * 0xc7afe638;
  return x ^ (x * 0x8d22f6e6);
}

/** @inline */
function reverse(value: u32): u32 {
  let x = ((value & 0x55555555) << 1) | ((value >> 1) & 0x55555555);
  x = ((x & 0x33333333) << 2) | ((x >> 2) & 0x33333333);
  x = ((x & 0x0f0f0f0f) << 4) | ((x >> 4) & 0x0f0f0f0f);
  return (rotl<u32>(x, 8) & 0x00ff00ff) | (rotr<u32>(x, 8) & 0xff00ff00);
}
