const ADLER_MODULUS: u64 = 65521;

/** Adds a PNG row to zlib's checksum: its filter's number, and then its bytes. */
export function addToAdler(adler: u32, filter: i32, row: usize, bytes: usize): u32 {
  // A byte that has n − 1 others after it in the row is counted n times in the sum of sums.
  let sum = u64(adler & 0xffff) + filter;
  let sumOfSums = u64(adler >> 16) + sum * (bytes + 1);
  for (let at: usize = 0; at < bytes; at += 16) {
    let group = v128.load(row + at);
    if (!v128.any_true(group)) continue;
    const left = bytes - at;
    if (left < 16)
      group = v128.and(
        group,
        i8x16.lt_s(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(i8(left))),
      );
    const low = i16x8.extend_low_i8x16_u(group);
    const high = i16x8.extend_high_i8x16_u(group);
    const lowMoments = i32x4.dot_i16x8_s(low, i16x8(0, 1, 2, 3, 4, 5, 6, 7));
    const moments = i32x4.add(lowMoments, i32x4.dot_i16x8_s(high, i16x8(8, 9, 10, 11, 12, 13, 14, 15)));
    // One horizontal sum serves both: the total is below 2^12 and the moment below 2^15.
    let both = i32x4.add(i32x4.shl(moments, 16), i32x4.extadd_pairwise_i16x8_u(i16x8.add(low, high)));
    both = i32x4.add(both, v128.shuffle<i32>(both, both, 2, 3, 0, 1));
    const pair = u32(i32x4.extract_lane(both, 0) + i32x4.extract_lane(both, 1));
    sum += pair & 0xffff;
    sumOfSums += u64(pair & 0xffff) * left - (pair >> 16);
  }
  return u32(((sumOfSums % ADLER_MODULUS) << 16) | (sum % ADLER_MODULUS));
}
