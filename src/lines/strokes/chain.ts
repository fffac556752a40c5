// Joins segments into polylines, by the rule in lines/strokes/chain.kernel.ts.

import { type Arena, withScratch } from "../../kernel/arena.js";
import { inRanges } from "../../kernel/ranges.js";
import { Chainer, HUB_BYTES, Junction, loops, Polylines, SEGMENT_DOUBLES, SPOKE_BYTES } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";

/** Joins those of one kind. The segments are on the heap. */
export function chain(arena: Arena, segments: Float64Array, kind: number, threads: number): Struct<Polylines> {
  const { kernel } = arena;
  const total = segments.length / SEGMENT_DOUBLES;
  return withScratch(kernel, (scratch) => {
    const chosen = scratch.allocate(Int32Array, total);
    let count = 0;
    inRanges(0, total, (from, to) => {
      count = kernel.call(loops.chooseSegments, segments, from, to, kind, chosen, count);
    });
    const points = arena.allocate(Float64Array, 4 * count);
    const paths = arena.record(Polylines, { points, ends: arena.allocate(Int32Array, count) });
    if (count === 0) return paths;
    const tableBits = 32 - Math.clz32(2.5 * count + 2);
    const table = scratch.zeros(Int32Array, 1 << tableBits);
    const chainer = scratch.record(Chainer, {
      segments,
      chosen,
      table,
      tableBits,
      junctions: scratch.roomFor(Junction, 2 * count),
      junctionOf: scratch.allocate(Int32Array, 2 * count),
      isDrawn: scratch.zeros(Int32Array, Math.ceil(count / 32)),
      paths,
    });
    inRanges(0, 2 * count, (from, to) => kernel.call(loops.findJunctions, chainer, from, to));
    scratch.shrink(table, 0);
    const junctionCount = chainer.get("junctionCount");
    const hubs = scratch.allocate(Uint8Array, HUB_BYTES * junctionCount + SPOKE_BYTES * 2 * count);
    kernel.call(loops.layOutHubs, chainer.set({ hubs }));
    inRanges(0, count, (from, to) => kernel.call(loops.addSpokes, chainer, from, to));
    for (const isOddOnly of [true, false])
      inRanges(0, junctionCount, (from, to) => kernel.call(loops.followStrokes, chainer, isOddOnly, from, to));
    kernel.pool.share({ name: loops.placePoints, values: [chainer], range: [0, paths.get("pointCount")] }, threads);
    return paths;
  });
}
