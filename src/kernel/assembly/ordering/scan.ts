import { intAt } from "../core/memory";
import { SUBPIXELS } from "../raster/view";
import { GrowingList } from "./list";
import { cornerX, cornerY, PaintedPieces, PieceCut, UNCUT } from "./pieces";

/**
 * Scan-converts a piece by the top-left rule, above its triangle's middle corner and then below it.
 * Coordinates are multiples of 1/256 below 2^16, so the products are exact in a double, and so is each ceiling.
 */
export function paintPiece(
  pieces: PaintedPieces,
  piece: i32,
  band: i32,
  sample: i32,
  lines: usize,
  step: usize,
  id: i32,
): void {
  const view = pieces.view;
  const firstX = f64(intAt(view.sampleOffsets, 2 * sample)) / SUBPIXELS - 0.5 * view.width;
  const firstY = f64(intAt(view.sampleOffsets, 2 * sample + 1)) / SUBPIXELS - 0.5 * view.height;
  const triangle = pieces.triangle(pieces.triangles.at(piece));
  const latestCut = pieces.latestCuts.at(piece);

  // From the top corner, the right side runs forwards through the corners and the left side backwards.
  let top = select<usize>(triangle + 8, triangle, cornerY(triangle + 8) < cornerY(triangle));
  top = select<usize>(triangle + 16, top, cornerY(triangle + 16) < cornerY(top));
  let leftFrom = top;
  let rightFrom = top;
  let leftTo = select<usize>(triangle + 16, top - 8, top === triangle);
  let rightTo = select<usize>(triangle, top + 8, top === triangle + 16);
  let row = max(view.top(band), i32(ceil(cornerY(top) - firstY)));
  const bottom = view.top(band) + view.rows(band);
  const width = f64x2.splat(f64(view.width));

  for (let half = 0; half < 2; half++) {
    const isLeftShorter = cornerY(leftTo) < cornerY(rightTo);
    const end = min(bottom, i32(ceil(cornerY(select<usize>(leftTo, rightTo, isLeftShorter)) - firstY)));
    // The left edge is in the first lane, and the right edge in the second.
    const x0 = f64x2(cornerX(leftFrom), cornerX(rightFrom));
    const y0 = f64x2(cornerY(leftFrom), cornerY(rightFrom));
    const dx = f64x2.sub(f64x2(cornerX(leftTo), cornerX(rightTo)), x0);
    const dy = f64x2.sub(f64x2(cornerY(leftTo), cornerY(rightTo)), y0);
    const down = f64x2.sub(f64x2.splat(firstY + row), y0);
    let across = f64x2.add(f64x2.mul(f64x2.sub(x0, f64x2.splat(firstX)), dy), f64x2.mul(down, dx));
    for (; row < end; row++) {
      let span = f64x2.div(across, dy);
      if (latestCut !== UNCUT) span = withinCuts(span, pieces.cuts, latestCut, firstX, firstY + row);
      const columns = i32x4.trunc_sat_f64x2_s_zero(f64x2.pmin(f64x2.pmax(f64x2.ceil(span), f64x2.splat(0)), width));
      const line = lines + usize(row - view.top(band)) * step;
      fillSpan(line, i32x4.extract_lane(columns, 0), i32x4.extract_lane(columns, 1), id);
      across = f64x2.add(across, dx);
    }
    if (isLeftShorter) {
      leftFrom = leftTo;
      leftTo = rightTo;
    } else {
      rightFrom = rightTo;
      rightTo = leftTo;
    }
  }
}

/** Narrows the ends of a span at height y, in columns. A cut's line belongs to its positive side. @inline */
function withinCuts(whole: v128, cuts: GrowingList, latestCut: i32, firstX: f64, y: f64): v128 {
  let span = whole;
  for (let at = latestCut; at !== UNCUT; ) {
    const cut = changetype<PieceCut>(cuts.doubleAt(at));
    const rest = cut.b * y + cut.c;
    if (cut.a !== 0) {
      const column = f64x2.splat(-rest / cut.a - firstX);
      const narrowed = v128.shuffle<f64>(f64x2.pmax(span, column), f64x2.pmin(span, column), 0, 3);
      span = v128.bitselect(
        narrowed,
        span,
        f64x2.gt(f64x2.mul(f64x2.splat(cut.a * cut.side), f64x2(1, -1)), f64x2.splat(0)),
      );
    } else if (rest >= 0 !== cut.side > 0) span = f64x2.splat(0);
    at = i32(cut.earlier);
  }
  return span;
}

/** The last store may reach past the span, but puts back what was there. @inline */
function fillSpan(line: usize, left: i32, right: i32, id: i32): void {
  const ids = i32x4.splat(id);
  let at = line + (usize(left) << 2);
  let count = right - left;
  for (; count > 4; count -= 4, at += 16) v128.store(at, ids);
  v128.store(at, v128.bitselect(ids, v128.load(at), i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count))));
}
