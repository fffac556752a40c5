// Makes room for the scan-line Z-buffer, which is in scanline-zbuffer.kernel.ts.

import { DepthLine, DepthLineCounts, loops } from "../../kernel/records.js";
import type { Algorithm } from "../algorithm.js";
import { Counters } from "../band-lists.js";
import { drawOverdraw, ScanLines } from "../edge-tables.js";

export const scanlineZbuffer: Algorithm = {
  see(view, sketch) {
    if (sketch) drawOverdraw(view, sketch.heat, (row) => sketch.showsRow(row));
    const { arena, pitch } = view;
    const lines = new ScanLines(view);
    const counters = new Counters(arena, DepthLineCounts);
    return {
      step: (ids) => ({
        name: loops.scanDepthBand,
        records: ids.map((ring, thread) =>
          arena.record(DepthLine, {
            tables: lines.forThread(thread, ring).tables,
            depths: arena.allocate(Float32Array, pitch),
            counts: counters.create(),
          }),
        ),
      }),
      counts: () => ({ ...lines.counters.totals(), ...counters.totals() }),
    };
  },
};
