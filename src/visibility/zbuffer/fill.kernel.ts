// Scan conversion with a depth test.
//
// A sample is covered when all three edge functions are at least 0. An edge that is neither a top nor a left edge
// has 1 subtracted, so a sample on an edge that two triangles share goes to exactly one of them.

import { ScreenQuad, TriangleBatch } from "../../camera/view/batch.kernel";
import { firstPixel, highest, lastPixel, lowest } from "../../camera/view/setup.kernel";
import { both, highPair, lowPair, minus, plus, times } from "../../kernel/lanes/pairs.kernel";
import { add, lane0, lane1, lane2, mad, mul, splat, sub, whole } from "../../kernel/lanes/simd.kernel";
import { next, recordAt } from "../../kernel/memory.kernel";
import { Lanes } from "../../kernel/types.kernel";
import { BoxQuad, DepthBand } from "./depth-band.kernel";

// Up to this size in 1/256 pixel, edge functions stay below 2^31, and testing the whole box beats finding spans.
const SMALL_WIDTH = 24 << 8;
const SMALL_HEIGHT = 128 << 8;

/** Draws a batch that has been set up, in its order. */
export function fillBatch(band: DepthBand, batch: TriangleBatch): void {
  for (let sample = 0; sample < batch.screen.view.samples; sample++) {
    let rest = findBoxes(band, batch, sample) & (u64.MAX_VALUE >> (64 - batch.count));
    while (rest) {
      const large = rest & band.areLarge;
      const beforeLarge = (large & -large) - 1;
      if (rest & beforeLarge) fillBoxes(band, batch, rest & beforeLarge);
      if (large) fillSpans(band, batch, i32(ctz(large)), sample);
      rest &= ~beforeLarge << 1;
    }
  }
}

/** Returns a bit for each box that has a sample in the band. */
function findBoxes(band: DepthBand, batch: TriangleBatch, sample: i32): u64 {
  const view = batch.screen.view;
  const offsetX = lane0(view.sampleOffset(sample));
  const offsetY = lane1(view.sampleOffset(sample));
  const rowBytes = whole((view.samples * view.pitch) << 2);
  const origin = whole(i32(band.depths) + ((sample * view.pitch) << 2));
  const centreX = splat(f32(view.width) * 0.5);
  const centreY = splat(f32(view.height) * 0.5);
  let areEmpty: u64 = 0;
  let areLarge: u64 = 0;
  let box = band.boxes;
  for (let quad = batch.quads, end = batch.endQuad, k: u64 = 0; quad !== end; quad = next<ScreenQuad>(quad), k += 4) {
    const xs = quad.xs;
    const ys = quad.ys;
    const left = lowest(xs.x, xs.y, xs.z);
    const right = highest(xs.x, xs.y, xs.z);
    const top = lowest(ys.x, ys.y, ys.z);
    const bottom = highest(ys.x, ys.y, ys.z);
    const isWide = i32x4.gt_s(i32x4.sub(right, left), whole(SMALL_WIDTH));
    areLarge |= u64(i32x4.bitmask(v128.or(isWide, i32x4.gt_s(i32x4.sub(bottom, top), whole(SMALL_HEIGHT))))) << k;
    const column = firstPixel(left, offsetX);
    const row = i32x4.max_s(firstPixel(top, offsetY), lane1(band.first));
    const lastColumns = i32x4.sub(i32x4.min_s(lastPixel(right, offsetX), lane0(band.last)), column);
    const lastRows = i32x4.sub(i32x4.min_s(lastPixel(bottom, offsetY), lane1(band.last)), row);
    areEmpty |= u64(i32x4.bitmask(v128.or(lastColumns, lastRows))) << k;
    const rowStarts = i32x4.add(origin, i32x4.mul(i32x4.sub(row, lane1(band.first)), rowBytes));
    box.starts = i32x4.add(rowStarts, i32x4.shl(column, 2));
    box.heights = i32x4.add(i32x4.mul(lastRows, rowBytes), rowBytes);
    box.lastColumns = lastColumns;
    const x = i32x4.add(i32x4.shl(column, 8), offsetX);
    const y = i32x4.add(i32x4.shl(row, 8), offsetY);
    box.x = sub(mul(f32x4.convert_i32x4_s(x), splat(1 / 256.0)), centreX);
    box.y = sub(mul(f32x4.convert_i32x4_s(y), splat(1 / 256.0)), centreY);
    setEdge(box, 0, xs.x, ys.x, xs.y, ys.y, x, y);
    setEdge(box, 1, xs.y, ys.y, xs.z, ys.z, x, y);
    setEdge(box, 2, xs.z, ys.z, xs.x, ys.x, x, y);
    box = next<BoxQuad>(box);
  }
  band.areLarge = areLarge;
  return ~areEmpty;
}

