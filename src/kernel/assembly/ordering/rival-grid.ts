// A uniform grid over the picture, which finds the polygons that one might hide. Each cell lists from far to near the
// whole triangles whose boxes touch it.

import { intAt, setInt } from "../core/memory";
import { Ints } from "../core/types";
import { GrowingList } from "./list";
import { PaintState, polygonAt } from "./polygon";
import { PainterPolygons } from "./polygons";

// An entry is a polygon, above two bits that say whether the cell is in its first column and its first row.
const FIRST_COLUMN = 1;
const FIRST_ROW = 2;

@unmanaged
export class RivalGrid {
  polygons: PainterPolygons;
  left: f64;
  top: f64;
  cellSize: f64;
  columns: i32;
  rows: i32;
  /** Where each cell's entries end, and where those that are not yet painted begin. */
  ends: Ints;
  unpainted: Ints;
  entries: Ints;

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

  /** Lists a polygon's rivals by the first cell that they share with it. Returns how many entries it looked at. */
  findRivals(index: i32, rivals: GrowingList): i32 {
    const polygons = this.polygons;
    const polygon = polygons.at(index);
    const first = index < polygons.wholeCount ? this.firstCell(polygon.box) : this.exactFirstCell(index);
    const last = this.lastCell(polygon.box);
    const entries = this.entries;
    const records = polygons.records.items;
    const found = rivals.items;
    const nearest = polygon.nearest;
    const reach = polygon.opposite();
    const left = i32x4.extract_lane(first, 0);
    let count = rivals.length;
    let looks = 0;
    for (
      let row = i32x4.extract_lane(first, 1), rowBit = FIRST_ROW;
      row <= i32x4.extract_lane(last, 1);
      row++, rowBit = 0
    ) {
      for (let column = left; column <= i32x4.extract_lane(last, 0); column++) {
        const cell = row * this.columns + column;
        const own = rowBit | i32(column === left);
        const end = intAt(this.ends, cell);
        let start = intAt(this.unpainted, cell);
        let at = start;
        // Whether an entry counts is too erratic to branch on.
        for (; at < end; at++) {
          const entry = intAt(entries, at);
          const rival = polygonAt(records, entry >> 2);
          // The cell is sorted by depth, so the rest are wholly nearer too.
          if (rival.farthest > nearest) break;
          const isPainted = i32(rival.state === PaintState.painted);
          start += isPainted & i32(at === start);
          const isFirst = i32(((entry | own) & 3) === (FIRST_COLUMN | FIRST_ROW));
          setInt(found, count, entry >> 2);
          count += i32(i32x4.all_true(f32x4.lt(rival.box, reach))) & isFirst & i32(entry >> 2 !== index) & ~isPainted;
        }
        looks += 1 + at - intAt(this.unpainted, cell);
        setInt(this.unpainted, cell, start);
      }
    }
    rivals.length = count;
    return looks;
  }

  /** From its corners, since a part's box is rounded. */
  exactFirstCell(polygon: i32): v128 {
    return this.cellOf(this.polygons.load(polygon, this.polygons.shape).low());
  }
}

/** How many entries the polygons from..to would make. */
export function countGridEntries(grid: RivalGrid, from: i32, to: i32): f64 {
  let total: i64 = 0;
  for (let polygon = from; polygon < to; polygon++) {
    const box = grid.polygons.at(polygon).box;
    const extent = i32x4.sub(grid.lastCell(box), grid.firstCell(box));
    total += i64(i32x4.extract_lane(extent, 0) + 1) * i64(i32x4.extract_lane(extent, 1) + 1);
  }
  return f64(total);
}

/** A counting sort. `ends` starts as zeros. */
export function fillRivalGrid(grid: RivalGrid): void {
  for (let polygon = 0; polygon < grid.polygons.wholeCount; polygon++) enter(grid, polygon, false);
  for (let cell = 0, total = 0; cell < grid.columns * grid.rows; cell++) {
    setInt(grid.unpainted, cell, total);
    total += intAt(grid.ends, cell);
    setInt(grid.ends, cell, intAt(grid.unpainted, cell));
  }
  for (let polygon = 0; polygon < grid.polygons.wholeCount; polygon++) enter(grid, polygon, true);
}

function enter(grid: RivalGrid, polygon: i32, isPlacing: bool): void {
  const first = grid.firstCell(grid.polygons.at(polygon).box);
  const extent = i32x4.sub(grid.lastCell(grid.polygons.at(polygon).box), first);
  const ends = grid.ends;
  for (let row = 0, start = grid.indexOf(first); row <= i32x4.extract_lane(extent, 1); row++, start += grid.columns) {
    for (let cell = start; cell <= start + i32x4.extract_lane(extent, 0); cell++) {
      const at = intAt(ends, cell);
      if (isPlacing) setInt(grid.entries, at, (polygon << 2) | (FIRST_ROW * i32(row === 0)) | i32(cell === start));
      setInt(ends, cell, at + 1);
    }
  }
}
