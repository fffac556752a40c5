// The Z-buffer's inner loops. A band's buffers are laid out as [row][sample][column], `pitch` columns to a line.
//
// A sample is covered when all three edge functions are at least 0. An edge that is neither a top nor a left edge
// has 1 subtracted, so a sample on an edge that two triangles share goes to exactly one of them.

import { firstPixel, groupBox, lastPixel, offsetBound } from "./bins";
import {
  bandDepths,
  bandIds,
  bandShift,
  binEntries,
  binStarts,
  height,
  pitch,
  positions,
  quads,
  sampleOffsets,
  samples,
  screenVertices,
  triangles,
  width,
} from "./bound";
import { fetchCorners, intAt, setInt, slot, vectorAt } from "./memory";
import { clippedAt, depthPlane, facesThisWay, highest, lowest, nearnessBound, surfaceId } from "./setup";
import { add, lane0, lane1, lane2, mad, splat } from "./simd";

// Up to this size in 1/256 pixel, edge functions stay below 2^31, and testing the whole box beats finding spans.
const SMALL_WIDTH = 24 << 8;
const SMALL_HEIGHT = 128 << 8;
/** A group that is wider than this is scattered, and testing its triangles one by one is quicker. */
const GROUP_WIDTH = 96 << 8;
const BATCH = 128;

/** Finds the frontmost surface at each sample of a band. Returns 0, and writes nothing, if the band is empty. */
export function fillDepthBand(band: i32, _tasks: i32, _previous: i32): i32 {
  const from = intAt(binStarts, 2 * band);
  const firstBack = intAt(binStarts, 2 * band + 1);
  const to = intAt(binStarts, 2 * band + 2);
  if (from === to) return 0;
  const top = band << bandShift;
  const bottom = min(height, (band + 1) << bandShift) - 1;
  const bytes = usize((bottom - top + 1) * samples * pitch) << 2;
  memory.fill(bandIds, 0, bytes);
  // Four of these bytes are the float −1.7e38, behind everything.
  memory.fill(bandDepths, 0xfe, bytes);
  fillBin(from, firstBack, false, top, bottom);
  // Back faces come last, when those of a closed surface are hidden already.
  fillBin(firstBack, dropHiddenGroups(firstBack, to, top, bottom), true, top, bottom);
  return 1;
}

/** Takes out of a bin the triangles whose whole group is hidden, without a look at them. Returns its new end. */
function dropHiddenGroups(from: i32, to: i32, top: i32, bottom: i32): i32 {
  const lowOffset = offsetBound(false);
  const highOffset = offsetBound(true);
  let end = from;
  let tested: usize = 0;
  let isKept = true;
  for (let at = from; at < to; at++) {
    const entry = intAt(binEntries, at);
    if (entry >= 0 && groupBox(entry) !== tested) {
      tested = groupBox(entry);
      const low = v128.load(tested);
      const high = v128.load(tested, 16);
      const isWide = i32x4.extract_lane(i32x4.sub(high, low), 0) > GROUP_WIDTH;
      isKept = isWide || !isHidden(low, high, lowOffset, highOffset, top, bottom);
    }
    setInt(binEntries, end, entry);
    end += i32(isKept) | i32(entry < 0);
  }
  return end;
}

function fillBin(from: i32, to: i32, isBack: bool, top: i32, bottom: i32): void {
  for (let at = from; at < to; at += BATCH) {
    fetchEntries(at, min(at + BATCH, to), isBack);
    fillEntries(at, min(at + BATCH, to), isBack, top, bottom);
  }
}

