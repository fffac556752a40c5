// The places where the active edges cross a scan line, in order of x.

import { whole } from "../../kernel/lanes/simd.kernel";
import { intAt, next, setInt } from "../../kernel/memory.kernel";
import { Bytes, Ints } from "../../kernel/types.kernel";
import { EdgeTables, ScanSegment } from "../edge-tables.kernel";

@unmanaged
export class EdgeCrossings {
  /** For each column, whether an edge crosses there, and the list of segments that begin there. Zero between lines. */
  isCrossed: Bytes;
  entering: Ints;
  /** The columns that are crossed, from left to right. */
  columns: Ints;
  count: i32;

  @inline column(index: i32): i32 {
    return intAt(this.columns, index);
  }

  @inline enterAt(column: i32, segment: ScanSegment): void {
    const entering = this.entering;
    segment.following = changetype<ScanSegment>(intAt(entering, column));
    setInt(entering, column, changetype<i32>(segment));
  }

  /** Empties a column's list, and returns its first segment. */
  @inline takeEntering(column: i32): ScanSegment {
    const entering = this.entering;
    const first = intAt(entering, column);
    setInt(entering, column, 0);
    return changetype<ScanSegment>(first);
  }
}

/** On a fine mesh most edges are new on every line, so a bucket sort beats the textbook's insertion sort. */
export function sortCrossings(crossings: EdgeCrossings, tables: EdgeTables): void {
  const isCrossed = crossings.isCrossed;
  const columns = crossings.columns;
  const width = tables.band.width;
  for (let rest = tables.segmentCount, segment = tables.segments; rest > 0; rest--, segment = next(segment)) {
    store<u8>(isCrossed + segment.left, 0xff);
    store<u8>(isCrossed + segment.right, 0xff);
    // One that covers no sample goes to a bucket that is never read.
    crossings.enterAt(select(segment.left, width, segment.left < segment.right), segment);
  }
  let count = 0;
  for (let first = 0; first <= width; first += 16) {
    for (let bits = i8x16.bitmask(v128.load(isCrossed + first)); bits; bits &= bits - 1)
      setInt(columns, count++, first + ctz(bits));
    v128.store(isCrossed + first, whole(0));
  }
  crossings.count = count;
}
