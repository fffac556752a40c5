// A uniform grid over the occluders, by whose cells the pieces of intersection curves are put in order.

import { intAt } from "../../kernel/memory.kernel";
import { Doubles, Ints } from "../../kernel/types.kernel";
import { OccluderTree } from "../hiding/tree.kernel";

/** Widens a box, which is left, top, right and bottom, to hold a range of a list. */
export function boundOccluders(tree: OccluderTree, list: Ints, box: Doubles, from: i32, to: i32): void {
  const extent = tree.extent;
  for (let at = from; at < to; at++) {
    extent.measure(tree.set, intAt(list, at));
    v128.store(box, f64x2.pmin(v128.load(box), f64x2(extent.left, extent.top)));
    v128.store(box, f64x2.pmax(v128.load(box, 16), f64x2(extent.right, extent.bottom)), 16);
  }
}

/** How many cells the boxes of a range of a list touch. `grid` is its left, top, last column, last row and cell size. */
export function countCells(tree: OccluderTree, list: Ints, grid: Doubles, from: i32, to: i32): f64 {
  const extent = tree.extent;
  let total: f64 = 0;
  for (let at = from; at < to; at++) {
    extent.measure(tree.set, intAt(list, at));
    const span = f64x2.sub(cellOf(grid, extent.right, extent.bottom), cellOf(grid, extent.left, extent.top));
    total += (f64x2.extract_lane(span, 0) + 1) * (f64x2.extract_lane(span, 1) + 1);
  }
  return total;
}

/** @inline */
function cellOf(grid: Doubles, x: f64, y: f64): v128 {
  const cells = f64x2.div(f64x2.sub(f64x2(x, y), v128.load(grid)), v128.load64_splat(grid, 32));
  return f64x2.floor(f64x2.pmin(f64x2.pmax(cells, f64x2.splat(0)), v128.load(grid, 16)));
}
