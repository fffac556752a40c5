// Orders polylines for a plotter, by the rule in lines/strokes/pen-order.kernel.ts.

import type { View } from "../../camera/view/view.js";
import { loops, Pen, Polylines } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import { Paths } from "../../math/paths.js";
import { cellsOver, emptyBox } from "./cells.js";

export function inPenOrder(view: View, paths: Struct<Polylines>): Paths {
  const { arena, width, height } = view;
  const count = paths.get("count");
  const points = arena.allocate(Float64Array, 2 * paths.get("pointCount"));
  const ends = arena.allocate(Int32Array, count);
  const ordered = arena.record(Polylines, { points, ends });
  const pen = arena.record(Pen, {
    x: -width / 2,
    y: -height / 2,
    paths,
    ordered,
    isDrawn: arena.zeros(Uint8Array, count),
    waiting: arena.allocate(Int32Array, 2 * count),
    entries: arena.allocate(Int32Array, 2 * count),
  });
  // A fresh grid whenever half are done keeps the search from crossing ever more empty cells.
  while (ordered.get("count") < count) {
    const box = emptyBox(view);
    const tipCount = arena.kernel.call(loops.listTips, pen, box);
    const cells = cellsOver(view, box, tipCount);
    pen.set({ ...cells, starts: arena.zeros(Int32Array, cells.columns * cells.rows + 2) });
    arena.kernel.call(loops.drawHalf, pen, tipCount);
  }
  return Paths.copyOf(points, ends);
}
