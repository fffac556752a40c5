// The Z-buffer's inner loops.
//
// A sample is covered when all three edge functions are at least 0. An edge that is neither a top nor a left edge
// has 1 subtracted, so a sample on an edge that two triangles share goes to exactly one of them.

import { BandRing } from "../core/bands";
import { fetchCorners, intAt, setInt, slot, vectorAt } from "../core/memory";
import { add, lane0, lane1, lane2, mad, splat } from "../core/simd";
import { Bytes } from "../core/types";
import { surfaceId } from "../geometry/geometry";
import { Screen } from "./screen";
import { depthPlane, facesThisWay, firstPixel, highest, lastPixel, lowest, nearnessBound } from "./setup";

// Up to this size in 1/256 pixel, edge functions stay below 2^31, and testing the whole box beats finding spans.
const SMALL_WIDTH = 24 << 8;
const SMALL_HEIGHT = 128 << 8;
/** A group that is wider than this is scattered, and testing its triangles one by one is quicker. */
const GROUP_WIDTH = 96 << 8;
const BATCH = 128;
export const FETCH_BYTES = 48 * BATCH;
/** Four of these bytes are the float −1.7e38, behind everything. */
export const EMPTY_DEPTH_BYTE: u8 = 0xfe;

/** One thread's Z-buffer. */
@unmanaged
export class ZBuffer {
  screen: Screen;
  idRing: BandRing;
  depthRing: BandRing;
  /** Scratch for a batch's screen vertices. */
  fetched: Bytes;
  /** The band that is being filled: its buffers, and its first and last pixel. */
  ids: usize;
  depths: usize;
  first: v128;
  last: v128;
}

/** Finds the frontmost surface at each sample of a band. Returns 0, and writes nothing, if the band is empty. */
export function fillDepthBand(buffer: ZBuffer, band: i32, _previous: i32): i32 {
  const view = buffer.screen.view;
  const from = intAt(buffer.screen.binStarts, 2 * band);
  const firstBack = intAt(buffer.screen.binStarts, 2 * band + 1);
  const to = intAt(buffer.screen.binStarts, 2 * band + 2);
  if (from === to) return 0;
  buffer.ids = buffer.idRing.at(band);
  buffer.depths = buffer.depthRing.at(band);
  buffer.first = i32x4(0, view.top(band), 0, 0);
  buffer.last = i32x4(view.width - 1, view.top(band) + view.rows(band) - 1, 0, 0);
  const bytes = usize(view.rows(band) * view.samples * view.pitch) << 2;
  memory.fill(buffer.ids, 0, bytes);
  memory.fill(buffer.depths, EMPTY_DEPTH_BYTE, bytes);
  fillBin(buffer, from, firstBack, false);
  // Back faces come last, when those of a closed surface are hidden already.
  fillBin(buffer, firstBack, dropHiddenGroups(buffer, firstBack, to), true);
  return 1;
}

/** Takes out of a bin the triangles whose whole group is hidden, without a look at them. Returns its new end. */
function dropHiddenGroups(buffer: ZBuffer, from: i32, to: i32): i32 {
  const screen = buffer.screen;
  const entries = screen.entries;
  const lowOffset = screen.view.offsetBound(false);
  const highOffset = screen.view.offsetBound(true);
  let end = from;
  let tested: usize = 0;
  let isKept = true;
  for (let at = from; at < to; at++) {
    const entry = intAt(entries, at);
    if (entry >= 0 && screen.groupBox(entry) !== tested) {
      tested = screen.groupBox(entry);
      const low = v128.load(tested);
      const high = v128.load(tested, 16);
      const isWide = i32x4.extract_lane(i32x4.sub(high, low), 0) > GROUP_WIDTH;
      isKept = isWide || !isHidden(buffer, low, high, lowOffset, highOffset);
    }
    setInt(entries, end, entry);
    end += i32(isKept) | i32(entry < 0);
  }
  return end;
}

function fillBin(buffer: ZBuffer, from: i32, to: i32, isBack: bool): void {
  for (let at = from; at < to; at += BATCH) {
    fetchEntries(buffer.screen, at, min(at + BATCH, to), isBack, buffer.fetched);
    fillEntries(buffer, at, min(at + BATCH, to), isBack);
  }
}

/** Copies each entry's screen vertices, in short loops whose trips to memory overlap. */
function fetchEntries(screen: Screen, from: i32, to: i32, isBack: bool, fetched: usize): void {
  const triangles = screen.view.geometry.triangles;
  const positions = screen.view.geometry.positions;
  const vertices = screen.vertices;
  const end = slot(fetched, 3 * (to - from));
  for (let entry = screen.entries + (usize(from) << 2), at = fetched; at < end; entry += 4, at += 48) {
    v128.store(at, vectorAt(triangles, max(0, load<i32>(entry))));
  }
  for (let at = fetched; at < end && !isBack; at += 48) fetchCorners(positions, 24, at);
  for (let at = fetched; at < end; at += 48) {
    v128.store(at, vectorAt(vertices, load<i32>(at, 8)), 32);
    v128.store(at, vectorAt(vertices, load<i32>(at, 4)), 16);
    v128.store(at, vectorAt(vertices, load<i32>(at)));
  }
}

