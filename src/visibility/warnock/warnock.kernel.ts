// The inner loops of Warnock's algorithm. Each band starts from the whole picture's square, and keeps to its own rows.
// A square's four quadrants are sorted out together, one in each lane.

import { firstPixel } from "../../camera/view/setup.kernel";
import { lane0, lane1, splat, where, whole } from "../../kernel/lanes/simd.kernel";
import { intAt, intLane, setInt } from "../../kernel/memory.kernel";
import { Bytes, Ints } from "../../kernel/types.kernel";
import { Band, closeBand, openBand } from "../band.kernel";
import { fillSpan, ScreenTriangle } from "../triangle.kernel";
import {
  boxesMet,
  covered,
  leftsOf,
  nearnessAt,
  notOutside,
  QUADRANT_BITS,
  surrounded,
  topsOf,
} from "./quadrants.kernel";
import { dropHidden } from "./surrounder.kernel";

const NO_SURROUNDER = -1;

@unmanaged
export class WarnockCounts {
  quadrants: f64;
  empty: f64;
  onePolygon: f64;
  surrounded: f64;
  singlePixels: f64;
}

/** One thread's subdivision. */
@unmanaged
export class Warnock {
  /** The least and the greatest x and y that a sample has within its pixel. */
  lowOffset: v128;
  highOffset: v128;
  band: Band;
  counts: WarnockCounts;
  /** The triangles of each square from the root down to the current one, one list after another. */
  lists: Ints;
  rootSize: i32;
  /** If wanted: 1 for each pixel on a quadrant's outline. */
  sketch: Bytes;
}

export function subdivideBand(warnock: Warnock, index: i32, _previous: i32): i32 {
  const band = warnock.band;
  if (!openBand(band, index)) return 0;
  warnock.lowOffset = band.screen.view.offsetBound(false);
  warnock.highOffset = band.screen.view.offsetBound(true);
  for (let at = 0; at < band.count; at++) setInt(warnock.lists, at, at << QUADRANT_BITS);
  // The root is the one quadrant of this square that is in the picture.
  subdivide(warnock, 0, 0, 2 * warnock.rootSize, 0, band.count);
  closeBand(band);
  return 1;
}

/** Solves the quadrants of a square whose triangles are the list from..to. The recursion is at most 16 deep. */
function subdivide(warnock: Warnock, left: i32, top: i32, size: i32, from: i32, to: i32): void {
  const band = warnock.band;
  const half = size >> 1;
  const steps = i32x4(0, half, half, size);
  const columns = i32x4.min_s(i32x4.add(whole(left), steps), whole(band.screen.view.width));
  const rows = i32x4.min_s(i32x4.max_s(i32x4.add(whole(top), steps), whole(band.top)), whole(band.bottom));
  const xs = sampleSides(columns, lane0(warnock.lowOffset), lane0(warnock.highOffset));
  const ys = sampleSides(rows, lane1(warnock.lowOffset), lane1(warnock.highOffset));
  const surrounders = classify(warnock, xs, ys, from, to);

  for (let k = 0; k < 4; k++) {
    const pixels = sidesOf(columns, rows, k);
    if (i32x4.bitmask(i32x4.ge_s(pixels, v128.shuffle<i64>(pixels, pixels, 1, 1))) & 3) continue;
    const surrounder = intLane(surrounders, k);
    let end = gather(warnock.lists, k, from, to);
    if (surrounder !== NO_SURROUNDER)
      end = dropHidden(band, warnock.lists, band.triangle(surrounder), sidesOf(xs, ys, k), to, end);
    solve(warnock, pixels, top + half * (k >> 1), half, surrounder, to, end);
  }
}

