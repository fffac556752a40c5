// The inner loops of Watkins's algorithm: a line's crossings are sorted, and visibility is decided a span at a time.

import { whole } from "../../kernel/lanes/simd.kernel";
import { intAt, next, setInt } from "../../kernel/memory.kernel";
import { Bytes, Ints } from "../../kernel/types.kernel";
import { closeBand, openBand } from "../band.kernel";
import { crossLine, EdgeTables, fillEdgeTable, ScanSegment } from "../edge-tables.kernel";
import { NEARNESS_ROUNDING } from "../triangle.kernel";

/** A pile of more segments than this is thinned, behind one that goes on for at least this many columns. */
const DEEP_PILE = 16;
const LONG_SEGMENT = 32;

@unmanaged
export class WatkinsCounts {
  spans: f64;
  spanDivisions: f64;
}

/** One thread's scan. */
@unmanaged
export class Watkins {
  tables: EdgeTables;
  counts: WatkinsCounts;
  /** For each column, whether an edge crosses there, and the list of segments that begin there. Zero between lines. */
  isCrossed: Bytes;
  entering: Ints;
  /** The columns of the crossings, from left to right. */
  crossings: Ints;
  /** The segments that the scan has entered. Those that have ended are dropped when it next looks through them. */
  inside: Ints;
  insideCount: i32;
  /** The count at which they are next thinned. */
  deepPile: i32;
  /** If wanted: for each pixel, 1 or 2 for alternate spans. */
  sketch: Bytes;
}

export function scanWatkinsBand(scan: Watkins, index: i32, _previous: i32): i32 {
  const tables = scan.tables;
  const band = tables.band;
  if (!openBand(band, index)) return 0;
  for (let sample = 0; sample < band.screen.view.samples; sample++) {
    fillEdgeTable(tables, sample);
    for (let row = band.top; row < band.bottom; row++) {
      const count = crossLine(tables, row, sample);
      if (count > 0) scanLine(scan, sortCrossings(scan, count), row, band.line(row, sample));
    }
  }
  closeBand(band);
  return 1;
}

/** On a fine mesh most edges are new on every line, so a bucket sort beats the textbook's insertion sort. */
function sortCrossings(scan: Watkins, segmentCount: i32): i32 {
  const isCrossed = scan.isCrossed;
  const entering = scan.entering;
  const crossings = scan.crossings;
  const width = scan.tables.band.screen.view.width;
  for (let at = 0, segment = scan.tables.segments; at < segmentCount; at++, segment = next(segment)) {
    store<u8>(isCrossed + segment.left, 0xff);
    store<u8>(isCrossed + segment.right, 0xff);
    // One that covers no sample goes to a bucket that is never read.
    const bucket = select(segment.left, width, segment.left < segment.right);
    segment.following = intAt(entering, bucket);
    setInt(entering, bucket, changetype<i32>(segment));
  }
  let count = 0;
  for (let first = 0; first <= width; first += 16) {
    for (let bits = i8x16.bitmask(v128.load(isCrossed + first)); bits; bits &= bits - 1)
      setInt(crossings, count++, first + ctz(bits));
    v128.store(isCrossed + first, whole(0));
  }
  return count;
}

/** The segment in front is sure to stay there up to `sureUntil`, so till then only newcomers are compared with it. */
function scanLine(scan: Watkins, crossingCount: i32, row: i32, ids: usize): void {
  const firstX = scan.tables.firstX;
  let front = changetype<ScanSegment>(0);
  let sureUntil = 0;
  let spans = 0;
  let divisions = 0;
  scan.insideCount = 0;
  scan.deepPile = DEEP_PILE;
  for (let crossing = 0; crossing + 1 < crossingCount; crossing++) {
    let left = intAt(scan.crossings, crossing);
    const right = intAt(scan.crossings, crossing + 1);
    for (let entry = usize(intAt(scan.entering, left)); entry; entry = changetype<ScanSegment>(entry).following) {
      setInt(scan.inside, scan.insideCount++, i32(entry));
      if (left < sureUntil) sureUntil = staysAhead(front, changetype<ScanSegment>(entry), firstX, left, sureUntil);
    }
    setInt(scan.entering, left, 0);

    do {
      if (left >= sureUntil) {
        if (scan.insideCount > scan.deepPile) thinPile(scan, left);
        front = frontmost(scan, left, 1);
        if (scan.insideCount === 0) {
          v128.store(ids + (usize(left) << 2), whole(0));
          break;
        }
        sureUntil = lead(scan, front, left);
      }
      const end = min(right, sureUntil);
      // What is written past the span's end is put right by the next span, or the next gap.
      for (let column = left; column < end; column += 4) v128.store(ids + (usize(column) << 2), whole(front.id));
      if (scan.sketch)
        memory.fill(scan.sketch + row * scan.tables.band.screen.view.width + left, u8(1 + (spans & 1)), end - left);
      spans++;
      divisions += i32(end < right);
      left = end;
    } while (left < right);
  }
  v128.store(ids + (usize(intAt(scan.crossings, crossingCount - 1)) << 2), whole(0));
  scan.counts.spans += spans;
  scan.counts.spanDivisions += divisions;
}

