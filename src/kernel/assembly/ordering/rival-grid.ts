// A uniform grid over the picture, which finds the polygons that one might hide. Each cell lists from far to near the
// whole triangles whose boxes touch it.

import { intAt, setInt } from "../core/memory";
import { Ints } from "../core/types";
import { GrowingList } from "./list";
import { PainterPolygons, PaintState } from "./polygons";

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
    let looks = 0;
    for (let row = i32x4.extract_lane(first, 1); row <= i32x4.extract_lane(last, 1); row++) {
      for (let column = i32x4.extract_lane(first, 0); column <= i32x4.extract_lane(last, 0); column++) {
        const cell = row * this.columns + column;
        const end = intAt(this.ends, cell);
        let at = intAt(this.unpainted, cell);
        while (at < end && polygons.at(intAt(entries, at)).state === PaintState.painted) at++;
        setInt(this.unpainted, cell, at);
        for (looks++; at < end; at++, looks++) {
          const entry = intAt(entries, at);
          const rival = polygons.at(entry);
          // The cell is sorted by depth, so the rest are wholly nearer too.
          if (rival.farthest > polygon.nearest) break;
          if (entry === index || !polygon.mayHide(rival.box, rival.farthest) || rival.state === PaintState.painted)
            continue;
          if (this.indexOf(i32x4.max_s(first, this.firstCell(rival.box))) === cell) rivals.push(entry);
        }
      }
    }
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
      if (isPlacing) setInt(grid.entries, at, polygon);
      setInt(ends, cell, at + 1);
    }
  }
}
