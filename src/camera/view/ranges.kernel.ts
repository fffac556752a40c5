// Finds the range of bins that each triangle goes into, and each group's box. screen.kernel.ts says what those are.

import { CULL_ONE_SIDED, ONE_SIDED } from "../../geometry/geometry.kernel";
import { lane0, lane1, whole } from "../../kernel/lanes/simd.kernel";
import { gatherWords, setInt, slot, vectorAt } from "../../kernel/memory.kernel";
import { OUTSIDE, UNPLACED } from "./project.kernel";
import { GROUP, Screen, TO_CLIP } from "./screen.kernel";
import { firstPixel, highest, lastPixel, lowest, signedArea } from "./setup.kernel";
import { View } from "./view.kernel";

/** Twice the area of a triangle that spans less than 2^15 subpixels fits an integer. */
const SMALL_BITS = 15;

/** `from` begins a group. Returns how many triangles need clipping. */
export function findRanges(screen: Screen, from: i32, to: i32): i32 {
  for (let t = from; t < to; t += GROUP) {
    v128.store(screen.groupBox(t), whole(i32.MAX_VALUE));
    v128.store(screen.groupBox(t), whole(i32.MIN_VALUE), 16);
  }
  const lowOffset = screen.view.offsetBound(false);
  const highOffset = screen.view.offsetBound(true);
  let toClip = 0;
  for (let t = from; t < to; ) {
    t = takeQuads(screen, t, to, lowOffset, highOffset);
    // Where four are large or out of view, so are their neighbours.
    const end = min(to, (t + GROUP) & -GROUP);
    toClip += takeEach(screen, t, end, lowOffset, highOffset);
    t = end;
  }
  return toClip;
}

/** Takes four triangles at a time while they are small and wholly in the picture. Returns where it stopped. */
function takeQuads(screen: Screen, from: i32, to: i32, lowOffset: v128, highOffset: v128): i32 {
  const view = screen.view;
  const triangles = view.geometry.triangles;
  const vertices = screen.vertices;
  const ranges = screen.binRanges;
  let t = from;
  for (; t + 4 <= to; t += 4) {
    const row = slot(triangles, t);
    const a0 = vectorAt(vertices, load<i32>(row));
    const a1 = vectorAt(vertices, load<i32>(row, 16));
    const a2 = vectorAt(vertices, load<i32>(row, 32));
    const a3 = vectorAt(vertices, load<i32>(row, 48));
    const b0 = vectorAt(vertices, load<i32>(row, 4));
    const b1 = vectorAt(vertices, load<i32>(row, 20));
    const b2 = vectorAt(vertices, load<i32>(row, 36));
    const b3 = vectorAt(vertices, load<i32>(row, 52));
    const c0 = vectorAt(vertices, load<i32>(row, 8));
    const c1 = vectorAt(vertices, load<i32>(row, 24));
    const c2 = vectorAt(vertices, load<i32>(row, 40));
    const c3 = vectorAt(vertices, load<i32>(row, 56));
    const low = i32x4.min_s(lowest(lowest(a0, b0, c0), lowest(a1, b1, c1), lowest(a2, b2, c2)), lowest(a3, b3, c3));
    const high = i32x4.max_s(
      highest(highest(a0, b0, c0), highest(a1, b1, c1), highest(a2, b2, c2)),
      highest(a3, b3, c3),
    );
    const ax = xsOf(a0, a1, a2, a3);
    const ay = ysOf(a0, a1, a2, a3);
    const bx = xsOf(b0, b1, b2, b3);
    const by = ysOf(b0, b1, b2, b3);
    const cx = xsOf(c0, c1, c2, c3);
    const cy = ysOf(c0, c1, c2, c3);
    const left = lowest(ax, bx, cx);
    const right = highest(ax, bx, cx);
    const top = lowest(ay, by, cy);
    const bottom = highest(ay, by, cy);
    const excess = i32x4.shr_u(v128.or(i32x4.sub(right, left), i32x4.sub(bottom, top)), SMALL_BITS);
    const outcodes = v128.shuffle<i32>(high, high, 2, 2, 2, 2);
    if (v128.any_true(v128.or(excess, outcodes))) break;

    const area = i32x4.sub(
      i32x4.mul(i32x4.sub(bx, ax), i32x4.sub(cy, ay)),
      i32x4.mul(i32x4.sub(by, ay), i32x4.sub(cx, ax)),
    );
    const firstRow = firstPixel(top, lane1(highOffset));
    const lastRow = i32x4.min_s(lastPixel(bottom, lane1(lowOffset)), whole(view.height - 1));
    const lastColumn = i32x4.min_s(lastPixel(right, lane0(lowOffset)), whole(view.width - 1));
    let isDropped = v128.or(i32x4.gt_s(firstPixel(left, lane0(highOffset)), lastColumn), i32x4.gt_s(firstRow, lastRow));
    isDropped = v128.or(isDropped, i32x4.eq(area, whole(0)));
    if (view.culled) isDropped = v128.or(isDropped, i32x4.gt_s(i32x4.mul(area, culledSides(view, row)), whole(0)));
    const isBack = i32x4.gt_s(area, whole(0));
    const firstBin = i32x4.sub(i32x4.shl(i32x4.shr_s(firstRow, view.bandShift), 1), isBack);
    const lastBin = i32x4.sub(i32x4.shl(i32x4.shr_s(lastRow, view.bandShift), 1), isBack);
    const range = i32x4.sub(i32x4.add(i32x4.shl(firstBin, 16), lastBin), whole(-1));
    v128.store(ranges + (usize(t) << 2), v128.andnot(range, isDropped));
    widen(screen.groupBox(t), low, high);
  }
  return t;
}

