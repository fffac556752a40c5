// How the painter finds the polygons that one might hide: by a grid, or by a tree of hulls. Both give the same painting.

import type { View } from "../../camera/view/view.js";
import type { Arena } from "../../kernel/arena.js";
import { inRanges } from "../../kernel/ranges.js";
import {
  HULL_CORNERS,
  HullNode,
  HullTree,
  loops,
  PainterCells,
  type PainterPolygons,
  RivalGrid,
} from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import { countsToStarts } from "../../util/arrays.js";

/** The part of the picture that has polygons, in pixels. */
export interface Extent {
  readonly left: number;
  readonly top: number;
  readonly across: number;
  readonly down: number;
}

export interface Grid {
  readonly record: Struct<RivalGrid>;
  readonly entries: Int32Array;
  readonly rows: number;
}

/** A cell of the grid would have about so many polygons if they were all small. */
const POLYGONS_EACH = 24;
const LEAF_SIZE = 4;
/** Beyond this, leaves grow instead, so that the tree of the largest mesh fits the heap. */
const MOST_LEAVES = 1 << 19;

/** `box` is the left, top, −right and −bottom of all the polygons. */
export function extentOf(box: ArrayLike<number>, { width, height }: View): Extent {
  const left = Math.max(Math.min(box[0], width / 2), -width / 2);
  const top = Math.max(Math.min(box[1], height / 2), -height / 2);
  const across = Math.max(Math.min(-box[2], width / 2) - left, 1e-3);
  return { left, top, across, down: Math.max(Math.min(-box[3], height / 2) - top, 1e-3) };
}

/**
 * About a cell for every two polygons, or fewer if large boxes would then touch too many. Rivals are tested in the order
 * of these cells, so any change to them changes the bytes of vector files.
 */
export function smallCells(scratch: Arena, polygons: Struct<PainterPolygons>, extent: Extent): Struct<PainterCells> {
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
export function createGrid(scratch: Arena, polygons: Struct<PainterPolygons>, extent: Extent): Grid {
  const count = polygons.get("wholeCount");
  const record = scratch.record(RivalGrid, { metBy: scratch.zeros(Int32Array, count) });
  const entersAll = (): boolean => {
    let total = 0;
    inRanges(0, count, (from, to) => {
      if (total <= mostEntries(count)) total += scratch.kernel.call(loops.enterRivals, record, from, to);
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

export function createHullTree(scratch: Arena, polygons: Struct<PainterPolygons>, extent: Extent): Struct<HullTree> {
  const count = polygons.get("wholeCount");
  const leafSize = Math.max(LEAF_SIZE, Math.ceil(count / MOST_LEAVES));
  const mostNodes = 2 * Math.ceil(count / leafSize);
  const tree = scratch.record(HullTree, {
    polygons,
    leafSize,
    nodes: scratch.roomFor(HullNode, mostNodes),
    hulls: scratch.allocate(Float64Array, 2 * HULL_CORNERS * mostNodes),
    members: scratch.allocate(Int32Array, count),
  });
  scratch.kernel.call(loops.buildHullTree, tree, Math.max(extent.across, extent.down));
  return tree;
}
