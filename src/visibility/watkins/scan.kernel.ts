// What one thread holds while it runs Watkins's algorithm, and how it writes its spans.

import { whole } from "../../kernel/lanes/simd.kernel";
import { Bytes } from "../../kernel/types.kernel";
import { IdLine } from "../band.kernel";
import { EdgeTables, ScanSegment } from "../edge-tables.kernel";
import { EdgeCrossings } from "./crossings.kernel";
import { InFlags } from "./in-flags.kernel";

@unmanaged
export class WatkinsCounts {
  spans: f64;
  spanDivisions: f64;
}

@unmanaged
export class Watkins {
  tables: EdgeTables;
  crossings: EdgeCrossings;
  inFlags: InFlags;
  counts: WatkinsCounts;
  /** If wanted: for each pixel, 1 or 2 for alternate spans of its row. */
  sketch: Bytes;
  private row: i32;
  private spansBeforeLine: f64;

  @inline startLine(row: i32, sample: i32): IdLine {
    this.row = row;
    this.spansBeforeLine = this.counts.spans;
    return this.tables.band.line(row, sample);
  }

  /** Writes four ids at a time. What goes past the span's end is put right by the next span, or by the background. */
  @inline fillSpan(line: IdLine, left: i32, right: i32, segment: ScanSegment): void {
    const ids = whole(segment.id);
    for (let column = left; column < right; column += 4) v128.store(line + (usize(column) << 2), ids);
  }

  /** A line begins as background, so only what the last span wrote past its end needs to be cleared. */
  @inline startBackground(line: IdLine, column: i32): void {
    v128.store(line + (usize(column) << 2), whole(0));
  }

  /** For --stats and --explain. */
  @inline noteSpan(left: i32, right: i32, isDivided: bool): void {
    const counts = this.counts;
    if (this.sketch) {
      const ink = u8(1 + (i32(counts.spans - this.spansBeforeLine) & 1));
      memory.fill(this.sketch + this.row * this.tables.band.width + left, ink, right - left);
    }
    counts.spans++;
    if (isDivided) counts.spanDivisions++;
  }
}
