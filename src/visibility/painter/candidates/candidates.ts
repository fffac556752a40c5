// How the painter finds overlap candidates, the polygons that one might hide: by a grid, or where slivers or stacks
// crowd that, by a tree of hulls. Both give the same painting.

import { forEachThread, type View } from "../../../camera/view/view.js";
import { roomForHullTree } from "../../../geometry/hull-tree/room.js";
import { type Arena, withScratch } from "../../../kernel/arena.js";
import type { HeapLists } from "../../../kernel/heap-list.js";
import { inRanges } from "../../../kernel/ranges.js";
import {
  CandidateGrid,
  CandidateLists,
  CELL_FIELD_BYTES,
  DepthBound,
  DepthTree,
  loops,
  PainterCells,
  type PainterPolygons,
  PolygonPair,
  TrivialRejection,
} from "../../../kernel/records.js";
import type { Struct } from "../../../kernel/struct.js";
import { countsToStarts } from "../../../util/arrays.js";
import type { SortedPolygons } from "../polygons.js";

/** The part of the picture that has polygons, in pixels. */
interface Extent {
  readonly left: number;
  readonly top: number;
  readonly across: number;
  readonly down: number;
}

interface Grid {
  readonly record: Struct<CandidateGrid>;
  readonly entries: Int32Array;
  readonly rows: number;
}

/** A cell of the grid would have about so many polygons if they were all small. */
const POLYGONS_EACH = 24;
/** In looks at the grid's entries: about what the tree costs to build, for each triangle, and to yield a candidate. */
const [BUILD_WORK, CANDIDATE_WORK] = [300, 200];
/** And what a test between two polygons costs. */
const TEST_WORK = 8;

export class Candidates {
  readonly record: Struct<CandidateLists>;
  /** For each whole triangle, 0 if it is sure to hide and to cross no later one. */
  readonly doubts: Uint8Array;
  /** How many pairs were tested to find that out. */
  readonly tests: number;
  private readonly arena: Arena;
  private readonly polygons: Struct<PainterPolygons>;
  private readonly extent: Extent;
  private grid: Grid | undefined;

  constructor(view: View, arena: Arena, lists: HeapLists, sorted: SortedPolygons) {
    const { polygons } = sorted;
    const count = polygons.get("wholeCount");
    this.arena = arena;
    this.polygons = polygons;
    this.extent = extentOf(sorted.box, view);
    this.grid = createGrid(arena, polygons, this.extent);
    this.doubts = arena.zeros(Uint8Array, count);
    this.tests = rejectTrivially(view, this.grid, sorted, this.doubts);
    this.record = arena.record(CandidateLists, {
      polygons,
      grid: this.grid.record,
      order: smallCells(arena, polygons, this.extent),
      starts: lists.ints(count + 1024).record,
      entries: lists.ints(2 * count + 1024).record,
      keyed: arena.allocate(Int32Array, 2 * count),
    });
  }

  /** Builds the tree once the grid has cost more than the tree would have. */
  leaveGridIfCrowded(): void {
    const { arena, polygons, record, grid } = this;
    const gridWork = record.get("looks") + TEST_WORK * record.get("finds");
    if (!grid || gridWork <= BUILD_WORK * polygons.get("wholeCount") + CANDIDATE_WORK * record.get("keeps")) return;
    arena.shrink(grid.entries, 0);
    this.grid = undefined;
    record.set({ tree: createDepthTree(arena, polygons, this.extent) });
  }
}

/** Fills `doubts`, on all threads. Returns the number of tests. */
function rejectTrivially(view: View, grid: Grid, sorted: SortedPolygons, doubts: Uint8Array): number {
  const { kernel } = view.stage;
  let tests = 0;
  withScratch(kernel, (scratch) => {
    const records = forEachThread(view, () =>
      scratch.record(TrivialRejection, {
        grid: grid.record,
        pair: scratch.record(PolygonPair, { polygons: sorted.share(scratch) }),
        doubts,
        fields: scratch.allocate(Float32Array, CELL_FIELD_BYTES / 4),
      }),
    );
    const steps = [{ name: loops.rejectInRow, records }] as const;
    kernel.pool.run({ steps, threads: view.threads, taskCount: grid.rows, collect: (_, made) => (tests += made) });
  });
  return tests;
}

/** `box` is the left, top, −right and −bottom of all the polygons. */
function extentOf(box: ArrayLike<number>, { width, height }: View): Extent {
  const left = Math.max(Math.min(box[0], width / 2), -width / 2);
  const top = Math.max(Math.min(box[1], height / 2), -height / 2);
  const across = Math.max(Math.min(-box[2], width / 2) - left, 1e-3);
  return { left, top, across, down: Math.max(Math.min(-box[3], height / 2) - top, 1e-3) };
}

/**
 * About a cell for every two polygons, or fewer if large boxes would then touch too many. Candidates are tested in the order
 * of these cells, so any change to them changes the bytes of vector files.
 */
function smallCells(scratch: Arena, polygons: Struct<PainterPolygons>, extent: Extent): Struct<PainterCells> {
  const count = polygons.get("wholeCount");
  for (let cellSize = Math.sqrt((extent.across * extent.down * 2) / (count + 1)) / 1.5; ; ) {
    cellSize *= 1.5;
    const cells = createCells(scratch, polygons, extent, cellSize);
    let total = 0;
    inRanges(0, count, (from, to) => {
      total += scratch.kernel.call(loops.countGridEntries, cells, from, to);
    });
    if (total <= mostEntries(count)) return cells;
  }
}

/** Its cells grow until there are not too many entries. */
function createGrid(scratch: Arena, polygons: Struct<PainterPolygons>, extent: Extent): Grid {
  const count = polygons.get("wholeCount");
  const record = scratch.record(CandidateGrid, { metBy: scratch.zeros(Int32Array, count) });
  const entersAll = (): boolean => {
    let total = 0;
    inRanges(0, count, (from, to) => {
      if (total <= mostEntries(count)) total += scratch.kernel.call(loops.enterInGrid, record, from, to);
    });
    return total <= mostEntries(count);
  };
  for (let cellSize = Math.sqrt((extent.across * extent.down * POLYGONS_EACH) / (count + 1)); ; cellSize *= 2) {
    const cells = createCells(scratch, polygons, extent, cellSize);
    const ends = scratch.zeros(Int32Array, cells.get("columns") * cells.get("rows"));
    record.set({ cells, ends });
    if (!entersAll()) continue;
    const entries = scratch.allocate(Int32Array, countsToStarts(ends));
    record.set({ entries, unpainted: scratch.copy(Int32Array, ends) });
    entersAll();
    return { record, entries, rows: cells.get("rows") };
  }
}

function mostEntries(count: number): number {
  return 10 * count + 100_000;
}

function createCells(
  scratch: Arena,
  polygons: Struct<PainterPolygons>,
  { left, top, across, down }: Extent,
  cellSize: number,
): Struct<PainterCells> {
  const [columns, rows] = [Math.ceil(across / cellSize), Math.ceil(down / cellSize)];
  return scratch.record(PainterCells, { polygons, left, top, cellSize, columns, rows });
}

function createDepthTree(scratch: Arena, polygons: Struct<PainterPolygons>, extent: Extent): Struct<DepthTree> {
  const [fields, mostNodes] = roomForHullTree(scratch, polygons.get("wholeCount"));
  const tree = scratch.record(DepthTree, { ...fields, polygons, bounds: scratch.roomFor(DepthBound, mostNodes) });
  scratch.kernel.call(loops.buildDepthTree, tree, Math.max(extent.across, extent.down));
  return tree;
}