/** Copies each entry's screen vertices to the shader's scratch, in short loops whose trips to memory overlap. */
function fetchEntries(from: i32, to: i32, isBack: bool): void {
  const table = triangles;
  const vertices = screenVertices;
  const end = slot(quads, 3 * (to - from));
  for (let entry = binEntries + (usize(from) << 2), at = quads; at < end; entry += 4, at += 48) {
    v128.store(at, vectorAt(table, max(0, load<i32>(entry))));
  }
  for (let at = quads; at < end && !isBack; at += 48) fetchCorners(positions, 24, at);
  for (let at = quads; at < end; at += 48) {
    v128.store(at, vectorAt(vertices, load<i32>(at, 8)), 32);
    v128.store(at, vectorAt(vertices, load<i32>(at, 4)), 16);
    v128.store(at, vectorAt(vertices, load<i32>(at)));
  }
}

function fillEntries(from: i32, to: i32, isBack: bool, top: i32, bottom: i32): void {
  const lowOffset = offsetBound(false);
  const highOffset = offsetBound(true);
  for (let at = from, corners = quads; at < to; at++, corners += 48) {
    const entry = intAt(binEntries, at);
    const a = v128.load(corners);
    const b = v128.load(corners, 16);
    const c = v128.load(corners, 32);
    if (entry < 0) fillClipped(~entry, isBack, top, bottom);
    else if (!(isBack && isHidden(lowest(a, b, c), highest(a, b, c), lowOffset, highOffset, top, bottom))) {
      fillTriangle(entry, isBack, a, b, c, top, bottom);
    }
  }
}

function fillClipped(index: i32, isBack: bool, top: i32, bottom: i32): void {
  const polygon = clippedAt(index);
  for (let k = 2; k < polygon.cornerCount; k++) {
    const a = polygon.corner(0);
    const b = polygon.corner(k - 1);
    const c = polygon.corner(k);
    if (facesThisWay(a, b, c, isBack)) fillTriangle(polygon.triangle, isBack, a, b, c, top, bottom);
  }
}

/** Whether every sample in a box holds something nearer than any triangle in the box can be. @inline */
function isHidden(low: v128, high: v128, lowOffset: v128, highOffset: v128, top: i32, bottom: i32): bool {
  const first = i32x4.max_s(firstPixel(low, highOffset), i32x4(0, top, 0, 0));
  const last = i32x4.min_s(lastPixel(high, lowOffset), i32x4(width - 1, bottom, 0, 0));
  const bound = nearnessBound(low, high);
  const lineBytes = usize(pitch) << 2;
  const rows = i32x4.extract_lane(last, 1) - i32x4.extract_lane(first, 1) + 1;
  const start = bandDepths + usize((i32x4.extract_lane(first, 1) - top) * samples) * lineBytes;
  for (let column = i32x4.extract_lane(first, 0); column <= i32x4.extract_lane(last, 0); column += 4) {
    let at = start + (usize(column) << 2);
    let farthest = v128.load(at);
    for (let lines = rows * samples; --lines > 0; ) {
      at += lineBytes;
      farthest = f32x4.pmin(farthest, v128.load(at));
    }
    if (v128.any_true(f32x4.le(farthest, bound))) return false;
  }
  return true;
}

