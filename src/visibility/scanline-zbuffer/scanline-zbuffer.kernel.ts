// The scan-line Z-buffer's inner loops: each segment of a line is tested against a depth buffer of that one line.

import { add, mad, splat, where, whole } from "../../kernel/lanes/simd.kernel";
import { next } from "../../kernel/memory.kernel";
import { Floats } from "../../kernel/types.kernel";
import { closeBand, openBand } from "../band.kernel";
import { crossLine, EdgeTables, fillEdgeTable } from "../edge-tables.kernel";
import { EMPTY_DEPTH_BYTE } from "../zbuffer/zbuffer.kernel";

@unmanaged
export class DepthLineCounts {
  spans: f64;
  depthTests: f64;
}

/** One thread's scan-line Z-buffer. */
@unmanaged
export class DepthLine {
  tables: EdgeTables;
  depths: Floats;
  counts: DepthLineCounts;
}

export function scanDepthBand(buffer: DepthLine, index: i32, _previous: i32): i32 {
  const tables = buffer.tables;
  const band = tables.band;
  if (!openBand(band, index)) return 0;
  for (let sample = 0; sample < band.screen.view.samples; sample++) {
    fillEdgeTable(tables, sample);
    for (let row = band.top; row < band.bottom; row++) {
      const count = crossLine(tables, row, sample);
      if (count > 0) testSegments(buffer, count, band.line(row, sample));
    }
  }
  closeBand(band);
  return 1;
}

function testSegments(buffer: DepthLine, count: i32, ids: usize): void {
  const tables = buffer.tables;
  const depths = buffer.depths;
  const firstXs = add(splat(tables.firstX), f32x4(0, 1, 2, 3));
  memory.fill(depths, EMPTY_DEPTH_BYTE, usize(tables.band.screen.view.pitch) << 2);
  let spans = 0;
  let tests: i64 = 0;
  for (let at = 0, segment = tables.segments; at < count; at++, segment = next(segment)) {
    const slope = splat(segment.slope);
    const base = splat(segment.base);
    const id = whole(segment.id);
    const endX = splat(tables.firstX + f32(segment.right));
    const end = usize(segment.right) << 2;
    let x = add(firstXs, splat(f32(segment.left)));
    let offset = usize(segment.left) << 2;
    do {
      const nearness = mad(slope, x, base);
      const held = v128.load(depths + offset);
      const holder = v128.load(ids + offset);
      const winsTie = v128.and(f32x4.eq(nearness, held), i32x4.lt_u(rank(id), rank(holder)));
      const wins = v128.and(v128.or(f32x4.gt(nearness, held), winsTie), f32x4.lt(x, endX));
      v128.store(depths + offset, where(wins, nearness, held));
      v128.store(ids + offset, where(wins, id, holder));
      x = add(x, splat(4));
      offset += 16;
    } while (offset < end);
    spans += i32(segment.left < segment.right);
    tests += segment.right - segment.left;
  }
  buffer.counts.spans += spans;
  buffer.counts.depthTests += f64(tests);
}

/** Turned right by one bit, ids sort front faces first and then by triangle. @inline */
function rank(ids: v128): v128 {
  return v128.or(i32x4.shr_u(ids, 1), i32x4.shl(ids, 31));
}
