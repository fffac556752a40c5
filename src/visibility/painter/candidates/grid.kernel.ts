// Uniform grids over the picture. One of large cells finds overlap candidates: each cell lists from far to
// near the whole triangles that touch it. A small one is taken to touch all the cells of its box.

import { intAt, setInt } from "../../../kernel/memory.kernel";
import { Ints } from "../../../kernel/types.kernel";
import { GrowingList } from "../../painting/list.kernel";
import { cornerX, cornerY } from "../../painting/pieces.kernel";
import { PaintState, polygonAt } from "../polygon.kernel";
import { PainterPolygons } from "../polygons.kernel";

// An entry is a polygon, above two bits that say whether the cell is in its first column and its first row. A large one
// has both in every cell, since it may miss the first.
const FIRST_COLUMN = 1;
const FIRST_ROW = 2;
export const FIRST_CELL = FIRST_COLUMN | FIRST_ROW;
/** In pixels: far more than doubles round. */
const MARGIN = 0.01;

@unmanaged
export class PainterCells {
  polygons: PainterPolygons;
  left: f64;
  top: f64;
  cellSize: f64;
  columns: i32;
  rows: i32;

  /** The column and row of a point. */
  @inline cellOf(point: v128): v128 {
    const cells = f64x2.div(f64x2.sub(point, f64x2(this.left, this.top)), f64x2.splat(this.cellSize));
    const last = f64x2(f64(this.columns - 1), f64(this.rows - 1));
    return i32x4.trunc_sat_f64x2_s_zero(f64x2.pmin(f64x2.pmax(cells, f64x2.splat(0)), last));
  }

  @inline firstCell(box: v128): v128 {
    return this.cellOf(f64x2.promote_low_f32x4(box));
  }

  @inline lastCell(box: v128): v128 {
    return this.cellOf(f64x2.neg(f64x2.promote_low_f32x4(v128.shuffle<f64>(box, box, 1, 1))));
  }

  @inline indexOf(cell: v128): i32 {
    return i32x4.extract_lane(cell, 1) * this.columns + i32x4.extract_lane(cell, 0);
  }

  /** The first and the last column that a listed triangle may touch in a row, of those from one to another. */
  columnsOf(listed: usize, row: i32, first: v128, last: v128): v128 {
    // The outer rows reach as far as the polygons do.
    if (row === 0 || row === this.rows - 1) return v128.shuffle<i32>(first, last, 0, 4, 0, 4);
    const top = this.top + f64(row) * this.cellSize - MARGIN;
    const bottom = top + this.cellSize + 2 * MARGIN;
    let left = -Infinity;
    let right = Infinity;
    for (let from = listed + 16, to = listed; to < listed + 24; from = to, to += 8) {
      const rise = cornerY(to) - cornerY(from);
      const slope = (cornerX(to) - cornerX(from)) / rise;
      const atTop = cornerX(from) + slope * (top - cornerY(from));
      const atBottom = cornerX(from) + slope * (bottom - cornerY(from));
      if (rise > 0) right = min(right, max(atTop, atBottom));
      else if (rise < 0) left = max(left, min(atTop, atBottom));
    }
    const from = i32x4.max_s(this.cellOf(f64x2.splat(left - MARGIN)), first);
    return v128.shuffle<i32>(from, i32x4.min_s(this.cellOf(f64x2.splat(right + MARGIN)), last), 0, 4, 0, 4);
  }

  /** From its corners, since a part's box is rounded. */
  exactFirstCell(polygon: i32): v128 {
    return this.cellOf(this.polygons.load(polygon, this.polygons.shape).low());
  }
}

@unmanaged
export class CandidateGrid {
  cells: PainterCells;
  /** Where each cell's entries end, and where those that are not yet painted begin. */
  ends: Ints;
  unpainted: Ints;
  entries: Ints;
  /** For each whole triangle, the latest search that met it. They count from 1. */
  metBy: Ints;
  searches: i32;