/** @inline */
function fillTriangle(triangle: i32, isBack: bool, a: v128, b: v128, c: v128, top: i32, bottom: i32): void {
  const plane = depthPlane(triangle, isBack, a, b, c);
  const id = i32x4.splat(surfaceId(triangle, isBack));

  // Lanes 0 to 2 hold the three edges, turned so that the inside is positive.
  const ab = v128.shuffle<i32>(a, b, 0, 4, 1, 5);
  const xs = v128.shuffle<i32>(ab, c, 0, 1, 4, 4);
  const ys = v128.shuffle<i32>(ab, c, 2, 3, 5, 5);
  const flip = i32x4.splat(i32(isBack) - 1);
  const dx = i32x4.sub(v128.xor(i32x4.sub(v128.shuffle<i32>(xs, xs, 1, 2, 0, 0), xs), flip), flip);
  const dy = i32x4.sub(v128.xor(i32x4.sub(v128.shuffle<i32>(ys, ys, 1, 2, 0, 0), ys), flip), flip);
  const zero = i32x4.splat(0);
  const bias = v128.or(i32x4.gt_s(dy, zero), v128.and(i32x4.eq(dy, zero), i32x4.lt_s(dx, zero)));

  const low = lowest(a, b, c);
  const high = highest(a, b, c);
  const isSmall = !(i32x4.bitmask(i32x4.gt_s(i32x4.sub(high, low), i32x4(SMALL_WIDTH, SMALL_HEIGHT, 0, 0))) & 3);
  const bandFirst = i32x4(0, top, 0, 0);
  const bandLast = i32x4(width - 1, bottom, 0, 0);
  const centre = f32x4(f32(width) * 0.5, f32(height) * 0.5, 0, 0);

  for (let s = 0; s < samples; s++) {
    const offset = v128.load64_zero(sampleOffsets + (usize(s) << 3));
    const first = i32x4.max_s(firstPixel(low, offset), bandFirst);
    const last = i32x4.min_s(lastPixel(high, offset), bandLast);
    if (i32x4.bitmask(i32x4.gt_s(first, last)) & 3) continue;
    const start = i32x4.add(i32x4.shl(first, 8), offset);
    const startPixels = f32x4.sub(f32x4.mul(f32x4.convert_i32x4_s(start), splat(1 / 256.0)), centre);
    const toX = i32x4.sub(lane0(start), xs);
    const toY = i32x4.sub(lane1(start), ys);
    const extent = i32x4.sub(last, first);
    const line = (i32x4.extract_lane(first, 1) - top) * samples + s;
    const at = usize(line * pitch + i32x4.extract_lane(first, 0)) << 2;
    if (isSmall) {
      const edges = i32x4.add(i32x4.sub(i32x4.mul(dx, toY), i32x4.mul(dy, toX)), bias);
      fillBox(at, extent, edges, dx, dy, startPixels, plane, id);
    } else {
      fillSpans(at, extent, toX, toY, dx, dy, bias, startPixels, plane, id);
    }
  }
}

/** Tests every sample of a small triangle's box, four at a time. @inline */
function fillBox(start: usize, extent: v128, edges: v128, dx: v128, dy: v128, xy: v128, plane: v128, id: v128): void {
  const perColumn = i32x4.neg(i32x4.shl(dy, 8));
  const perRow = i32x4.shl(dx, 8);
  const perGroup = i32x4.shl(perColumn, 2);
  const lanes = i32x4(0, 1, 2, 3);
  const rowBytes = usize(samples * pitch) << 2;
  const boxBytes = usize(i32x4.extract_lane(extent, 1) + 1) * rowBytes;
  let x = add(lane0(xy), f32x4(0, 1, 2, 3));
  let corner = edges;
  for (let column = 0; column <= i32x4.extract_lane(extent, 0); column += 4) {
    let e0 = i32x4.add(lane0(corner), i32x4.mul(lane0(perColumn), lanes));
    let e1 = i32x4.add(lane1(corner), i32x4.mul(lane1(perColumn), lanes));
    let e2 = i32x4.add(lane2(corner), i32x4.mul(lane2(perColumn), lanes));
    let y = lane1(xy);
    let at = start + (usize(column) << 2);
    const end = at + boxBytes;
    do {
      const outside = i32x4.shr_s(v128.or(v128.or(e0, e1), e2), 31);
      testDepth(at, mad(lane0(plane), x, mad(lane1(plane), y, lane2(plane))), outside, id);
      e0 = i32x4.add(e0, lane0(perRow));
      e1 = i32x4.add(e1, lane1(perRow));
      e2 = i32x4.add(e2, lane2(perRow));
      y = add(y, splat(1));
      at += rowBytes;
    } while (at < end);
    corner = i32x4.add(corner, perGroup);
    x = add(x, splat(4));
  }
}

/**
 * Solves the edge functions for each row's first and last covered column.
 * Coordinates differ by at most 2^24, so every product is exact in a double, and so is the floor of each quotient.
 */
