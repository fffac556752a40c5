// Joins segments into polylines, by the rule in kernel/assembly/lines/chain.ts.

import { inRanges } from "../geometry/face-runs.js";
import { type Arena, withScratch } from "../kernel/arena.js";
import { Chainer, Junction, Polylines, SEGMENT_DOUBLES } from "../kernel/records.js";
import type { Struct } from "../kernel/struct.js";

/** Joins those of one kind. The segments are on the heap. */
export function chain(arena: Arena, segments: Float64Array, kind: number): Struct<Polylines> {
  const { kernel } = arena;
  const total = segments.length / SEGMENT_DOUBLES;
  return withScratch(kernel, (scratch) => {
    const chosen = scratch.allocate(Int32Array, total);
    let count = 0;
    inRanges(0, total, (from, to) => {
      count = kernel.call("chooseSegments", segments, from, to, kind, chosen, count);
    });
    const points = arena.allocate(Float64Array, 4 * count);
    const paths = arena.record(Polylines, { points, ends: arena.allocate(Int32Array, count) });
    const tableBits = 32 - Math.clz32(2.5 * count + 2);
    const chainer = scratch.record(Chainer, {
      segments,
      chosen,
      table: scratch.zeros(Int32Array, 1 << tableBits),
      tableBits,
      junctions: scratch.roomFor(Junction, 2 * count),
      junctionOf: scratch.allocate(Int32Array, 2 * count),
      nextEnds: scratch.allocate(Int32Array, 2 * count),
      isDrawn: scratch.zeros(Uint8Array, count),
      paths,
    });
    kernel.call("chainSegments", chainer, count);
    return paths;
  });
}