/** Whatever a long segment hides waits to enter again at its end, so that short spans do not each search a deep pile. */
function thinPile(scan: Watkins, column: i32): void {
  const cover = frontmost(scan, column, LONG_SEGMENT);
  if (changetype<usize>(cover)) {
    let kept = 0;
    for (let at = 0; at < scan.insideCount; at++) {
      const entry = intAt(scan.inside, at);
      const other = changetype<ScanSegment>(entry);
      if (other === cover || staysAhead(cover, other, scan.tables.firstX, column, cover.right) < cover.right) {
        setInt(scan.inside, kept++, entry);
      } else if (other.right > cover.right) {
        other.following = intAt(scan.entering, cover.right);
        setInt(scan.entering, cover.right, entry);
      }
    }
    scan.insideCount = kept;
  }
  scan.deepPile = DEEP_PILE + 2 * scan.insideCount;
}

/** Drops the segments that have ended. Returns the nearest at a column of those with `length` to go, if any. @inline */
function frontmost(scan: Watkins, column: i32, length: i32): ScanSegment {
  const inside = scan.inside;
  const x = scan.tables.firstX + f32(column);
  let front = 0;
  let best = i64.MIN_VALUE;
  let kept = 0;
  for (let at = 0, count = scan.insideCount; at < count; at++) {
    const entry = intAt(inside, at);
    const segment = changetype<ScanSegment>(entry);
    const claim = select(claimOf(segment, x), i64.MIN_VALUE, segment.right >= column + length);
    front = select(entry, front, claim > best);
    best = select(claim, best, claim > best);
    setInt(inside, kept, entry);
    kept += i32(segment.right > column);
  }
  scan.insideCount = kept;
  return changetype<ScanSegment>(front);
}

/** One integer that is greater for the nearer segment, then for a front face, then for the earlier triangle. @inline */
function claimOf(segment: ScanSegment, x: f32): i64 {
  const bits = reinterpret<i32>(segment.slope * x + segment.base);
  const nearness = ((bits & i32.MAX_VALUE) ^ (bits >> 31)) - (bits >> 31);
  return (i64(nearness) << 32) | i64(~rotr<u32>(segment.id, 1));
}

/** The column up to which the segment in front is sure to stay there: at least the next. @inline */
function lead(scan: Watkins, front: ScanSegment, column: i32): i32 {
  let until = front.right;
  for (let at = 0, count = scan.insideCount; at < count; at++)
    until = staysAhead(front, changetype<ScanSegment>(intAt(scan.inside, at)), scan.tables.firstX, column, until);
  return max(until, column + 1);
}

/** The first column, from `column` up to `until`, at which the other segment may come through the front one. @inline */
function staysAhead(front: ScanSegment, other: ScanSegment, firstX: f32, column: i32, until: i32): i32 {
  const x = f64(firstX) + f64(column);
  const length = f64(min(until, other.right) - column);
  const gain = f64(other.slope) - f64(front.slope);
  const slopes = f64(abs(front.slope)) + f64(abs(other.slope));
  const doubt = NEARNESS_ROUNDING * (slopes * (abs(x) + length) + f64(abs(front.base)) + f64(abs(other.base)));
  const gap = f64(front.base) - f64(other.base) - gain * x - doubt;
  // One plane ties all the way, so the rule for ties decides once.
  const winsTie =
    i32(gain === 0) & i32(front.base === other.base) & i32(rotr<u32>(front.id, 1) <= rotr<u32>(other.id, 1));
  if (winsTie | (i32(gap > 0) & i32(gap > gain * (length - 1)))) return until;
  return gap > 0 ? column + i32(ceil(gap / gain)) : column;
}
