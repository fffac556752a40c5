import type { Arena } from "../../../kernel/arena.js";
import { loops, PolygonGrid, PolygonList } from "../../../kernel/records.js";
import type { Struct } from "../../../kernel/struct.js";
import type { Paths } from "../../../math/paths.js";

const ENTRIES_PER_POLYGON = 10;

export function listOf(arena: Arena, outlines: Paths): Struct<PolygonList> {
  const { count } = outlines;
  const starts = arena.allocate(Int32Array, count + 1);
  for (let polygon = 0; polygon <= count; polygon++) starts[polygon] = outlines.start(polygon);
  const points = arena.copy(Float64Array, outlines.points.subarray(0, 2 * outlines.pointCount));
  return arena.record(PolygonList, { points, starts, count });
}

/** Lists convex polygons by cell, in the kernel. There is about a cell for every two, or fewer if they are large. */
export function gridOf(arena: Arena, outlines: Paths): Struct<PolygonGrid> {
  const { count, points } = outlines;
  let [left, top, right, bottom] = [points[0], points[1], points[0], points[1]];
  let twiceArea = 0;
  let perimeter = 0;
  for (let polygon = 0; polygon < count; polygon++) {
    const end = 2 * outlines.start(polygon + 1);
    for (let to = 2 * outlines.start(polygon), from = end - 2; to < end; from = to, to += 2) {
      left = Math.min(left, points[to]);
      top = Math.min(top, points[to + 1]);
      right = Math.max(right, points[to]);
      bottom = Math.max(bottom, points[to + 1]);
      twiceArea += (points[from] - points[to]) * (points[from + 1] + points[to + 1]);
      perimeter += Math.abs(points[to] - points[from]) + Math.abs(points[to + 1] - points[from + 1]);
    }
  }

  // A convex polygon touches area / size² + (width + height) / size + 1 cells, on average.
  const spare = (ENTRIES_PER_POLYGON - 1) * count;
  const cellSize = Math.max(
    Math.sqrt((2 * (right - left) * (bottom - top)) / count),
    (perimeter / 2 + Math.sqrt((perimeter * perimeter) / 4 + 2 * spare * Math.abs(twiceArea))) / (2 * spare),
  );
  const columns = Math.floor((right - left) / cellSize) + 1;
  const rows = Math.floor((bottom - top) / cellSize) + 1;
  const grid = arena.record(PolygonGrid, {
    polygons: listOf(arena, outlines),
    columns,
    rows,
    left,
    top,
    cellSize,
    cellStarts: arena.zeros(Int32Array, columns * rows + 2),
    spans: arena.allocate(Float64Array, 2 * rows),
  });
  grid.set({ entries: arena.allocate(Int32Array, arena.kernel.call(loops.countCellEntries, grid)) });
  arena.kernel.call(loops.placeCellEntries, grid);
  return grid;
}
