// Makes room for Watkins's algorithm, which is in watkins.kernel.ts.

import type { Arena } from "../../kernel/arena.js";
import { EdgeCrossings, InFlags, loops, Watkins, WatkinsCounts } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import type { Algorithm } from "../algorithm.js";
import { Counters } from "../band-lists.js";
import { ScanLines } from "../edge-tables.js";
import { INK, type Sketch } from "../sketch.js";

/** Crossings are looked for 16 columns at a time. */
const SPARE_COLUMNS = 16;

export const watkins: Algorithm = {
  see(view, sketch) {
    const { arena, width, height } = view;
    const lines = new ScanLines(view);
    const counters = new Counters(arena, WatkinsCounts);
    const spans = sketch && arena.zeros(Uint8Array, width * height);
    return {
      step: (ids) => ({
        name: loops.scanWatkinsBand,
        records: ids.map((ring, thread) => {
          const { tables, segmentList } = lines.forThread(thread, ring);
          const inFlags = arena.record(InFlags, { segments: segmentList });
          const crossings = createCrossings(arena, width);
          return arena.record(Watkins, { tables, crossings, inFlags, counts: counters.create(), sketch: spans });
        }),
      }),
      counts() {
        if (spans) drawSpans(sketch, spans);
        return { ...lines.counters.totals(), ...counters.totals() };
      },
    };
  },
};

function createCrossings(arena: Arena, width: number): Struct<EdgeCrossings> {
  return arena.record(EdgeCrossings, {
    isCrossed: arena.zeros(Uint8Array, width + SPARE_COLUMNS),
    entering: arena.zeros(Int32Array, width + 1),
    columns: arena.allocate(Int32Array, width + 1),
  });
}

function drawSpans(sketch: Sketch, spans: Uint8Array): void {
  const inks = [0, INK.blue, INK.red];
  sketch.ink.set(spans.map((span, at) => (sketch.showsRow(Math.floor(at / sketch.width)) ? inks[span] : 0)));
}
