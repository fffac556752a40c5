// The in/out flags of a scan line, kept as a list of the segments whose flag is on. A flag goes on at a segment's left
// edge. It goes off when the list is next searched at or past the right edge, so crossing that edge costs nothing.

import { intAt, setInt } from "../../kernel/memory.kernel";
import { Ints } from "../../kernel/types.kernel";
import { NO_SEGMENT, ScanSegment } from "../edge-tables.kernel";
import { claimOf } from "./depths.kernel";

/** A list of up to this many is never crowded. */
const FEW = 16;
const NO_CLAIM = i64.MIN_VALUE;

@unmanaged
export class InFlags {
  segments: Ints;
  count: i32;
  private crowdedAbove: i32;

  /** Turns all the flags off. `segment` still gives the old list, past the new one's end. */
  @inline clear(): void {
    this.count = 0;
    this.crowdedAbove = FEW;
  }

  @inline turnOn(segment: ScanSegment): void {
    setInt(this.segments, this.count++, changetype<i32>(segment));
  }

  @inline segment(index: i32): ScanSegment {
    return changetype<ScanSegment>(intAt(this.segments, index));
  }

  @inline get isCrowded(): bool {
    return this.count > this.crowdedAbove;
  }

  /** The list is not crowded again until it is twice as long. */
  @inline allowToDouble(): void {
    this.crowdedAbove = FEW + 2 * this.count;
  }

  /** Turns off the segments that have ended. Returns the nearest at a column of those with `length` to go, if any. */
  @inline nearestAt(column: i32, length: i32 = 1): ScanSegment {
    const segments = this.segments;
    let nearest = NO_SEGMENT;
    let best = NO_CLAIM;
    let kept = 0;
    for (let k = 0, count = this.count; k < count; k++) {
      const segment = changetype<ScanSegment>(intAt(segments, k));
      const claim = select(claimOf(segment, column), NO_CLAIM, segment.right >= column + length);
      nearest = select(segment, nearest, claim > best);
      best = select(claim, best, claim > best);
      setInt(segments, kept, changetype<i32>(segment));
      kept += i32(segment.right > column);
    }
    this.count = kept;
    return nearest;
  }
}
