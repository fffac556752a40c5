// Sorts triangles into horizontal bands by a counting sort, dropping those that cannot show.
// Triangles are taken in chunks, one to a task. Each band has a bin of front faces and then one of back faces,
// and both keep the triangles in their first order.

import {
  bandCount,
  bandShift,
  binCursors,
  binEntries,
  binStarts,
  chunkSize,
  culled,
  groupBoxes,
  height,
  reaches,
  sampleOffsets,
  samples,
  screenVertices,
  triangleCount,
  triangles,
  width,
} from "./bound";
import { fetchCorners, intAt, setInt, slot, vectorAt } from "./memory";
import { OUTSIDE, UNPLACED } from "./project";
import { clippedAt, highest, lowest, signedArea } from "./setup";

// A triangle's reach is (first bin << 16) | (last bin + 1), or 0 if it is dropped, or TO_CLIP.
// Once it has been clipped, it is the complement of its polygon's index.
const TO_CLIP = i32.MIN_VALUE;

/** A group is 2^4 triangles that follow one another, and in most files lie together. A chunk holds whole groups. */
const GROUP_SHIFT = 4;
const BATCH = 256;

/** Finds each triangle's reach and counts each band's share. Returns how many triangles need clipping. */
export function countBins(chunk: i32, _tasks: i32, _previous: i32): i32 {
  const counts = cursorsOf(chunk);
  memory.fill(counts, 0, usize(bandCount) << 3);
  let toClip = 0;
  for (let from = chunk * chunkSize, end = min(triangleCount, from + chunkSize); from < end; from += BATCH) {
    const to = min(from + BATCH, end);
    for (let row = slot(triangles, from), last = slot(triangles, to); row < last; row += 16)
      fetchCorners(screenVertices, 16, row);
    toClip += findReaches(from, to);
    for (let t = from; t < to; t++) tally(counts, intAt(reaches, t));
  }
  return toClip;
}

/** Also writes each group's box. */
function findReaches(from: i32, to: i32): i32 {
  const lowOffset = offsetBound(false);
  const highOffset = offsetBound(true);
  const vertices = screenVertices;
  let toClip = 0;
  for (let t = from; t < to; ) {
    const box = groupBox(t);
    let groupLow = i32x4.splat(i32.MAX_VALUE);
    let groupHigh = i32x4.splat(i32.MIN_VALUE);
    for (const end = min(to, t + (1 << GROUP_SHIFT)); t < end; t++) {
      const corners = slot(triangles, t);
      const a = vectorAt(vertices, load<i32>(corners));
      const b = vectorAt(vertices, load<i32>(corners, 4));
      const c = vectorAt(vertices, load<i32>(corners, 8));
      let reach = 0;
      if (!(i32x4.extract_lane(v128.and(v128.and(a, b), c), 2) & OUTSIDE)) {
        if (i32x4.extract_lane(v128.or(v128.or(a, b), c), 2) & UNPLACED) {
          reach = TO_CLIP;
          toClip++;
        } else {
          const low = lowest(a, b, c);
          const high = highest(a, b, c);
          reach = reachOf(signedArea(a, b, c), low, high, lowOffset, highOffset);
          groupLow = i32x4.min_s(groupLow, low);
          groupHigh = i32x4.max_s(groupHigh, high);
        }
      }
      setInt(reaches, t, reach);
    }
    v128.store(box, groupLow);
    v128.store(box, groupHigh, 16);
  }
  return toClip;
}

/** The `lowest` and then the `highest` of all the triangles in this one's group that need no clipping. @inline */
export function groupBox(triangle: i32): usize {
  return slot(groupBoxes, 2 * (triangle >> GROUP_SHIFT));
}