/** @inline */
function xsOf(p: v128, q: v128, r: v128, s: v128): v128 {
  return v128.shuffle<i64>(v128.shuffle<i32>(p, q, 0, 4, 1, 5), v128.shuffle<i32>(r, s, 0, 4, 1, 5), 0, 2);
}

/** @inline */
function ysOf(p: v128, q: v128, r: v128, s: v128): v128 {
  return v128.shuffle<i64>(v128.shuffle<i32>(p, q, 0, 4, 1, 5), v128.shuffle<i32>(r, s, 0, 4, 1, 5), 1, 3);
}

/** `Geometry.culledSide` for four rows. @inline */
function culledSides(view: View, row: usize): v128 {
  if (view.culled !== CULL_ONE_SIDED) return whole(view.culled);
  return i32x4.min_s(v128.and(gatherWords(row, row + 16, row + 32, row + 48, 12), whole(ONE_SIDED)), whole(1));
}

/** @inline */
function widen(box: usize, low: v128, high: v128): void {
  v128.store(box, i32x4.min_s(v128.load(box), low));
  v128.store(box, i32x4.max_s(v128.load(box, 16), high), 16);
}

function takeEach(screen: Screen, from: i32, to: i32, lowOffset: v128, highOffset: v128): i32 {
  const view = screen.view;
  const lastOfPicture = i32x4(view.width - 1, view.height - 1, 0, 0);
  const triangles = view.geometry.triangles;
  const vertices = screen.vertices;
  let toClip = 0;
  for (let t = from; t < to; t++) {
    const corners = slot(triangles, t);
    const a = vectorAt(vertices, load<i32>(corners));
    const b = vectorAt(vertices, load<i32>(corners, 4));
    const c = vectorAt(vertices, load<i32>(corners, 8));
    let range = 0;
    if (!(i32x4.extract_lane(v128.and(v128.and(a, b), c), 2) & OUTSIDE)) {
      if (i32x4.extract_lane(v128.or(v128.or(a, b), c), 2) & UNPLACED) {
        range = TO_CLIP;
        toClip++;
      } else {
        const low = lowest(a, b, c);
        const high = highest(a, b, c);
        const last = i32x4.min_s(lastPixel(high, lowOffset), lastOfPicture);
        range = rangeOf(view, t, signedArea(a, b, c), firstPixel(low, highOffset), last);
        widen(screen.groupBox(t), low, high);
      }
    }
    setInt(screen.binRanges, t, range);
  }
  return toClip;
}

/** Takes the first and the last pixel whose samples a triangle may cover. @inline */
export function rangeOf(view: View, triangle: i32, area: i64, first: v128, last: v128): i32 {
  const bands =
    ((i32x4.extract_lane(first, 1) >> view.bandShift) << 16) | (i32x4.extract_lane(last, 1) >> view.bandShift);
  // The sign of the areas to drop, or 0.
  const culled = view.geometry.culledSide(triangle, view.culled);
  const isDropped = (i32x4.bitmask(i32x4.gt_s(first, last)) & 3) | i32(area === 0) | i32(area * culled > 0);
  return (2 * bands + 1 + i32(area > 0) * 0x10001) & -i32(isDropped === 0);
}
