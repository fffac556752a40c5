// Makes room for Warnock's algorithm, which is in warnock.kernel.ts.

import { bandSamples, type View, viewFrom } from "../../camera/view/view.js";
import { Ring } from "../../kernel/band-ring.js";
import { loops, Warnock, WarnockCounts, WarnockRegion } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import type { Algorithm } from "../algorithm.js";
import { BandLists, Counters } from "../band-lists.js";
import { INK, type Sketch } from "../sketch.js";

export const warnock: Algorithm = {
  see(view, sketch) {
    if (sketch) drawQuadrants(view, sketch);
    const counters = new Counters(view.arena, WarnockCounts);
    const forThread = subdivisionOf(view, counters);
    return {
      step: (ids) => ({ name: loops.subdivideBand, records: ids.map(forThread) }),
      counts: () => counters.totals(),
    };
  },
};

function subdivisionOf(view: View, counters: Counters<WarnockCounts>): (ids: Ring, thread: number) => Struct<Warnock> {
  const levels = levelsOf(view);
  const bands = new BandLists(view, (arena, capacity) => ({
    lists: arena.allocate(Int32Array, (levels + 1) * capacity),
  }));
  return (ids, thread) =>
    view.arena.record(Warnock, {
      ...bands.forThread(thread, ids),
      regions: view.arena.roomFor(WarnockRegion, levels + 2),
      counts: counters.create(),
      rootSize: 1 << levels,
    });
}

/** How often the picture's square can be halved. */
function levelsOf({ width, height }: View): number {
  return 32 - Math.clz32(Math.max(width, height, 2) - 1);
}

/** The picture is subdivided as one band for this, since bands would cut the large quadrants. */
function drawQuadrants(view: View, { ink }: Sketch): void {
  const { arena, stage, camera, width, height, sampleOffsets, culled } = view;
  const whole = {
    ...viewFrom(view, camera, [width, height], [...sampleOffsets], culled),
    bandRows: height,
    bandCount: 1,
  };
  whole.record.set({ bandShift: levelsOf(view), bandCount: 1 });
  const sketch = arena.zeros(Uint8Array, width * height);
  const forThread = subdivisionOf(whole, new Counters(arena, WarnockCounts));
  stage.kernel.call(
    loops.subdivideBand,
    forThread(Ring.withSlack(arena, 4 * bandSamples(whole)), 0).set({ sketch }),
    0,
    0,
  );
  ink.set(sketch.map((isOutline) => isOutline * INK.blue));
}
