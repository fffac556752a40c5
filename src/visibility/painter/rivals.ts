// The two ways in which the painter finds the polygons that one might hide. Both give the same painting.

import type { View } from "../../camera/view.js";
import { inRanges } from "../../geometry/face-runs.js";
import type { Arena } from "../../kernel/arena.js";
import type { HeapLists } from "../../kernel/heap-list.js";
import {
  HiddenLists,
  HULL_CORNERS,
  HullNode,
  HullTree,
  type PainterPolygons,
  RivalGrid,
} from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";

export interface Grid {
  readonly record: Struct<RivalGrid>;
  readonly entries: Int32Array;
  /** Its longer side, in pixels. */
  readonly size: number;
}

const LEAF_SIZE = 4;
/** Beyond this, leaves grow instead, so that the tree of the largest mesh fits the heap. */
const MOST_LEAVES = 1 << 19;

/** Rivals are tested in the order of their cells, so any change to the cells changes the bytes of vector files. */
export function createGrid(
  scratch: Arena,
  polygons: Struct<PainterPolygons>,
  box: Float32Array,
  { width, height }: View,
): Grid {
  const { kernel } = scratch;
  const count = polygons.get("wholeCount");
  const left = Math.max(Math.min(box[0], width / 2), -width / 2);
  const top = Math.max(Math.min(box[1], height / 2), -height / 2);
  const across = Math.max(Math.min(-box[2], width / 2) - left, 1e-3);
  const down = Math.max(Math.min(-box[3], height / 2) - top, 1e-3);
  const record = scratch.record(RivalGrid, { polygons, left, top });

  // About a cell for every two polygons, or fewer if large boxes would then be listed too often.
  let cellSize = Math.sqrt((across * down * 2) / (count + 1)) / 1.5;
  let total: number;
  do {
    cellSize *= 1.5;
    record.set({ cellSize, columns: Math.ceil(across / cellSize), rows: Math.ceil(down / cellSize) });
    total = 0;
    inRanges(0, count, (from, to) => {
      total += kernel.call("countGridEntries", record, from, to);
    });
  } while (total > 10 * count + 100_000);

  const cells = record.get("columns") * record.get("rows");
  const entries = scratch.allocate(Int32Array, total);
  record.set({ entries, ends: scratch.zeros(Int32Array, cells), unpainted: scratch.allocate(Int32Array, cells) });
  kernel.call("fillRivalGrid", record);
  return { record, entries, size: Math.max(across, down) };
}

/** It frees the grid's entries, and keeps only its cells. */
export function createHiddenLists(
  scratch: Arena,
  lists: HeapLists,
  polygons: Struct<PainterPolygons>,
  grid: Grid,
): Struct<HiddenLists> {
  scratch.shrink(grid.entries, 0);
  return scratch.record(HiddenLists, {
    tree: createHullTree(scratch, polygons, grid.size),
    grid: grid.record,
    starts: lists.ints().record,
    entries: lists.ints().record,
    keyed: scratch.allocate(Int32Array, 2 * polygons.get("wholeCount")),
  });
}

function createHullTree(scratch: Arena, polygons: Struct<PainterPolygons>, pictureSize: number): Struct<HullTree> {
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
  scratch.kernel.call("buildHullTree", tree, pictureSize);
  return tree;
}