/** `pixels` is the left, top, right and bottom of the band's part of a square whose own top is `top`. @inline */
function solve(warnock: Warnock, pixels: v128, top: i32, size: i32, surrounder: i32, from: i32, to: i32): void {
  const band = warnock.band;
  const counts = warnock.counts;
  const left = i32x4.extract_lane(pixels, 0);
  // A square that lies in several bands counts in the first.
  const share = f64(i32(top >= band.top));
  counts.quadrants += share;
  if (warnock.sketch && size >= 4) outline(warnock, pixels);

  if (to === from) {
    counts.empty += share;
  } else if (to === from + 1 && surrounder !== NO_SURROUNDER) {
    counts.surrounded += share;
    fillRegion(band, pixels, band.triangle(surrounder).id);
  } else if (size <= 2) {
    solvePixels(warnock, pixels, from, to);
  } else if (to === from + 1) {
    counts.onePolygon += share;
    fillTriangle(band, pixels, band.triangle(intAt(warnock.lists, from) >>> QUADRANT_BITS));
  } else {
    subdivide(warnock, left, top, size, from, to);
  }
}

/** From the two halves' first pixels and the ones after their last, to their first and last samples. @inline */
function sampleSides(pixels: v128, lowOffset: v128, highOffset: v128): v128 {
  return i32x4.add(i32x4.shl(pixels, 8), v128.shuffle<i64>(lowOffset, i32x4.sub(highOffset, whole(256)), 0, 2));
}

/** One quadrant's left, top, right and bottom. @inline */
function sidesOf(xs: v128, ys: v128, quadrant: i32): v128 {
  const x = quadrant & 1 ? v128.shuffle<i32>(xs, xs, 1, 1, 3, 3) : xs;
  const y = quadrant & 2 ? v128.shuffle<i32>(ys, ys, 1, 1, 3, 3) : ys;
  return v128.shuffle<i32>(x, y, 0, 4, 2, 6);
}

/** Marks each triangle with the quadrants that it is not disjoint from, and returns each one's nearest surrounder. */
function classify(warnock: Warnock, xs: v128, ys: v128, from: i32, to: i32): v128 {
  const band = warnock.band;
  const lists = warnock.lists;
  const x = leftsOf(band.screen.view, xs);
  const y = topsOf(band.screen.view, ys);
  const isLarge = i32x4.extract_lane(xs, 1) - i32x4.extract_lane(xs, 0) > 16 << 8;
  let surrounders = whole(NO_SURROUNDER);
  let nearest = splat(-Infinity);
  for (let at = from; at < to; at++) {
    const index = intAt(lists, at) >>> QUADRANT_BITS;
    const triangle = band.triangle(index);
    let meets = boxesMet(triangle, xs, ys);
    if (!(isLarge && isContained(triangle, xs, ys))) {
      meets = v128.and(meets, notOutside(triangle, xs, ys));
      const nearness = nearnessAt(triangle, x, y);
      const leads = v128.and(surrounded(triangle, xs, ys), f32x4.gt(nearness, nearest));
      nearest = where(leads, nearness, nearest);
      surrounders = where(leads, whole(index), surrounders);
    }
    setInt(lists, at, (index << QUADRANT_BITS) | i32x4.bitmask(meets));
  }
  return surrounders;
}

/** Whether a triangle lies within one quadrant's box, so that its edges need no test. @inline */
function isContained(triangle: ScreenTriangle, xs: v128, ys: v128): bool {
  const low = triangle.low();
  const high = triangle.high();
  const lows = v128.shuffle<i32>(low, low, 0, 0, 1, 1);
  const highs = v128.shuffle<i32>(high, high, 0, 0, 1, 1);
  const within = i32x4.bitmask(
    v128.and(i32x4.ge_s(lows, v128.shuffle<i64>(xs, ys, 0, 2)), i32x4.le_s(highs, v128.shuffle<i64>(xs, ys, 1, 3))),
  );
  return (within & 3) * (within >> 2) !== 0;
}

/** Appends the triangles that meet a quadrant to the lists, and returns their new end. @inline */
function gather(lists: usize, quadrant: i32, from: i32, to: i32): i32 {
  let end = to;
  for (let at = from; at < to; at++) {
    const entry = intAt(lists, at);
    setInt(lists, end, entry);
    end += (entry >> quadrant) & 1;
  }
  return end;
}

