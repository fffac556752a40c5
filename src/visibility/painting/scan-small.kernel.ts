// Scan-converts a piece of a small triangle eight rows at a time, into a bit for each sample. It covers what scan.ts
// would, with few branches that depend on the piece's shape.

import { SUBPIXELS } from "../../camera/view/view.kernel";
import { lane0, lane1, lane2 } from "../../kernel/lanes/simd.kernel";
import { PaintedPieces, PieceCut, UNCUT } from "./pieces.kernel";

const COLUMNS = 16;
const ROWS = 8;
/** Added to a small whole number, this leaves it in a float's low bits. */
const TO_LOW_BITS: f32 = 8388608;

/**
 * `first` is the x and y of the picture's first sample, in subpixels, and `lines` is the line of row `top`. Returns false
 * if the piece is left for scan.ts.
 */
export function paintSmallPiece(
  pieces: PaintedPieces,
  triangle: usize,
  latestCut: i32,
  first: v128,
  top: i32,
  bottom: i32,
  lines: usize,
  rowBytes: usize,
  id: i32,
): bool {
  const ab = i32x4.sub(inSubpixels(v128.load(triangle)), first);
  const c = i32x4.sub(inSubpixels(v128.load64_splat(triangle + 16)), first);
  const ba = v128.shuffle<i64>(ab, ab, 1, 0);
  const roundUp = i32x4.splat(SUBPIXELS - 1);
  const low = i32x4.shr_s(i32x4.add(i32x4.min_s(i32x4.min_s(ab, ba), c), roundUp), 8);
  const high = i32x4.shr_s(i32x4.add(i32x4.max_s(i32x4.max_s(ab, ba), c), roundUp), 8);
  // An edge's function is then below 2^24 wherever the edge is near the triangle, so floats find its column exactly.
  const extent = i32x4.sub(high, low);
  if (max(i32x4.extract_lane(extent, 0), i32x4.extract_lane(extent, 1)) > COLUMNS - 3) return false;

  const column = max(0, i32x4.extract_lane(low, 0));
  const end = min(bottom, i32x4.extract_lane(high, 1));
  const xs = i32x4.sub(v128.shuffle<i32>(ab, c, 0, 2, 4, 4), i32x4.splat(column * SUBPIXELS));
  const ys = v128.shuffle<i32>(ab, c, 1, 3, 5, 5);
  const dx = i32x4.sub(v128.shuffle<i32>(xs, xs, 1, 2, 0, 0), xs);
  const dy = i32x4.sub(v128.shuffle<i32>(ys, ys, 1, 2, 0, 0), ys);
  const steps = i32x4.shl(dx, 8);
  // A level edge gets −0, and so is a left edge at minus infinity.
  const divisors = f32x4.neg(f32x4.convert_i32x4_s(i32x4.shl(i32x4.neg(dy), 8)));
  const areRight = i32x4.gt_s(dy, i32x4.splat(0));
  const inPicture = (1 << max(0, min(COLUMNS, pieces.view.width - column))) - 1;
  for (let row = max(top, i32x4.extract_lane(low, 1)); row < end; row += ROWS) {
    const across = i32x4.add(i32x4.mul(xs, dy), i32x4.mul(i32x4.sub(i32x4.splat(row * SUBPIXELS), ys), dx));
    let bits = i16x8.lt_s(i16x8(0, 1, 2, 3, 4, 5, 6, 7), i16x8.splat(i16(min<i32>(ROWS, end - row))));
    bits = v128.and(bits, i16x8.splat(i16(inPicture)));
    bits = v128.and(bits, insideEdge(lane0(across), lane0(steps), lane0(divisors), lane0(areRight)));
    bits = v128.and(bits, insideEdge(lane1(across), lane1(steps), lane1(divisors), lane1(areRight)));
    bits = v128.and(bits, insideEdge(lane2(across), lane2(steps), lane2(divisors), lane2(areRight)));
    for (let at = latestCut; at !== UNCUT; ) {
      const cut = changetype<PieceCut>(pieces.cuts.doubleAt(at));
      if (cut.a === 0 || !(abs(cut.a + cut.b + cut.c) < Infinity)) return false;
      bits = v128.and(bits, insideCut(cut, first, column, row));
      at = i32(cut.earlier);
    }
    const corner = lines + usize(row - top) * rowBytes + (usize(column) << 2);
    fill(i64x2.extract_lane(bits, 0), corner, rowBytes, id);
    fill(i64x2.extract_lane(bits, 1), corner + 4 * rowBytes, rowBytes, id);
  }
  return true;
}

