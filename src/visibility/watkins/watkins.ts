// Watkins's scan-line algorithm (1970). Between two edge crossings a scan line passes through one set of triangles.
// The nearest of them shows, as far as the next crossing or the point where another comes through it, so visibility is
// decided a span at a time and no depth is stored. The cost is the crossings, plus the depth of the pile wherever the
// triangle in front changes.
//
// The loops are in visibility/watkins/watkins.kernel.ts.

import { loops, Watkins, WatkinsCounts } from "../../kernel/records.js";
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
        records: ids.map((ring, thread) =>
          arena.record(Watkins, {
            ...lines.forThread(thread, ring),
            counts: counters.create(),
            isCrossed: arena.zeros(Uint8Array, width + SPARE_COLUMNS),
            entering: arena.zeros(Int32Array, width + 1),
            crossings: arena.allocate(Int32Array, width + 1),
            sketch: spans,
          }),
        ),
      }),
      counts() {
        if (spans) drawSpans(sketch, spans);
        return { ...lines.counters.totals(), ...counters.totals() };
      },
    };
  },
};

function drawSpans(sketch: Sketch, spans: Uint8Array): void {
  const inks = [0, INK.blue, INK.red];
  sketch.ink.set(spans.map((span, at) => (sketch.showsRow(Math.floor(at / sketch.width)) ? inks[span] : 0)));
}
