// Memory for the polygons that the painter's algorithm orders.

import { type Arena, withScratch } from "../../kernel/arena.js";
import { HeapLists } from "../../kernel/heap-list.js";
import { inRanges } from "../../kernel/ranges.js";
import {
  ConvexPolygon,
  DepthSort,
  loops,
  PAINTER_POLYGON_INTS,
  PainterPolygons,
  SORT_RADIX,
} from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import type { Painting } from "../painting/painting.js";

export interface SortedPolygons {
  readonly polygons: Struct<PainterPolygons>;
  /** The left, top, −right and −bottom of them all. */
  readonly box: Float32Array;
  /** The same whole triangles with other outlines to work on, for another thread. */
  share(arena: Arena): Struct<PainterPolygons>;
}

/** A polygon for each of a painting's triangles, from far to near. Whatever grows as they are split is among `lists`. */
export function sortedPolygons(arena: Arena, lists: HeapLists, painting: Painting): SortedPolygons {
  const { count } = painting.triangles;
  for (const list of [painting.pieces, painting.latestCuts, painting.cuts]) lists.adopt(list);
  const records = lists.ints(PAINTER_POLYGON_INTS * (count + (count >> 3) + 2)).record;
  records.set({ length: PAINTER_POLYGON_INTS * count });
  const create = (home: Arena, own = new HeapLists(home)): Struct<PainterPolygons> =>
    home.record(PainterPolygons, {
      pieces: painting.record,
      wholeCount: count,
      records,
      mostCorners: 3,
      shape: home.record(ConvexPolygon),
      other: home.record(ConvexPolygon),
      workspace: own.doubles().record,
    });
  const box = arena.allocate(Float32Array, 4).fill(Number.POSITIVE_INFINITY);
  const polygons = create(arena, lists).set({ box, parts: lists.ints().record, corners: lists.doubles().record });
  withScratch(arena.kernel, (scratch) => {
    const [keyed, sorted, starts] = [2 * count, 2 * count, SORT_RADIX].map((size) =>
      scratch.allocate(Int32Array, size),
    );
    const sort = scratch.record(DepthSort, { keyed, sorted });
    inRanges(0, count, (from, to) => arena.kernel.call(loops.keyByDepth, polygons, sort, from, to));
    arena.kernel.call(loops.sortByHighWord, keyed, sorted, count, starts);
    inRanges(0, count, (from, to) => arena.kernel.call(loops.numberByDepth, polygons, sort, from, to));
  });
  return { polygons, box, share: create };
}
