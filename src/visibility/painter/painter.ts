// Finds memory for the painter's algorithm, runs it, and shows its progress. The algorithm is in painter.kernel.ts.

import type { View } from "../../camera/view/view.js";
import { withScratch } from "../../kernel/arena.js";
import { HeapLists } from "../../kernel/heap-list.js";
import { loops, PainterList, PainterOrdering, PolygonPair } from "../../kernel/records.js";
import { refuseTooManyPieces } from "../../util/limits.js";
import type { OnProgress } from "../../util/progress.js";
import type { Algorithm } from "../algorithm.js";
import { Painting } from "../painting/painting.js";
import { Candidates } from "./candidates/candidates.js";
import { sortedPolygons } from "./polygons.js";

export const painter: Algorithm = {
  order,
  see: (view, sketch, onOrdering) => order(view, onOrdering).visibility(sketch),
};

export function order(view: View, onProgress?: OnProgress): Painting {
  const { kernel } = view.stage;
  const painting = new Painting(view, 9 / 8);
  const { count } = painting.triangles;
  withScratch(kernel, (scratch) => {
    const lists = new HeapLists(scratch);
    const sorted = sortedPolygons(scratch, lists, painting);
    const { polygons } = sorted;
    const candidates = new Candidates(view, scratch, lists, sorted);
    const pair = scratch.record(PolygonPair, { polygons, tests: candidates.tests });
    const [stack, starts, pending] = [1024, 1024, count + 1024].map((room) => lists.ints(room).record);
    const list = scratch.record(PainterList, { polygons, stack, starts, pending });
    const { record, doubts } = candidates;
    const ordering = scratch.record(PainterOrdering, { polygons, pair, list, candidates: record, doubts });

    while (!kernel.call(loops.orderPolygons, ordering)) {
      lists.refresh();
      candidates.leaveGridIfCrowded();
      refuseTooManyPieces(count + 2 * ordering.get("splits"), count);
      onProgress?.(list.get("next") / (count + 1));
    }
    lists.refresh();
    onProgress?.(1);
    const [reorderings, cycles, splits] = [ordering.get("swaps"), ordering.get("cycles"), ordering.get("splits")];
    Object.assign(painting.counts, { tests: pair.get("tests"), reorderings, cycles, splits });
  });
  return painting;
}