function fillSpans(
  start: usize,
  extent: v128,
  toX: v128,
  toY: v128,
  dx: v128,
  dy: v128,
  bias: v128,
  xy: v128,
  plane: v128,
  id: v128,
): void {
  let edgesLow = f64x2.add(f64x2.sub(f64x2.mul(low(dx), low(toY)), f64x2.mul(low(dy), low(toX))), low(bias));
  let edgesHigh = f64x2.add(f64x2.sub(f64x2.mul(high(dx), high(toY)), f64x2.mul(high(dy), high(toX))), high(bias));
  const subpixels = f64x2.splat(256);
  const perRowLow = f64x2.mul(low(dx), subpixels);
  const perRowHigh = f64x2.mul(high(dx), subpixels);
  // An edge leaves floor(e / |slope|) columns of room: to the right of the start if dy > 0, else to its left.
  // A level edge gets a tiny slope, so that it leaves all the room or none.
  const tiny = f64x2.splat(1e-30);
  const slopeLow = f64x2.pmax(f64x2.mul(low(i32x4.abs(dy)), subpixels), tiny);
  const slopeHigh = f64x2.pmax(f64x2.mul(high(i32x4.abs(dy)), subpixels), tiny);
  const isRight = i32x4.gt_s(dy, i32x4.splat(0));
  const lastColumn = f32x4.convert_i32x4_s(lane0(extent));
  const rowBytes = usize(samples * pitch) << 2;
  const lanes = f32x4(0, 1, 2, 3);
  let y = lane1(xy);

  for (let row = 0, line = start; row <= i32x4.extract_lane(extent, 1); row++, line += rowBytes) {
    const roomLow = f32x4.demote_f64x2_zero(f64x2.floor(f64x2.div(edgesLow, slopeLow)));
    const roomHigh = f32x4.demote_f64x2_zero(f64x2.floor(f64x2.div(edgesHigh, slopeHigh)));
    const room = v128.shuffle<f64>(roomLow, roomHigh, 0, 2);
    const lefts = f32x4.pmax(v128.andnot(f32x4.neg(room), isRight), splat(0));
    const rights = f32x4.pmin(v128.bitselect(room, lastColumn, isRight), lastColumn);
    const left = f32x4.pmax(f32x4.pmax(lane0(lefts), lane1(lefts)), lane2(lefts));
    const right = f32x4.pmin(f32x4.pmin(lane0(rights), lane1(rights)), lane2(rights));
    if (f32x4.extract_lane(left, 0) <= f32x4.extract_lane(right, 0)) {
      const rowPart = mad(lane1(plane), y, lane2(plane));
      const lastX = add(lane0(xy), right);
      const end = line + (usize(i32(f32x4.extract_lane(right, 0))) << 2);
      let x = add(add(lane0(xy), left), lanes);
      for (let at = line + (usize(i32(f32x4.extract_lane(left, 0))) << 2); at <= end; at += 16) {
        testDepth(at, mad(lane0(plane), x, rowPart), f32x4.gt(x, lastX), id);
        x = add(x, splat(4));
      }
    }
    edgesLow = f64x2.add(edgesLow, perRowLow);
    edgesHigh = f64x2.add(edgesHigh, perRowHigh);
    y = add(y, splat(1));
  }
}

/** Lanes 0 and 1 as doubles. @inline */
function low(integers: v128): v128 {
  return f64x2.convert_low_i32x4_s(integers);
}

/** Lanes 2 and 3 as doubles. @inline */
function high(integers: v128): v128 {
  return low(v128.shuffle<i32>(integers, integers, 2, 3, 2, 3));
}

/** Only a strictly nearer sample wins, so a tie stays with the front face, and then the earlier one. @inline */
function testDepth(at: usize, nearness: v128, outside: v128, id: v128): void {
  const held = v128.load(bandDepths + at);
  const wins = v128.andnot(f32x4.gt(nearness, held), outside);
  v128.store(bandDepths + at, v128.bitselect(nearness, held, wins));
  v128.store(bandIds + at, v128.bitselect(id, v128.load(bandIds + at), wins));
}
