// Occlusion culling for a dense mesh, about half of which lies behind its own front. Each cell of a grid over the picture
// has a depth beyond which all is sure to be hidden.

import { floatAt, Point } from "../../kernel/memory.kernel";
import { Floats } from "../../kernel/types.kernel";

@unmanaged
export class CullingGrid {
  /** The screen's x and y at the corner of the first cell, and the last column and row. */
  corner: Point;
  last: Point;
  cellsPerPixel: f64;
  columns: i32;
  depths: Floats;
  /** What is beyond a cell's depth by a share of its own and a distance more counts as behind it. */
  depthShare: f64;
  depthMargin: f64;

  /** The first column and row, and the last, that a box touches. A cell includes its border, and a little more. */
  @inline cellsOf(low: v128, high: v128): v128 {
    const margin = f64x2.splat(1e-3);
    return v128.shuffle<i64>(this.cellOf(f64x2.sub(low, margin)), this.cellOf(f64x2.add(high, margin)), 0, 2);
  }

  /** What is outside the grid gets the nearest cell. */
  @inline cellOf(point: v128): v128 {
    const cells = f64x2.mul(
      f64x2.sub(point, v128.load(changetype<usize>(this.corner))),
      f64x2.splat(this.cellsPerPixel),
    );
    const clamped = f64x2.pmin(f64x2.pmax(f64x2.splat(0), cells), v128.load(changetype<usize>(this.last)));
    return i32x4.trunc_sat_f64x2_s_zero(clamped);
  }

  /** Whether all in a box on the screen that is no nearer than a depth is hidden. */
  hides(low: v128, high: v128, nearest: f64): bool {
    const cells = this.cellsOf(low, high);
    const limit = nearest - this.depthShare * abs(nearest) - this.depthMargin;
    for (let row = i32x4.extract_lane(cells, 1); row <= i32x4.extract_lane(cells, 3); row++) {
      for (let column = i32x4.extract_lane(cells, 0); column <= i32x4.extract_lane(cells, 2); column++)
        if (!(floatAt(this.depths, row * this.columns + column) < limit)) return false;
    }
    return true;
  }

  /** The same for a triangle, or a line, of points that have their depths. */
  @inline hidesAll(a: Point, b: Point, c: Point): bool {
    return this.hides(lowest(a, b, c), highest(a, b, c), min(min(a.z, b.z), c.z));
  }
}

/** @inline */
export function lowest(a: Point, b: Point, c: Point): v128 {
  return f64x2.pmin(
    f64x2.pmin(v128.load(changetype<usize>(a)), v128.load(changetype<usize>(b))),
    v128.load(changetype<usize>(c)),
  );
}

/** @inline */
export function highest(a: Point, b: Point, c: Point): v128 {
  return f64x2.pmax(
    f64x2.pmax(v128.load(changetype<usize>(a)), v128.load(changetype<usize>(b))),
    v128.load(changetype<usize>(c)),
  );
}
