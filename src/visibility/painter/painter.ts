// The painter's algorithm of Newell, Newell and Sancha (1972). Polygons are sorted by their farthest point. Before the
// farthest is painted, it is tested against each one that it might hide; one that it does hide goes first, and is
// marked. Meeting a marked polygon again shows a cycle, and a polygon is split by another's plane to break it.
//
// A grid over the picture finds the polygons to test, so the cost is about that of the sort. Where slivers or stacks
// crowd its cells, a tree of hulls takes over. The loops are in kernel/assembly/ordering, starting from painter.ts.

import type { View } from "../../camera/view.js";
import { inRanges } from "../../geometry/face-runs.js";
import { type Arena, withScratch } from "../../kernel/arena.js";
import { HeapLists } from "../../kernel/heap-list.js";
import {
  NewellPainter,
  PAINTER_POLYGON_INTS,
  PainterPolygons,
  PieceOutline,
  SORT_RADIX,
} from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import { refuseTooManyPieces } from "../../util/limits.js";
import type { OnProgress } from "../../util/progress.js";
import type { Algorithm } from "../algorithm.js";
import { Painting } from "../painting.js";
import { createGrid, createHiddenLists } from "./rivals.js";

/** The grid may do this much work for each triangle, which is about what the tree of hulls costs to build. */
const GRID_WORK = 300;
const TALLIES = ["tests", "reorderings", "cycles", "splits"] as const;

export const painter: Algorithm = {
  order,
  see: (view, sketch, onOrdering) => order(view, onOrdering).visibility(sketch),
};

export function order(view: View, onProgress?: OnProgress): Painting {
  const { kernel } = view.stage;
  const painting = new Painting(view);
  const { count } = painting.triangles;
  painting.expect(count + (count >> 3), 0);
  withScratch(kernel, (scratch) => {
    const lists = new HeapLists(scratch);
    const polygons = createPolygons(scratch, lists, painting);
    const box = sortFarToNear(scratch, polygons);
    const grid = createGrid(scratch, polygons, box, view);
    const newell = scratch.record(NewellPainter, {
      polygons,
      grid: grid.record,
      marked: lists.ints().record,
      rivals: lists.ints(count + 1024).record,
      firstRivals: lists.ints().record,
    });

    const tally = { tests: 0, reorderings: 0, cycles: 0, splits: 0 };
    for (let isDone = false, gridWorkLeft = GRID_WORK * count; !isDone; ) {
      if (gridWorkLeft < 0) {
        newell.set({ hidden: createHiddenLists(scratch, lists, polygons, grid) });
        gridWorkLeft = Number.POSITIVE_INFINITY;
      }
      isDone = Boolean(kernel.call("orderPolygons", newell));
      lists.refresh();
      gridWorkLeft -= newell.get("work");
      for (const name of TALLIES) tally[name] += newell.get(name);
      refuseTooManyPieces(count + 2 * tally.splits, count);
      onProgress?.(isDone ? 1 : newell.get("next") / (count + 1));
    }
    Object.assign(painting.counts, tally);
  });
  return painting;
}

function createPolygons(scratch: Arena, lists: HeapLists, painting: Painting): Struct<PainterPolygons> {
  const { count } = painting.triangles;
  for (const list of [painting.pieces, painting.latestCuts, painting.cuts]) lists.adopt(list);
  return scratch.record(PainterPolygons, {
    pieces: painting.record,
    wholeCount: count,
    records: lists.ints(PAINTER_POLYGON_INTS * (count + (count >> 3))).record,
    parts: lists.ints().record,
    corners: lists.doubles().record,
    mostCorners: 3,
    shape: scratch.record(PieceOutline),
    other: scratch.record(PieceOutline),
    workspace: lists.doubles().record,
  });
}

/** Makes a polygon of each triangle. Returns the left, top, −right and −bottom of them all. */
function sortFarToNear(scratch: Arena, polygons: Struct<PainterPolygons>): Float32Array {
  const { kernel } = scratch;
  const count = polygons.get("wholeCount");
  const box = scratch.allocate(Float32Array, 4).fill(Number.POSITIVE_INFINITY);
  withScratch(kernel, (sorting) => {
    const [keyed, sorted] = [0, 1].map(() => sorting.allocate(Int32Array, 2 * count));
    inRanges(0, count, (from, to) => kernel.call("keyByDepth", polygons, from, to, keyed));
    kernel.call("sortByHighWord", keyed, sorted, count, sorting.allocate(Int32Array, SORT_RADIX));
    inRanges(0, count, (from, to) => kernel.call("addWholePolygons", polygons, from, to, sorted, box));
  });
  return box;
}