  /** Lists the unpainted whole triangles that a polygon might hide, in no order. Returns how many it looked at. */
  findCandidates(index: i32, candidates: GrowingList): i32 {
    const cells = this.cells;
    const polygon = cells.polygons.at(index);
    const first = cells.firstCell(polygon.box);
    const last = cells.lastCell(polygon.box);
    const entries = this.entries;
    const records = cells.polygons.records.items;
    const found = candidates.items;
    const nearest = polygon.nearest;
    const reach = polygon.opposite();
    const metBy = this.metBy;
    const search = ++this.searches;
    let count = candidates.length;
    let looks = 0;
    for (let row = i32x4.extract_lane(first, 1); row <= i32x4.extract_lane(last, 1); row++) {
      const columns = cells.columnsOf(cells.polygons.listed(index), row, first, last);
      for (let column = i32x4.extract_lane(columns, 0); column <= i32x4.extract_lane(columns, 1); column++) {
        const cell = row * cells.columns + column;
        const end = intAt(this.ends, cell);
        let start = intAt(this.unpainted, cell);
        let at = start;
        // Whether an entry counts is too erratic to branch on.
        for (; at < end; at++) {
          const entry = intAt(entries, at);
          const other = polygonAt(records, entry >> 2);
          // The cell is sorted by depth, so the rest are wholly nearer too.
          if (other.farthest > nearest) break;
          const isPainted = i32(other.state === PaintState.painted);
          start += isPainted & i32(at === start);
          const isFirst = i32(intAt(metBy, entry >> 2) !== search);
          setInt(metBy, entry >> 2, search);
          setInt(found, count, entry >> 2);
          count += ((i32x4.bitmask(f32x4.lt(other.box, reach)) + 1) >> 4) & isFirst & ~isPainted;
        }
        looks += 1 + at - intAt(this.unpainted, cell);
        setInt(this.unpainted, cell, start);
      }
    }
    candidates.length = count;
    return looks;
  }
}

/** How many cells the boxes of the polygons from..to touch. */
export function countGridEntries(cells: PainterCells, from: i32, to: i32): f64 {
  let total: i64 = 0;
  for (let polygon = from; polygon < to; polygon++) {
    const box = cells.polygons.at(polygon).box;
    const extent = i32x4.sub(cells.lastCell(box), cells.firstCell(box));
    total += i64(i32x4.extract_lane(extent, 0) + 1) * i64(i32x4.extract_lane(extent, 1) + 1);
  }
  return f64(total);
}

/** Half of a counting sort: adds the polygons from..to to each cell's end, and to its entries if there are any yet.
 * Returns how many entries they make. */
export function enterInGrid(grid: CandidateGrid, from: i32, to: i32): f64 {
  let total: i64 = 0;
  const cells = grid.cells;
  const ends = grid.ends;
  const entries = grid.entries;
  for (let polygon = from; polygon < to; polygon++) {
    const first = cells.firstCell(cells.polygons.at(polygon).box);
    const last = cells.lastCell(cells.polygons.at(polygon).box);
    const extent = i32x4.sub(last, first);
    const isLarge = i64(i32x4.extract_lane(extent, 0)) * i64(i32x4.extract_lane(extent, 1)) > 2;
    let rowBits = select<i32>(FIRST_CELL, FIRST_ROW, isLarge);
    for (let row = i32x4.extract_lane(first, 1); row <= i32x4.extract_lane(last, 1); row++) {
      const columns = isLarge
        ? cells.columnsOf(cells.polygons.listed(polygon), row, first, last)
        : v128.shuffle<i32>(first, last, 0, 4, 0, 4);
      const start = row * cells.columns + i32x4.extract_lane(columns, 0);
      for (let cell = start, end = row * cells.columns + i32x4.extract_lane(columns, 1); cell <= end; cell++) {
        const at = intAt(ends, cell);
        if (entries) setInt(entries, at, (polygon << 2) | rowBits | i32(cell === start));
        setInt(ends, cell, at + 1);
        total++;
      }
      rowBits = select<i32>(FIRST_CELL, 0, isLarge);
    }
  }
  return f64(total);
}
