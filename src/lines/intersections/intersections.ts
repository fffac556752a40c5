// The curves where surfaces pass through each other. intersections.kernel.ts finds their pieces.

import { closeUpOf } from "../../camera/close-up.js";
import type { View } from "../../camera/view/view.js";
import type { Arena } from "../../kernel/arena.js";
import { listOfDoubles } from "../../kernel/heap-list.js";
import type { Step } from "../../kernel/pool.js";
import { CROSSING_DOUBLES, Intersector, Keyed, LineKind, loops, type Search } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import type { OnProgress } from "../../util/progress.js";
import { leaveOutContacts } from "../edges/facet-error.js";
import type { Lines } from "../hiding/hide.js";
import type { Occluders } from "../hiding/occluders.js";
import { search } from "../hiding/search.js";
import { roundingOf } from "../rounding.js";

/** Where a crossing has its two triangles. */
const TRIANGLES = 6;
/** What arithmetic may lose of a distance, where all is about 1 across. */
const IN_PLANE = 1e-9;

/** Their order decides where strokes begin, so it does not depend on the tree: it is that of their triangles. */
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
  const order = byTriangles(view, crossings, count);
  const points = view.arena.allocate(Float64Array, 6 * count);
  const ends = view.arena.allocate(Int32Array, 2 * count);
  for (let at = 0; at < points.length; at++) points[at] = crossings[order[2 * ((at / 6) | 0) + 1] + (at % 6)];
  for (let at = 0; at < ends.length; at++) ends[at] = at;
  const kinds = view.arena.allocate(Int32Array, count).fill(LineKind.intersection);
  const pairs = view.arena.allocate(Int32Array, 2 * count);
  for (let at = 0; at < pairs.length; at++) pairs[at] = crossings[order[at | 1] + TRIANGLES + (at & 1)];
  leaveOutContacts(view, pairs, kinds);
  return { points, ends, kinds };
}

/** A key and a start among `crossings` for each of them, sorted. */
function byTriangles({ arena, stage }: View, crossings: Float64Array, count: number): Float64Array {
  const order = arena.allocate(Float64Array, 2 * count);
  for (let index = 0, at = 0; index < count; index++, at += CROSSING_DOUBLES) {
    order[2 * index] = crossings[at + TRIANGLES] * stage.triangleCount + crossings[at + TRIANGLES + 1];
    order[2 * index + 1] = at;
  }
  if (count > 1) {
    const items = arena.recordsIn(Keyed, new Uint8Array(order.buffer, order.byteOffset, order.byteLength));
    arena.kernel.call(loops.sortKeyed, items, count, arena.roomFor(Keyed, count >> 1));
  }
  return order;
}