/** The quadrants are single pixels. At each sample a triangle is either disjoint or surrounding, and the nearest shows. */
function solvePixels(warnock: Warnock, pixels: v128, from: i32, to: i32): void {
  const band = warnock.band;
  const view = band.screen.view;
  const left = i32x4.extract_lane(pixels, 0);
  const top = i32x4.extract_lane(pixels, 1);
  const rows = i32x4.extract_lane(pixels, 3) - top;
  const count = f64(rows * (i32x4.extract_lane(pixels, 2) - left));
  warnock.counts.quadrants += count;
  warnock.counts.singlePixels += count;
  for (let sample = 0; sample < view.samples; sample++) {
    const first = i32x4.add(i32x4.shl(pixels, 8), view.sampleOffset(sample));
    const xs = i32x4.add(lane0(first), i32x4(0, 256, 0, 0));
    const ys = i32x4.add(lane1(first), i32x4(0, 256, 0, 0));
    const x = leftsOf(view, xs);
    const y = topsOf(view, ys);
    let ids = whole(0);
    let nearest = splat(-Infinity);
    for (let at = from; at < to; at++) {
      const triangle = band.triangle(intAt(warnock.lists, at) >>> QUADRANT_BITS);
      const nearness = nearnessAt(triangle, x, y);
      const leads = v128.and(covered(triangle, xs, ys), f32x4.gt(nearness, nearest));
      nearest = where(leads, nearness, nearest);
      ids = where(leads, whole(triangle.id), ids);
    }
    if (left + 1 === view.width) ids = v128.and(ids, i32x4(-1, 0, -1, 0));
    v128.store64_lane(band.line(top, sample) + (usize(left) << 2), ids, 0);
    if (rows > 1) v128.store64_lane(band.line(top + 1, sample) + (usize(left) << 2), ids, 1);
  }
}

function fillRegion(band: Band, pixels: v128, id: i32): void {
  const end = band.line(i32x4.extract_lane(pixels, 3), 0);
  for (let line = band.line(i32x4.extract_lane(pixels, 1), 0); line < end; line += usize(band.screen.view.pitch) << 2)
    fillSpan(line, i32x4.extract_lane(pixels, 0), i32x4.extract_lane(pixels, 2), id);
}

/** Scan-converts a triangle's part in a region, with no regard to depth. */
function fillTriangle(band: Band, pixels: v128, triangle: ScreenTriangle): void {
  const view = band.screen.view;
  for (let sample = 0; sample < view.samples; sample++) {
    const offset = view.sampleOffset(sample);
    const top = i32x4.extract_lane(i32x4.max_s(firstPixel(triangle.low(), offset), pixels), 1);
    const bottom = min(i32x4.extract_lane(firstPixel(triangle.high(), offset), 1), i32x4.extract_lane(pixels, 3));
    for (let row = top; row < bottom; row++) {
      const start = i32x4.add(offset, i32x4(0, row << 8, 0, 0));
      const span = i32x4.max_s(
        triangle.span(v128.shuffle<i64>(start, start, 0, 0), i32x4.extract_lane(pixels, 2)),
        lane0(pixels),
      );
      fillSpan(band.line(row, sample), i32x4.extract_lane(span, 0), i32x4.extract_lane(span, 1), triangle.id);
    }
  }
}

function outline(warnock: Warnock, pixels: v128): void {
  const width = warnock.band.screen.view.width;
  const column = warnock.sketch + i32x4.extract_lane(pixels, 0);
  const top = i32x4.extract_lane(pixels, 1);
  memory.fill(column + top * width, 1, i32x4.extract_lane(pixels, 2) - i32x4.extract_lane(pixels, 0));
  for (let row = top; row < i32x4.extract_lane(pixels, 3); row++) store<u8>(column + row * width, 1);
}