function fillEntries(buffer: ZBuffer, from: i32, to: i32, isBack: bool): void {
  const lowOffset = buffer.screen.view.offsetBound(false);
  const highOffset = buffer.screen.view.offsetBound(true);
  for (let at = from, corners = buffer.fetched; at < to; at++, corners += 48) {
    const entry = intAt(buffer.screen.entries, at);
    const a = v128.load(corners);
    const b = v128.load(corners, 16);
    const c = v128.load(corners, 32);
    if (entry < 0) fillClipped(buffer, ~entry, isBack);
    else if (!(isBack && isHidden(buffer, lowest(a, b, c), highest(a, b, c), lowOffset, highOffset))) {
      fillTriangle(buffer, entry, isBack, a, b, c);
    }
  }
}

function fillClipped(buffer: ZBuffer, index: i32, isBack: bool): void {
  const polygon = buffer.screen.polygon(index);
  for (let k = 2; k < polygon.cornerCount; k++) {
    const a = polygon.corner(0);
    const b = polygon.corner(k - 1);
    const c = polygon.corner(k);
    if (facesThisWay(a, b, c, isBack)) fillTriangle(buffer, polygon.triangle, isBack, a, b, c);
  }
}

/** Whether every sample in a box holds something nearer than any triangle in the box can be. @inline */
function isHidden(buffer: ZBuffer, low: v128, high: v128, lowOffset: v128, highOffset: v128): bool {
  const view = buffer.screen.view;
  const first = i32x4.max_s(firstPixel(low, highOffset), buffer.first);
  const last = i32x4.min_s(lastPixel(high, lowOffset), buffer.last);
  const bound = nearnessBound(low, high);
  const lineBytes = usize(view.pitch) << 2;
  const allLines = (i32x4.extract_lane(last, 1) - i32x4.extract_lane(first, 1) + 1) * view.samples;
  const start = buffer.depths + usize(i32x4.extract_lane(i32x4.sub(first, buffer.first), 1) * view.samples) * lineBytes;
  for (let column = i32x4.extract_lane(first, 0); column <= i32x4.extract_lane(last, 0); column += 4) {
    let at = start + (usize(column) << 2);
    let farthest = v128.load(at);
    for (let lines = allLines; --lines > 0; ) {
      at += lineBytes;
      farthest = f32x4.pmin(farthest, v128.load(at));
    }
    if (v128.any_true(f32x4.le(farthest, bound))) return false;
  }
  return true;
}

/** @inline */
function fillTriangle(buffer: ZBuffer, triangle: i32, isBack: bool, a: v128, b: v128, c: v128): void {
  const view = buffer.screen.view;
  const plane = depthPlane(view, triangle, isBack, a, b, c);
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
  const samples = view.samples;
  const rowBytes = usize(samples * view.pitch) << 2;
  const toIds = buffer.ids - buffer.depths;
  const centre = f32x4(f32(view.width) * 0.5, f32(view.height) * 0.5, 0, 0);

  for (let s = 0; s < samples; s++) {
    const offset = view.sampleOffset(s);
    const first = i32x4.max_s(firstPixel(low, offset), buffer.first);
    const last = i32x4.min_s(lastPixel(high, offset), buffer.last);
    if (i32x4.bitmask(i32x4.gt_s(first, last)) & 3) continue;
    const start = i32x4.add(i32x4.shl(first, 8), offset);
    const startPixels = f32x4.sub(f32x4.mul(f32x4.convert_i32x4_s(start), splat(1 / 256.0)), centre);
    const toX = i32x4.sub(lane0(start), xs);
    const toY = i32x4.sub(lane1(start), ys);
    const extent = i32x4.sub(last, first);
    const line = i32x4.extract_lane(i32x4.sub(first, buffer.first), 1) * samples + s;
    const at = buffer.depths + (usize(line * view.pitch + i32x4.extract_lane(first, 0)) << 2);
    if (isSmall) {
      const edges = i32x4.add(i32x4.sub(i32x4.mul(dx, toY), i32x4.mul(dy, toX)), bias);
      fillBox(at, toIds, rowBytes, extent, edges, dx, dy, startPixels, plane, id);
    } else {
      fillSpans(at, toIds, rowBytes, extent, toX, toY, dx, dy, bias, startPixels, plane, id);
    }
  }
}

/** Tests every sample of a small triangle's box, four at a time. @inline */
function fillBox(
  start: usize,
  toIds: usize,
  rowBytes: usize,
  extent: v128,
  edges: v128,
  dx: v128,
  dy: v128,
  xy: v128,
  plane: v128,
  id: v128,
): void {
  const perColumn = i32x4.neg(i32x4.shl(dy, 8));
  const perRow = i32x4.shl(dx, 8);
  const perGroup = i32x4.shl(perColumn, 2);
  const lanes = i32x4(0, 1, 2, 3);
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
      testDepth(at, toIds, mad(lane0(plane), x, mad(lane1(plane), y, lane2(plane))), outside, id);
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
  toIds: usize,
  rowBytes: usize,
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
        testDepth(at, toIds, mad(lane0(plane), x, rowPart), f32x4.gt(x, lastX), id);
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
function testDepth(at: usize, toIds: usize, nearness: v128, outside: v128, id: v128): void {
  const held = v128.load(at);
  const wins = v128.andnot(f32x4.gt(nearness, held), outside);
  v128.store(at, v128.bitselect(nearness, held, wins));
  v128.store(at + toIds, v128.bitselect(id, v128.load(at + toIds), wins));
}
