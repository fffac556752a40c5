// Keeps one of the segments that lie along each other. The sweep is in kernel/assembly/lines/overlaps.ts.

import { type Arena, withScratch } from "../kernel/arena.js";
import { Keyed, Overlaps, SEGMENT_DOUBLES } from "../kernel/records.js";

/** The segments and the result are on the heap. */
export function withoutOverlaps(arena: Arena, segments: Float64Array): Float64Array {
  const count = segments.length / SEGMENT_DOUBLES;
  const kept = arena.allocate(Float64Array, 2 * segments.length);
  return withScratch(arena.kernel, (scratch) => {
    const [order, spare, taken] = [count, count, 2 * count].map((room) => scratch.roomFor(Keyed, room));
    const overlaps = scratch.record(Overlaps, { segments, count, kept, order, spare, taken });
    arena.kernel.call("removeOverlaps", overlaps);
    const used = kept.subarray(0, SEGMENT_DOUBLES * overlaps.get("keptCount"));
    arena.shrink(kept, used.byteLength);
    return used;
  });
}
