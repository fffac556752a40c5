// Convex polygons, each a run of x, y pairs of doubles from one address up to another.
// The arithmetic is that of math/polygon.ts, to the bit.

/** @inline */
export function xAt(corner: usize): f64 {
  return load<f64>(corner);
}

/** @inline */
export function yAt(corner: usize): f64 {
  return load<f64>(corner, 8);
}

/** Returns the end of the copy. @inline */
export function copyCorners(first: usize, end: usize, target: usize): usize {
  for (let at = first; at < end; at += 16) v128.store(target + at - first, v128.load(at));
  return target + end - first;
}

/** Writes the part where a·x + b·y + c ≥ 0, and returns its end. */
export function keepSide(first: usize, end: usize, a: f64, b: f64, c: f64, target: usize): usize {
  if (first === end) return target;
  let written = target;
  let from = end - 16;
  let fromSide = a * xAt(from) + b * yAt(from) + c;
  for (let to = first; to < end; from = to, to += 16) {
    const toSide = a * xAt(to) + b * yAt(to) + c;
    if (fromSide * toSide < 0) {
      const step = f64x2.mul(f64x2.splat(fromSide / (fromSide - toSide)), f64x2.sub(v128.load(to), v128.load(from)));
      v128.store(written, f64x2.add(v128.load(from), step));
      written += 16;
    }
    if (toSide >= 0) {
      v128.store(written, v128.load(to));
      written += 16;
    }
    fromSide = toSide;
  }
  return written;
}

/** Whether some corner is more than rounding outside the line. @inline */
export function reachesBeyond(first: usize, end: usize, a: f64, b: f64, c: f64): bool {
  let at = first;
  while (at < end && a * xAt(at) + b * yAt(at) + c > -1e-9) at += 16;
  return at < end;
}

/** A point on a shared edge is in both polygons. @inline */
export function holdsPoint(first: usize, end: usize, x: f64, y: f64): bool {
  let to = first;
  for (let from = end - 16; to < end; from = to, to += 16)
    if ((xAt(to) - xAt(from)) * (y - yAt(from)) - (yAt(to) - yAt(from)) * (x - xAt(from)) < -1e-9) break;
  return to === end;
}

/** Whether it is thinner than snapping to 1/256 pixel can make an overlap or a gap. */
export function isSliver(first: usize, end: usize): bool {
  if (end - first < 48) return true;
  let low = v128.load(first);
  let high = low;
  let twice: f64 = 0;
  for (let at = first + 16; at < end; at += 16) {
    low = f64x2.pmin(low, v128.load(at));
    high = f64x2.pmax(high, v128.load(at));
    twice += (xAt(at - 16) - xAt(first)) * (yAt(at) - yAt(first));
    twice -= (yAt(at - 16) - yAt(first)) * (xAt(at) - xAt(first));
  }
  const size = f64x2.sub(high, low);
  return twice / 2 < 0.004 * max(f64x2.extract_lane(size, 0), f64x2.extract_lane(size, 1)) + 1e-7;
}

/** The mean of the corners. @inline */
export function middleOf(first: usize, end: usize): v128 {
  let sum = f64x2.splat(0);
  for (let at = first; at < end; at += 16) sum = f64x2.add(sum, v128.load(at));
  return f64x2.div(sum, f64x2.splat(f64((end - first) >> 4)));
}
