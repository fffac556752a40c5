// What every algorithm must agree on about a projected triangle: its facing and its pixels.

/** The least x, y and nearness of three screen vertices. Nearness is positive, so it compares as an integer. @inline */
export function lowest(a: v128, b: v128, c: v128): v128 {
  return i32x4.min_s(i32x4.min_s(a, b), c);
}

/** @inline */
export function highest(a: v128, b: v128, c: v128): v128 {
  return i32x4.max_s(i32x4.max_s(a, b), c);
}

/** Twice the area. Screen y points down, so it is negative for a front face. @inline */
export function signedArea(a: v128, b: v128, c: v128): i64 {
  const ab = i32x4.sub(b, a);
  const ac = i32x4.sub(c, a);
  return (
    i64(i32x4.extract_lane(ab, 0)) * i64(i32x4.extract_lane(ac, 1)) -
    i64(i32x4.extract_lane(ab, 1)) * i64(i32x4.extract_lane(ac, 0))
  );
}

/** Snapping can turn over a sliver of a clipped polygon's fan. Its neighbours cover it. @inline */
export function facesThisWay(a: v128, b: v128, c: v128, isBack: bool): bool {
  return isBack ? signedArea(a, b, c) > 0 : signedArea(a, b, c) < 0;
}

/** The first pixel column and row, within the picture, whose sample at `offset` is at or after `low`. @inline */
export function firstPixel(low: v128, offset: v128): v128 {
  return i32x4.max_s(i32x4.shr_s(i32x4.add(i32x4.sub(low, offset), i32x4.splat(255)), 8), i32x4.splat(0));
}

/** @inline */
export function lastPixel(high: v128, offset: v128): v128 {
  return i32x4.shr_s(i32x4.sub(high, offset), 8);
}
