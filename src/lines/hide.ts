// Hidden-line removal in object space, after Roberts (1963). The algorithm is in kernel/assembly/lines/hide.ts.

import type { View } from "../camera/view.js";
import type { Arena } from "../kernel/arena.js";
import type { HeapList } from "../kernel/heap-list.js";
import type { Step } from "../kernel/pool.js";
import {
  Cover,
  Interval,
  LineCutter,
  PRISM_DOUBLES,
  Prospect,
  Prospects,
  RECENT_HIDERS,
  type Search,
  ViewedLine,
} from "../kernel/records.js";
import type { Struct } from "../kernel/struct.js";
import type { OnProgress } from "../util/progress.js";
import type { Occluders } from "./occluders.js";
import { search } from "./search.js";

/** Arrays on the heap. */
export interface Lines {
  readonly points: Float64Array;
  /** Two of the points for each line. From a point to itself is a dot. */
  readonly ends: Int32Array;
  /** A line of a negative kind is left out. */
  readonly kinds: Int32Array;
}

export interface Cutting {
  readonly view: View;
  /** With none, lines are only clipped. */
  readonly occluders: Occluders | undefined;
  readonly keepsHidden: boolean;
}

const MOST_PROSPECTS = 1024;

/** Adds what shows of each line to `output`: x0, y0, x1, y1 in pixels from the picture's centre, and the kind. */
export function cutLines(cutting: Cutting, lines: Lines, output: HeapList<Float64Array>, progress?: OnProgress): void {
  const { view, occluders, keepsHidden } = cutting;
  const { halfHeight } = view.camera;
  const step = (arena: Arena, searches: readonly Struct<Search>[], room: number): Step => ({
    name: "cutLines",
    records: searches.map((own) =>
      arena.record(LineCutter, {
        ...lines,
        keepsHidden,
        tree: occluders?.tree,
        search: own,
        recent: arena.allocate(Int32Array, RECENT_HIDERS),
        line: arena.record(ViewedLine, {
          view: view.record,
          halfHeight,
          planes: arena.allocate(Float64Array, PRISM_DOUBLES),
        }),
        cover: arena.record(Cover, { intervals: arena.roomFor(Interval, room), room }),
        prospects: arena.record(Prospects, { first: arena.roomFor(Prospect, MOST_PROSPECTS), room: MOST_PROSPECTS }),
      }),
    ),
  });
  search(view, { itemCount: lines.kinds.length, step, take: output.append.bind(output) }, progress);
}
