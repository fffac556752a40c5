// Keeps one of the segments that lie along each other. The sweep is in lines/strokes/overlaps.kernel.ts.

import { type Arena, withScratch } from "../../kernel/arena.js";
import { Keyed, loops, Overlaps, SEGMENT_DOUBLES, SORT_RADIX } from "../../kernel/records.js";

/** The segments and the result are on the heap. */
export function withoutOverlaps(arena: Arena, segments: Float64Array, threads: number): Float64Array {
  const { kernel } = arena;
  const count = segments.length / SEGMENT_DOUBLES;
  const kept = arena.allocate(Float64Array, 2 * segments.length);
  return withScratch(kernel, (scratch) => {
    const [order, spare, taken] = [count, count, 2 * count].map((room) => scratch.roomFor(Keyed, room));
    const overlaps = scratch.record(Overlaps, { segments, count, kept, order, spare, taken });
    // The result's room is free until the sweep.
    const slopes = kept.subarray(0, count);
    const [keyed, sorted] = [1, 2].map((k) => new Int32Array(kept.buffer, kept.byteOffset + 8 * k * count, 2 * count));
    const range = [0, count] as const;
    kernel.pool.share({ name: loops.keyBySlope, values: [overlaps, slopes, keyed], range }, threads);
    kernel.call(loops.sortByHighWord, keyed, sorted, count, scratch.allocate(Int32Array, SORT_RADIX));
    kernel.pool.share({ name: loops.orderBySlope, values: [overlaps, slopes, sorted], range }, threads);
    for (let at = 0; at < count; ) at = kernel.call(loops.removeOverlaps, overlaps, at);
    const used = kept.subarray(0, SEGMENT_DOUBLES * overlaps.get("keptCount"));
    arena.shrink(kept, used.byteLength);
    return used;
  });
}