/** @inline */
function setEdge(box: BoxQuad, k: usize, fromX: v128, fromY: v128, toX: v128, toY: v128, x: v128, y: v128): void {
  const dx = i32x4.sub(toX, fromX);
  const dy = i32x4.sub(toY, fromY);
  const edge = i32x4.sub(i32x4.mul(dx, i32x4.sub(y, fromY)), i32x4.mul(dy, i32x4.sub(x, fromX)));
  v128.store(changetype<usize>(box.edges) + 16 * k, i32x4.add(edge, biasOf(dx, dy)));
  v128.store(changetype<usize>(box.perColumn) + 16 * k, i32x4.shl(i32x4.sub(fromY, toY), 8));
  v128.store(changetype<usize>(box.perRow) + 16 * k, i32x4.shl(dx, 8));
}

/** −1 where dy > 0, or dy = 0 and dx < 0. @inline */
function biasOf(dx: v128, dy: v128): v128 {
  return i32x4.gt_s(dy, i32x4.shr_s(dx, 31));
}

/** A record moved along so that its first lane is that of one triangle. @inline */
function atLane<Quad>(first: Quad, index: i32): usize {
  return changetype<usize>(recordAt<Quad>(first, index >> 2)) + (usize(index & 3) << 2);
}

/** Tests every sample of some small triangles' boxes, four at a time. */
function fillBoxes(band: DepthBand, batch: TriangleBatch, which: u64): void {
  const view = batch.screen.view;
  const rowBytes = usize(view.samples * view.pitch) << 2;
  const toIds = band.ids - band.depths;
  const boxes = band.boxes;
  const quads = batch.quads;
  const lanes = i32x4(0, 1, 2, 3);
  for (let rest = which; rest; rest &= rest - 1) {
    const box = atLane<BoxQuad>(boxes, i32(ctz(rest)));
    const quad = atLane<ScreenQuad>(quads, i32(ctz(rest)));
    const id = v128.load32_splat(quad, offsetof<ScreenQuad>("ids"));
    const b = v128.load32_splat(quad, offsetof<ScreenQuad>("plane$y"));
    const c = v128.load32_splat(quad, offsetof<ScreenQuad>("plane$z"));
    const perRow0 = v128.load32_splat(box, offsetof<BoxQuad>("perRow$x"));
    const perRow1 = v128.load32_splat(box, offsetof<BoxQuad>("perRow$y"));
    const perRow2 = v128.load32_splat(box, offsetof<BoxQuad>("perRow$z"));
    let start = load<usize>(box, offsetof<BoxQuad>("starts"));
    const lastStart = start + (load<usize>(box, offsetof<BoxQuad>("lastColumns")) << 2);
    let columns = lanes;
    do {
      let e0 = i32x4.add(
        v128.load32_splat(box, offsetof<BoxQuad>("edges$x")),
        i32x4.mul(v128.load32_splat(box, offsetof<BoxQuad>("perColumn$x")), columns),
      );
      let e1 = i32x4.add(
        v128.load32_splat(box, offsetof<BoxQuad>("edges$y")),
        i32x4.mul(v128.load32_splat(box, offsetof<BoxQuad>("perColumn$y")), columns),
      );
      let e2 = i32x4.add(
        v128.load32_splat(box, offsetof<BoxQuad>("edges$z")),
        i32x4.mul(v128.load32_splat(box, offsetof<BoxQuad>("perColumn$z")), columns),
      );
      const x = add(v128.load32_splat(box, offsetof<BoxQuad>("x")), f32x4.convert_i32x4_s(columns));
      const ax = mul(v128.load32_splat(quad, offsetof<ScreenQuad>("plane$x")), x);
      let y = v128.load32_splat(box, offsetof<BoxQuad>("y"));
      let at = start;
      const end = start + load<usize>(box, offsetof<BoxQuad>("heights"));
      do {
        testDepth(at, toIds, add(ax, mad(b, y, c)), i32x4.shr_s(v128.or(v128.or(e0, e1), e2), 31), id);
        e0 = i32x4.add(e0, perRow0);
        e1 = i32x4.add(e1, perRow1);
        e2 = i32x4.add(e2, perRow2);
        y = add(y, splat(1));
        at += rowBytes;
      } while (at < end);
      columns = i32x4.add(columns, whole(4));
      start += 16;
    } while (start <= lastStart);
  }
}

/**
 * Solves a large triangle's edge functions for each row's first and last covered column.
 * Coordinates differ by at most 2^24, so every product is exact in a double, and so is the floor of each quotient.
 */
