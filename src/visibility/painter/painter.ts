// The painter's algorithm of Newell, Newell and Sancha (1972). Polygons are sorted by their farthest point. Before the
// farthest is painted, it is tested against each one that it might hide; one that it does hide goes first, and is
// marked. Meeting a marked polygon again shows a cycle, and a polygon is split by another's plane to break it.
//
// A grid over the picture finds the polygons to test, so the cost is about that of the sort, and most of the tests are
// made beforehand on all threads. Where slivers or stacks crowd the grid's cells, a tree of hulls takes over. The loops
// are in kernel/assembly/ordering, starting from painter.ts.

import { forEachThread, type View } from "../../camera/view/view.js";
import { type Arena, withScratch } from "../../kernel/arena.js";
import { HeapLists } from "../../kernel/heap-list.js";
import {
  DEPTH_SORT_TASK,
  DepthSort,
  HiddenLists,
  loops,
  NewellPainter,
  PAINTER_POLYGON_INTS,
  PainterPolygons,
  PainterSieve,
  PieceOutline,
  SIEVE_BYTES,
  SORT_RADIX,
} from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import { refuseTooManyPieces } from "../../util/limits.js";
import type { OnProgress } from "../../util/progress.js";
import type { Algorithm } from "../algorithm.js";
import { Painting } from "../painting/painting.js";
import { createGrid, createHullTree, extentOf, type Grid, smallCells } from "./rivals.js";

/** In looks at the grid's entries: about what the tree of hulls costs to build, for each triangle, and to find a rival. */
const [BUILD_WORK, RIVAL_WORK] = [300, 200];
/** And what a test between two polygons costs. */
const TEST_WORK = 8;
const TALLIES = ["tests", "reorderings", "cycles", "splits"] as const;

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
    for (const list of [painting.pieces, painting.latestCuts, painting.cuts]) lists.adopt(list);
    const records = lists.ints(PAINTER_POLYGON_INTS * (count + (count >> 3) + 2)).record;
    records.set({ length: PAINTER_POLYGON_INTS * count });
    const whole = { pieces: painting.record, wholeCount: count, records };
    const polygons = createPolygons(scratch, lists, whole).set({
      parts: lists.ints().record,
      corners: lists.doubles().record,
    });
    const extent = extentOf(sortFarToNear(view, polygons), view);
    const order = smallCells(scratch, polygons, extent);
    const grid = createGrid(scratch, polygons, extent);
    const { doubts, tests } = sift(view, scratch, grid, whole);
    const hidden = scratch.record(HiddenLists, {
      polygons,
      grid: grid.record,
      order,
      starts: lists.ints(count + 1024).record,
      entries: lists.ints(2 * count + 1024).record,
      keyed: scratch.allocate(Int32Array, 2 * count),
    });
    const newell = scratch.record(NewellPainter, {
      polygons,
      hidden,
      doubts,
      marked: lists.ints().record,
      rivals: lists.ints(count + 1024).record,
      firstRivals: lists.ints().record,
    });

    const tally = { tests, reorderings: 0, cycles: 0, splits: 0 };
    for (let isDone = false, gridWorkLeft = BUILD_WORK * count; !isDone; ) {
      if (gridWorkLeft < 0) {
        scratch.shrink(grid.entries, 0);
        hidden.set({ tree: createHullTree(scratch, polygons, extent) });
        gridWorkLeft = Number.POSITIVE_INFINITY;
      }
      isDone = Boolean(kernel.call(loops.orderPolygons, newell));
      lists.refresh();
      gridWorkLeft += RIVAL_WORK * hidden.get("found") - hidden.get("looks") - TEST_WORK * hidden.get("tests");
      tally.tests += hidden.get("tests");
      for (const name of TALLIES) tally[name] += newell.get(name);
      refuseTooManyPieces(count + 2 * tally.splits, count);
      onProgress?.(isDone ? 1 : newell.get("next") / (count + 1));
    }
    Object.assign(painting.counts, tally);
  });
  return painting;
}

function createPolygons(scratch: Arena, lists: HeapLists, whole: Partial<PainterPolygons>): Struct<PainterPolygons> {
  return scratch.record(PainterPolygons, {
    ...whole,
    mostCorners: 3,
    shape: scratch.record(PieceOutline),
    other: scratch.record(PieceOutline),
    workspace: lists.doubles().record,
  });
}

/** Makes a polygon of each triangle. Returns the left, top, −right and −bottom of them all. */
function sortFarToNear(view: View, polygons: Struct<PainterPolygons>): number[] {
  const { kernel } = view.stage;
  const count = polygons.get("wholeCount");
  return withScratch(kernel, (scratch) => {
    const [keyed, sorted] = [0, 1].map(() => scratch.allocate(Int32Array, 2 * count));
    const boxes = forEachThread(view, () => scratch.allocate(Float32Array, 4).fill(Number.POSITIVE_INFINITY));
    const records = boxes.map((box) => scratch.record(DepthSort, { polygons, keyed, sorted, box }));
    const tasks = { threads: view.threads, taskCount: Math.ceil(count / DEPTH_SORT_TASK) };
    kernel.pool.run({ steps: [{ name: loops.keyByDepth, records }], ...tasks });
    kernel.call(loops.sortByHighWord, keyed, sorted, count, scratch.allocate(Int32Array, SORT_RADIX));
    kernel.pool.run({ steps: [{ name: loops.addWholePolygons, records }], ...tasks });
    return [0, 1, 2, 3].map((side) => Math.min(...boxes.map((box) => box[side])));
  });
}

/** Finds the whole triangles that may hide a later one. */
function sift(
  view: View,
  arena: Arena,
  grid: Grid,
  whole: Partial<PainterPolygons>,
): { doubts: Uint8Array; tests: number } {
  const doubts = arena.zeros(Uint8Array, whole.wholeCount ?? 0);
  let tests = 0;
  withScratch(arena.kernel, (scratch) => {
    const records = forEachThread(view, () =>
      scratch.record(PainterSieve, {
        grid: grid.record,
        polygons: createPolygons(scratch, new HeapLists(scratch), whole),
        doubts,
        fields: scratch.allocate(Float32Array, SIEVE_BYTES / 4),
      }),
    );
    const collect = (_: number, made: number): void => {
      tests += made;
    };
    arena.kernel.pool.run({
      steps: [{ name: loops.siftRow, records }],
      threads: view.threads,
      taskCount: grid.rows,
      collect,
    });
  });
  return { doubts, tests };
}
