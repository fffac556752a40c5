// Solves a large triangle's edge functions for each row's first and last covered column.
// Coordinates differ by at most 2^24, so every product is exact in a double, and so is the floor of each quotient.

import { ScreenQuad } from "../../camera/view/batch.kernel";
import { firstPixel, lowest } from "../../camera/view/setup.kernel";
import { both, highPair, lowPair, minus, plus, times } from "../../kernel/lanes/pairs.kernel";
import { lane0, lane1, lane2, splat, whole } from "../../kernel/lanes/simd.kernel";
import { recordAt } from "../../kernel/memory.kernel";
import { biasOf } from "./boxes.kernel";
import { Place, ZBuffer } from "./buffer.kernel";
import { SampleBox } from "./triangle.kernel";

/** A row's first and last covered column, counted from the box's first, as floats in the first two lanes. */
export type Span = v128;

/** Readies the edges for the top row of the triangle's box. @inline */
export function startEdges(buffer: ZBuffer, triangle: i32, sample: i32): void {
  const batch = buffer.batch;
  const quad = recordAt<ScreenQuad>(batch.quads, triangle >> 2);
  // Lanes 0 to 2 hold the three edges.
  const xs = quad.xs.lane(triangle & 3);
  const ys = quad.ys.lane(triangle & 3);
  const dx = i32x4.sub(v128.shuffle<i32>(xs, xs, 1, 2, 0, 0), xs);
  const dy = i32x4.sub(v128.shuffle<i32>(ys, ys, 1, 2, 0, 0), ys);
  const bias = biasOf(dx, dy);
  const low = lowest(batch.corner(triangle, 0), batch.corner(triangle, 1), batch.corner(triangle, 2));
  const offset = batch.screen.view.sampleOffset(sample);
  const start = i32x4.add(i32x4.shl(i32x4.max_s(firstPixel(low, offset), buffer.first), 8), offset);
  const toX = i32x4.sub(lane0(start), xs);
  const toY = i32x4.sub(lane1(start), ys);
  buffer.edgesLow = plus(minus(times(lowPair(dx), lowPair(toY)), times(lowPair(dy), lowPair(toX))), lowPair(bias));
  buffer.edgesHigh = plus(
    minus(times(highPair(dx), highPair(toY)), times(highPair(dy), highPair(toX))),
    highPair(bias),
  );
  buffer.perRowLow = times(lowPair(dx), both(256));
  buffer.perRowHigh = times(highPair(dx), both(256));
  // A level edge gets a tiny slope, so that it leaves all of a row or none.
  buffer.slopeLow = f64x2.pmax(times(lowPair(i32x4.abs(dy)), both(256)), both(1e-30));
  buffer.slopeHigh = f64x2.pmax(times(highPair(i32x4.abs(dy)), both(256)), both(1e-30));
  buffer.isRightEdge = i32x4.gt_s(dy, whole(0));
}

/** An edge leaves floor(its function / its slope) columns of room: a right edge to the right, a left to the left. @inline */
export function spanOfRow(buffer: ZBuffer, box: SampleBox): Span {
  const roomLow = f32x4.demote_f64x2_zero(f64x2.floor(f64x2.div(buffer.edgesLow, buffer.slopeLow)));
  const roomHigh = f32x4.demote_f64x2_zero(f64x2.floor(f64x2.div(buffer.edgesHigh, buffer.slopeHigh)));
  const room = v128.shuffle<f64>(roomLow, roomHigh, 0, 2);
  const isRight = buffer.isRightEdge;
  const lastColumn = box.lastColumn;
  const lefts = f32x4.pmax(v128.andnot(f32x4.neg(room), isRight), splat(0));
  const rights = f32x4.pmin(v128.bitselect(room, lastColumn, isRight), lastColumn);
  const left = f32x4.pmax(f32x4.pmax(lefts, lane1(lefts)), lane2(lefts));
  const right = f32x4.pmin(f32x4.pmin(rights, lane1(rights)), lane2(rights));
  return v128.shuffle<f32>(left, right, 0, 4, 1, 5);
}

/** Down one row. @inline */
export function stepEdges(buffer: ZBuffer): void {
  buffer.edgesLow = plus(buffer.edgesLow, buffer.perRowLow);
  buffer.edgesHigh = plus(buffer.edgesHigh, buffer.perRowHigh);
}

/** @inline */
export function leftOf(span: Span): f32 {
  return f32x4.extract_lane(span, 0);
}

/** @inline */
export function rightOf(span: Span): f32 {
  return f32x4.extract_lane(span, 1);
}

/** The place that is some columns along a row of a box. @inline */
export function placeIn(row: Place, column: f32): Place {
  return row + (usize(i32(column)) << 2);
}