function fillSpans(band: DepthBand, batch: TriangleBatch, index: i32, sample: i32): void {
  const view = batch.screen.view;
  const rowBytes = usize(view.samples * view.pitch) << 2;
  const toIds = band.ids - band.depths;
  const box = atLane<BoxQuad>(band.boxes, index);
  const quad = recordAt<ScreenQuad>(batch.quads, index >> 2);
  const plane = batch.plane(index);
  const id = whole(batch.id(index));

  // Lanes 0 to 2 hold the three edges.
  const xs = quad.xs.lane(index & 3);
  const ys = quad.ys.lane(index & 3);
  const dx = i32x4.sub(v128.shuffle<i32>(xs, xs, 1, 2, 0, 0), xs);
  const dy = i32x4.sub(v128.shuffle<i32>(ys, ys, 1, 2, 0, 0), ys);
  const bias = biasOf(dx, dy);
  const low = lowest(batch.corner(index, 0), batch.corner(index, 1), batch.corner(index, 2));
  const offset = view.sampleOffset(sample);
  const start = i32x4.add(i32x4.shl(i32x4.max_s(firstPixel(low, offset), band.first), 8), offset);
  const toX = i32x4.sub(lane0(start), xs);
  const toY = i32x4.sub(lane1(start), ys);
  let edgesLow = plus(minus(times(lowPair(dx), lowPair(toY)), times(lowPair(dy), lowPair(toX))), lowPair(bias));
  let edgesHigh = plus(minus(times(highPair(dx), highPair(toY)), times(highPair(dy), highPair(toX))), highPair(bias));
  const perRowLow = times(lowPair(dx), both(256));
  const perRowHigh = times(highPair(dx), both(256));
  // An edge leaves floor(e / |slope|) columns of room: to the right of the start if dy > 0, else to its left.
  // A level edge gets a tiny slope, so that it leaves all the room or none.
  const slopeLow = f64x2.pmax(times(lowPair(i32x4.abs(dy)), both(256)), both(1e-30));
  const slopeHigh = f64x2.pmax(times(highPair(i32x4.abs(dy)), both(256)), both(1e-30));
  const isRight = i32x4.gt_s(dy, whole(0));
  const lastColumn = f32x4.convert_i32x4_s(v128.load32_splat(box, offsetof<BoxQuad>("lastColumns")));
  const firstX = v128.load32_splat(box, offsetof<BoxQuad>("x"));
  let y = v128.load32_splat(box, offsetof<BoxQuad>("y"));
  let line = load<usize>(box, offsetof<BoxQuad>("starts"));

  for (const endLine = line + load<usize>(box, offsetof<BoxQuad>("heights")); line < endLine; line += rowBytes) {
    const roomLow = f32x4.demote_f64x2_zero(f64x2.floor(f64x2.div(edgesLow, slopeLow)));
    const roomHigh = f32x4.demote_f64x2_zero(f64x2.floor(f64x2.div(edgesHigh, slopeHigh)));
    const room = v128.shuffle<f64>(roomLow, roomHigh, 0, 2);
    const lefts = f32x4.pmax(v128.andnot(f32x4.neg(room), isRight), splat(0));
    const rights = f32x4.pmin(v128.bitselect(room, lastColumn, isRight), lastColumn);
    const left = f32x4.pmax(f32x4.pmax(lane0(lefts), lane1(lefts)), lane2(lefts));
    const right = f32x4.pmin(f32x4.pmin(lane0(rights), lane1(rights)), lane2(rights));
    if (f32x4.extract_lane(left, 0) <= f32x4.extract_lane(right, 0)) {
      const rowPart = mad(lane1(plane), y, lane2(plane));
      const lastX = add(firstX, right);
      const end = line + (usize(i32(f32x4.extract_lane(right, 0))) << 2);
      let x = add(add(firstX, left), f32x4(0, 1, 2, 3));
      for (let at = line + (usize(i32(f32x4.extract_lane(left, 0))) << 2); at <= end; at += 16) {
        testDepth(at, toIds, mad(lane0(plane), x, rowPart), f32x4.gt(x, lastX), id);
        x = add(x, splat(4));
      }
    }
    edgesLow = plus(edgesLow, perRowLow);
    edgesHigh = plus(edgesHigh, perRowHigh);
    y = add(y, splat(1));
  }
}

/**
 * Only a strictly nearer sample wins, so a tie stays with the front face, and then the earlier one. A sample outside
 * the triangle becomes NaN, which is nearer than nothing. @inline
 */
function testDepth(at: usize, toIds: usize, nearness: Lanes, outside: v128, id: v128): void {
  const held = v128.load(at);
  const offered = v128.or(nearness, outside);
  v128.store(at, f32x4.pmax(held, offered));
  v128.store(at + toIds, v128.bitselect(id, v128.load(at + toIds), f32x4.gt(offered, held)));
}
