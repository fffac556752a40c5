// Scan-converts a piece by the top-left rule: its triangle gives each row a span, and each cut narrows them all.
// Most pieces have very few rows and columns. Loops that test at their ends are much quicker on those.

import { SUBPIXELS } from "../../camera/view/view.kernel";
import { intAt } from "../../kernel/memory.kernel";
import { Doubles } from "../../kernel/types.kernel";
import { cornerX, cornerY, PaintedPieces, PieceCut, UNCUT } from "./pieces.kernel";

/** One thread's scan converter. */
@unmanaged
export class PieceScanner {
  pieces: PaintedPieces;
  /** Each row's left end in columns, and its right end negated, so that narrowing raises either. */
  lefts: Doubles;
  rights: Doubles;
  /** The band's rows. */
  top: i32;
  bottom: i32;

  /** Paints one sample of each pixel. `lines` is that sample's line in the band's first row. */
  paint(triangle: usize, latestCut: i32, sample: i32, lines: usize, rowBytes: usize, id: i32): void {
    const pieces = this.pieces;
    const view = pieces.view;
    const firstX = f64(intAt(view.sampleOffsets, 2 * sample)) * (1.0 / SUBPIXELS) - 0.5 * view.width;
    const firstY = f64(intAt(view.sampleOffsets, 2 * sample + 1)) * (1.0 / SUBPIXELS) - 0.5 * view.height;
    let corner = select<usize>(triangle + 8, triangle, cornerY(triangle + 8) < cornerY(triangle));
    corner = select<usize>(triangle + 16, corner, cornerY(triangle + 16) < cornerY(corner));
    const row = max(this.top, i32(ceil(cornerY(corner) - firstY)));
    const count = this.findSpans(triangle, corner, this.bottom - row, firstX, firstY + row);
    if (count === 0) return;
    for (let at = latestCut; at !== UNCUT; ) {
      const cut = changetype<PieceCut>(pieces.cuts.doubleAt(at));
      this.narrow(cut, count, firstX, firstY + row);
      at = i32(cut.earlier);
    }
    this.fill(count, lines + usize(row - this.top) * rowBytes, rowBytes, id);
  }

  /**
   * From height y down, above the triangle's middle corner and then below it. Returns the number of rows.
   * Coordinates are multiples of 1/256 below 2^16, so the products are exact in a double, and so is each ceiling.
   */
  @inline findSpans(triangle: usize, top: usize, mostRows: i32, firstX: f64, y: f64): i32 {
    const lefts = this.lefts;
    const rights = this.rights;
    // From the top corner, the right side runs forwards through the corners and the left side backwards.
    let leftFrom = top;
    let rightFrom = top;
    let leftTo = select<usize>(triangle + 16, top - 8, top === triangle);
    let rightTo = select<usize>(triangle, top + 8, top === triangle + 16);
    let row = 0;
    for (let half = 0; half < 2; half++) {
      const isLeftShorter = cornerY(leftTo) < cornerY(rightTo);
      const middle = select<usize>(leftTo, rightTo, isLeftShorter);
      const end = min(mostRows, i32(ceil(cornerY(middle) - y)));
      // The left edge is in the first lane, and the right edge in the second.
      const x0 = f64x2(cornerX(leftFrom), cornerX(rightFrom));
      const y0 = f64x2(cornerY(leftFrom), cornerY(rightFrom));
      const dx = f64x2.sub(f64x2(cornerX(leftTo), cornerX(rightTo)), x0);
      const dy = f64x2.sub(f64x2(cornerY(leftTo), cornerY(rightTo)), y0);
      const down = f64x2.sub(f64x2.splat(y + row), y0);
      const divisor = f64x2.mul(dy, f64x2(1, -1));
      let across = f64x2.add(f64x2.mul(f64x2.sub(x0, f64x2.splat(firstX)), dy), f64x2.mul(down, dx));
      if (row < end)
        do {
          const span = f64x2.div(across, divisor);
          v128.store64_lane(lefts + (usize(row) << 3), span, 0);
          v128.store64_lane(rights + (usize(row) << 3), span, 1);
          across = f64x2.add(across, dx);
        } while (++row < end);
      leftFrom = select<usize>(middle, leftFrom, isLeftShorter);
      rightFrom = select<usize>(rightFrom, middle, isLeftShorter);
      leftTo = rightTo = leftTo + rightTo - middle;
    }
    return row;
  }

  /** A cut's line belongs to its positive side. */
  @inline narrow(cut: PieceCut, count: i32, firstX: f64, firstY: f64): void {
    const a = cut.a;
    const b = cut.b;
    const c = cut.c;
    const sign = f64x2.splat(copysign<f64>(1, a * cut.side));
    let at = select<usize>(this.lefts, this.rights, a * cut.side > 0);
    const end = at + (usize(count) << 3);
    let y = firstY;
    do {
      const rest = b * y + c;
      if (a !== 0) {
        const column = f64x2.mul(f64x2.splat(-rest / a - firstX), sign);
        v128.store64_lane(at, f64x2.pmax(v128.load64_zero(at), column), 0);
      } else if (rest >= 0 !== cut.side > 0) store<f64>(at, Infinity);
      at += 8;
      y += 1;
    } while (at < end);
  }

  /** A span's last store may reach past it, but puts back what was there. */
  @inline fill(count: i32, firstLine: usize, rowBytes: usize, id: i32): void {
    const lefts = this.lefts;
    const rights = this.rights;
    const width = f64x2.splat(f64(this.pieces.view.width));
    const ids = i32x4.splat(id);
    let row: usize = 0;
    let line = firstLine;
    do {
      const span = f64x2.ceil(f64x2(load<f64>(lefts + row), -load<f64>(rights + row)));
      const columns = i32x4.trunc_sat_f64x2_s_zero(f64x2.pmin(f64x2.pmax(span, f64x2.splat(0)), width));
      let at = line + (usize(i32x4.extract_lane(columns, 0)) << 2);
      let length = i32x4.extract_lane(columns, 1) - i32x4.extract_lane(columns, 0);
      if (length > 4)
        do {
          v128.store(at, ids);
          at += 16;
          length -= 4;
        } while (length > 4);
      v128.store(at, v128.bitselect(ids, v128.load(at), i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(length))));
      line += rowBytes;
      row += 8;
    } while (row < usize(count) << 3);
  }
}