/** Counts a clipped polygon in its triangle's place. */
export function binClipped(index: i32): void {
  const polygon = clippedAt(index);
  let low = polygon.corner(0);
  let high = low;
  let area: i64 = 0;
  for (let k = 1; k < polygon.cornerCount; k++) {
    area += signedArea(polygon.corner(0), polygon.corner(k - 1), polygon.corner(k));
    low = i32x4.min_s(low, polygon.corner(k));
    high = i32x4.max_s(high, polygon.corner(k));
  }
  polygon.reach = reachOf(area, low, high, offsetBound(false), offsetBound(true));
  tally(cursorsOf(polygon.triangle / chunkSize), polygon.reach);
  setInt(reaches, polygon.triangle, ~index);
}

/** Turns the counts into each chunk's first place in each bin. Returns the number of entries. */
export function layOutBins(chunks: i32): f64 {
  let total: i64 = 0;
  for (let bin = 0; bin < 2 * bandCount; bin++) {
    setInt(binStarts, bin, i32(total));
    for (let chunk = 0; chunk < chunks; chunk++) {
      const count = intAt(cursorsOf(chunk), bin);
      setInt(cursorsOf(chunk), bin, i32(total));
      total += count;
    }
  }
  setInt(binStarts, 2 * bandCount, i32(total));
  return f64(total);
}

/** Writes the entries: a triangle's index, or the complement of a clipped polygon's. */
export function fillBins(chunk: i32, _tasks: i32, _previous: i32): i32 {
  const cursors = cursorsOf(chunk);
  for (let t = chunk * chunkSize, end = min(triangleCount, t + chunkSize); t < end; t++) {
    let entry = t;
    let reach = intAt(reaches, t);
    if (reach < 0) {
      entry = reach;
      reach = clippedAt(~entry).reach;
    }
    for (let bin = reach >> 16; bin < (reach & 0xffff); bin += 2) {
      const at = intAt(cursors, bin);
      setInt(binEntries, at, entry);
      setInt(cursors, bin, at + 1);
    }
  }
  return 0;
}

/** @inline */
function cursorsOf(chunk: i32): usize {
  return binCursors + (usize(chunk * bandCount) << 3);
}

/** The least or greatest x and y that a sample has within its pixel. */
export function offsetBound(greatest: bool): v128 {
  let bound = v128.load64_zero(sampleOffsets);
  for (let s = 1; s < samples; s++) {
    const offset = v128.load64_zero(sampleOffsets + (usize(s) << 3));
    bound = greatest ? i32x4.max_s(bound, offset) : i32x4.min_s(bound, offset);
  }
  return bound;
}

/** The first pixel column and row, within the picture, whose sample at `offset` is at or after `low`. @inline */
export function firstPixel(low: v128, offset: v128): v128 {
  return i32x4.max_s(i32x4.shr_s(i32x4.add(i32x4.sub(low, offset), i32x4.splat(255)), 8), i32x4.splat(0));
}

/** @inline */
export function lastPixel(high: v128, offset: v128): v128 {
  return i32x4.shr_s(i32x4.sub(high, offset), 8);
}

/** @inline */
function reachOf(area: i64, low: v128, high: v128, lowOffset: v128, highOffset: v128): i32 {
  const first = firstPixel(low, highOffset);
  const last = i32x4.min_s(lastPixel(high, lowOffset), i32x4(width - 1, height - 1, 0, 0));
  const bands = ((i32x4.extract_lane(first, 1) >> bandShift) << 16) | (i32x4.extract_lane(last, 1) >> bandShift);
  // `culled` is the sign of the areas to drop, or 0.
  const isDropped = (i32x4.bitmask(i32x4.gt_s(first, last)) & 3) | i32(area === 0) | i32(area * culled > 0);
  return (2 * bands + 1 + i32(area > 0) * 0x10001) & -i32(isDropped === 0);
}

/** @inline */
function tally(counts: usize, reach: i32): void {
  for (let bin = (reach >> 16) & 0x7fff; bin < (reach & 0xffff); bin += 2) setInt(counts, bin, intAt(counts, bin) + 1);
}
