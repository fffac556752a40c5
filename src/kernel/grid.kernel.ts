/** Square cells over a box of the picture. A point outside it is in the nearest cell. */
@unmanaged
export class CellGrid {
  left: f64;
  top: f64;
  cellSize: f64;
  columns: i32;
  rows: i32;

  @inline column(x: f64): i32 {
    return i32(min(max((x - this.left) / this.cellSize, 0), this.columns - 1));
  }

  @inline row(y: f64): i32 {
    return i32(min(max((y - this.top) / this.cellSize, 0), this.rows - 1));
  }

  cellAt(point: v128): i32 {
    return this.row(f64x2.extract_lane(point, 1)) * this.columns + this.column(f64x2.extract_lane(point, 0));
  }
}