/** @inline */
function inSubpixels(pixels: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.mul(pixels, f32x4.splat(f32(SUBPIXELS))));
}

/** @inline */
function insideEdge(across: v128, step: v128, divisor: v128, isRight: v128): v128 {
  const upper = i32x4.add(across, i32x4.mul(step, i32x4(0, 1, 2, 3)));
  const lower = i32x4.add(upper, i32x4.shl(step, 2));
  const upperColumns = f32x4.ceil(f32x4.div(f32x4.convert_i32x4_s(upper), divisor));
  return v128.xor(fromColumns(upperColumns, f32x4.ceil(f32x4.div(f32x4.convert_i32x4_s(lower), divisor))), isRight);
}

/** A cut's line belongs to its positive side. @inline */
function insideCut(cut: PieceCut, first: v128, column: i32, row: i32): v128 {
  const start = f64x2.mul(f64x2.convert_low_i32x4_s(first), f64x2.splat(1.0 / SUBPIXELS));
  const firstX = v128.shuffle<f64>(start, start, 0, 0);
  const y = f64x2.add(v128.shuffle<f64>(start, start, 1, 1), f64x2(f64(row), f64(row + 1)));
  const two = f64x2.splat(2);
  const y2 = f64x2.add(y, two);
  const y4 = f64x2.add(y2, two);
  const y6 = f64x2.add(y4, two);
  const a = f64x2.splat(-cut.a);
  const b = f64x2.splat(cut.b);
  const c = f64x2.splat(cut.c);
  const upper = v128.shuffle<f64>(cutColumns(a, b, c, firstX, y), cutColumns(a, b, c, firstX, y2), 0, 2);
  const lower = v128.shuffle<f64>(cutColumns(a, b, c, firstX, y4), cutColumns(a, b, c, firstX, y6), 0, 2);
  const origin = f32x4.splat(f32(column));
  const bits = fromColumns(f32x4.sub(upper, origin), f32x4.sub(lower, origin));
  return v128.xor(bits, f64x2.gt(f64x2.mul(a, f64x2.splat(cut.side)), f64x2.splat(0)));
}

/** @inline */
function cutColumns(minusA: v128, b: v128, c: v128, firstX: v128, y: v128): v128 {
  return f32x4.demote_f64x2_zero(f64x2.ceil(f64x2.sub(f64x2.div(f64x2.add(f64x2.mul(b, y), c), minusA), firstX)));
}

/** For each of eight rows, the bits from a column onwards. @inline */
function fromColumns(upper: v128, lower: v128): v128 {
  // Each row's column is put in both of its bytes, and the second of those begins eight columns on.
  const columns = i16x8.narrow_i32x4_u(clamped(upper), clamped(lower));
  const inBytes = i8x16.sub_sat_u(v128.or(columns, i16x8.shl(columns, 8)), i16x8.splat(0x0800));
  return v128.swizzle(i8x16(-1, -2, -4, -8, -16, -32, -64, -128, 0, 0, 0, 0, 0, 0, 0, 0), inBytes);
}

/** @inline */
function clamped(columns: v128): v128 {
  const offset = f32x4.splat(TO_LOW_BITS);
  return v128.xor(
    f32x4.add(f32x4.pmin(f32x4.pmax(f32x4.splat(0), columns), f32x4.splat(f32(COLUMNS))), offset),
    offset,
  );
}

/** Four rows. @inline */
function fill(bits: i64, corner: usize, rowBytes: usize, id: i32): void {
  for (let rest = bits; rest; rest &= rest - 1) {
    const bit = usize(ctz(rest));
    store<i32>(corner + (bit >> 4) * rowBytes + ((bit & (COLUMNS - 1)) << 2), id);
  }
}
