// The curves where surfaces pass through each other. lines/intersections/intersections.kernel.ts finds their pieces.

import { closeUpOf } from "../../camera/close-up.js";
import type { View } from "../../camera/view/view.js";
import type { Arena } from "../../kernel/arena.js";
import { listOfDoubles } from "../../kernel/heap-list.js";
import type { Step } from "../../kernel/pool.js";
import { inRanges } from "../../kernel/ranges.js";
import { CROSSING_DOUBLES, Intersector, Keyed, LineKind, loops, type Search } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import type { OnProgress } from "../../util/progress.js";
import { leaveOutContacts } from "../edges/facet-error.js";
import type { Lines } from "../hiding/hide.js";
import type { Occluders } from "../hiding/occluders.js";
import { search } from "../hiding/search.js";
import { roundingOf } from "../rounding.js";
import { cellsOver, emptyBox } from "./cells.js";

/** Where a crossing has its corner, and where its cell is put, just before the four numbers that order it there. */
const [CORNER, CELL] = [6, 7];
/** Where it has the first of its two ranks, whose whole parts are its triangles. */
const RANK = 9;
/** What arithmetic may lose of a distance, where all is about 1 across. */
const IN_PLANE = 1e-9;

/** Their order decides where strokes begin, so it does not depend on the tree: by cell, and then from near to far. */
export function findIntersections(view: View, occluders: Occluders, progress?: OnProgress): Lines {
  const found = listOfDoubles(view.arena, 4 * CROSSING_DOUBLES * occluders.count);
  const step = (arena: Arena, searches: readonly Struct<Search>[]): Step => ({
    name: loops.findCrossings,
    records: searches.map((own) =>
      arena.record(Intersector, {
        tree: occluders.tree,
        search: own,
        rounding: roundingOf(view),
        inPlane: IN_PLANE * (closeUpOf(view)?.radius ?? 1),
        cuts: arena.allocate(Float64Array, 12),
      }),
    ),
  });
  search(view, { itemCount: occluders.count, step, take: found.append.bind(found) }, progress);

  const crossings = found.finish();
  const count = crossings.length / CROSSING_DOUBLES;
  // Each item is a key and where its crossing begins.
  const order = view.arena.allocate(Float64Array, 2 * count);
  for (let index = 0; index < count; index++) order[2 * index + 1] = index * CROSSING_DOUBLES;
  if (count > 1) {
    const cellOf = gridOver(view, occluders);
    for (let at = 0; at < crossings.length; at += CROSSING_DOUBLES)
      crossings[at + CELL] = cellOf(crossings[at + CORNER], crossings[at + CORNER + 1]);
    const items = view.arena.recordsIn(Keyed, new Uint8Array(order.buffer, order.byteOffset, order.byteLength));
    const spare = view.arena.roomFor(Keyed, count >> 1);
    view.arena.kernel.call(loops.sortByRows, items, count, spare, crossings.subarray(CELL), CROSSING_DOUBLES - CELL);
  }
  const points = view.arena.allocate(Float64Array, 6 * count);
  const ends = view.arena.allocate(Int32Array, 2 * count);
  for (let at = 0; at < points.length; at++) points[at] = crossings[order[2 * ((at / 6) | 0) + 1] + (at % 6)];
  for (let at = 0; at < ends.length; at++) ends[at] = at;
  const kinds = view.arena.allocate(Int32Array, count).fill(LineKind.intersection);
  const pairs = view.arena.allocate(Int32Array, 2 * count);
  for (let at = 0; at < pairs.length; at++) pairs[at] = crossings[order[at | 1] + RANK + 2 * (at & 1)];
  leaveOutContacts(view, pairs, kinds);
  return { points, ends, kinds };
}

/** Numbers the cells in rows. They are large enough that a box touches about ten at most. */
function gridOver(view: View, { tree, lists }: Occluders): (x: number, y: number) => number {
  const { arena } = view;
  const count = lists.reduce((sum, list) => sum + list.length, 0);
  const box = emptyBox(view);
  for (const list of lists)
    inRanges(0, list.length, (from, to) => arena.kernel.call(loops.boundOccluders, tree, list, box, from, to));
  const { left, top, cellSize, columns, rows } = cellsOver(view, box, count, (cells) => {
    const grid = arena.copy(Float64Array, [cells.left, cells.top, cells.columns - 1, cells.rows - 1, cells.cellSize]);
    let touched = 0;
    for (const list of lists) {
      inRanges(0, list.length, (from, to) => {
        touched += arena.kernel.call(loops.countCells, tree, list, grid, from, to);
      });
    }
    return !(touched > 10 * count + 100_000);
  });
  const index = (offset: number, cells: number): number => Math.min(Math.max(offset / cellSize, 0), cells - 1) | 0;
  return (x, y) => index(y - top, rows) * columns + index(x - left, columns);
}
