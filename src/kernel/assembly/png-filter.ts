// PNG's "Up" filter, and the Adler-32 checksum that zlib's format wants of its output.

const ADLER_MODULUS: u64 = 65521;
const FILTER_UP: u8 = 2;

/**
 * Filters `rows` rows of pixels. `from` holds the row above them first. Each row of `to` gains a leading byte.
 * Both need 16 bytes of slack at the end. Returns the running checksum.
 */
export function filterRows(from: usize, to: usize, rowBytes: usize, rows: i32, adler: u32): u32 {
  let sum: u64 = adler & 0xffff;
  let sumOfSums: u64 = adler >> 16;
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  for (let row = 0, above = from, out = to; row < rows; row++, above += rowBytes, out += rowBytes + 1) {
    store<u8>(out, FILTER_UP);
    // A byte that has n − 1 others after it in the row is counted n times in the sum of sums.
    sum += FILTER_UP;
    sumOfSums += sum * (rowBytes + 1);
    for (let at: usize = 0; at < rowBytes; at += 16) {
      let change = i8x16.sub(v128.load(above + rowBytes + at), v128.load(above + at));
      v128.store(out + at, change, 1);
      if (!v128.any_true(change)) continue;
      const left = rowBytes - at;
      if (left < 16) change = v128.and(change, i8x16.lt_u(lanes, i8x16.splat(i8(left))));
      const low = i16x8.extend_low_i8x16_u(change);
      const high = i16x8.extend_high_i8x16_u(change);
      const lowMoments = i32x4.dot_i16x8_s(low, i16x8(0, 1, 2, 3, 4, 5, 6, 7));
      const moments = i32x4.add(lowMoments, i32x4.dot_i16x8_s(high, i16x8(8, 9, 10, 11, 12, 13, 14, 15)));
      // One horizontal sum serves both: the total is below 2^12 and the moment below 2^15.
      let both = i32x4.add(i32x4.shl(moments, 16), i32x4.extadd_pairwise_i16x8_u(i16x8.add(low, high)));
      both = i32x4.add(both, v128.shuffle<i32>(both, both, 2, 3, 0, 1));
      const packed = u32(i32x4.extract_lane(both, 0) + i32x4.extract_lane(both, 1));
      sum += packed & 0xffff;
      sumOfSums += u64(packed & 0xffff) * left - (packed >> 16);
    }
    sum %= ADLER_MODULUS;
    sumOfSums %= ADLER_MODULUS;
  }
  return u32((sumOfSums << 16) | sum);
}
