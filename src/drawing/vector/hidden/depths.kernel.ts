// How deep each polygon lies: one deeper than the deepest of the later ones that overlap it.

import { ConvexPolygon, xAt, yAt } from "../../../geometry/polygon.kernel";
import { intAt, setInt } from "../../../kernel/memory.kernel";
import { Ints } from "../../../kernel/types.kernel";
import { findSpans, PolygonGrid } from "./cells.kernel";
import { GRAZE } from "./keyed-tree.kernel";

/** What a test for overlap costs, in looks at an entry. */
const TEST_WORK = 12;

@unmanaged
export class DepthSounder {
  grid: PolygonGrid;
  deepest: i32;
  depths: Ints;
  /** For each polygon, one more than the latest to be tested against it. They start as zeros. */
  testedBy: Ints;
  /** Room for the two that are being compared. */
  lower: ConvexPolygon;
  upper: ConvexPolygon;
  /** It gives up once this is spent. */
  workLeft: f64;
}

/** Of the polygons from..to, once those after them are done. */
export function soundDepths(sounder: DepthSounder, from: i32, to: i32): void {
  for (let piece = to - 1; piece >= from && sounder.workLeft > 0; piece--)
    setInt(sounder.depths, piece, depthOf(sounder, piece));
}

function depthOf(sounder: DepthSounder, piece: i32): i32 {
  const grid = sounder.grid;
  const rows = findSpans(grid, piece);
  let depth = 0;
  let work = 0;
  for (let row = i32x4.extract_lane(rows, 0); row <= i32x4.extract_lane(rows, 1); row++) {
    for (
      let cell = grid.firstCellIn(row), last = grid.lastCellIn(row);
      cell <= last && depth < sounder.deepest;
      cell++
    ) {
      for (let at = intAt(grid.cellStarts, cell), end = intAt(grid.cellStarts, cell + 1); at < end; at++, work++) {
        const over = intAt(grid.entries, at);
        if (over <= piece) break;
        if (intAt(sounder.depths, over) < depth || intAt(sounder.testedBy, over) === piece + 1) continue;
        setInt(sounder.testedBy, over, piece + 1);
        work += TEST_WORK;
        if (overlaps(sounder, piece, over)) depth = intAt(sounder.depths, over) + 1;
      }
    }
  }
  sounder.workLeft -= work;
  return min(depth, sounder.deepest);
}

/** Whether what is left of one inside the other is more than a sliver. */
function overlaps(sounder: DepthSounder, piece: i32, over: i32): bool {
  const polygons = sounder.grid.polygons;
  const size = polygons.sizeOf(piece);
  const overSize = polygons.sizeOf(over);
  for (let to = 0, from = overSize - 1; to < overSize; from = to++)
    if (isAllOutside(polygons.cornersOf(piece), size, polygons.cornersOf(over), from, to)) return false;
  if (2 * (size + overSize) > sounder.lower.capacity) sounder.workLeft = 0;
  if (sounder.workLeft <= 0) return false;
  const upper = sounder.upper.load(polygons.cornersOf(over), overSize);
  return !sounder.lower.load(polygons.cornersOf(piece), size).keepInside(upper).isSliver();
}

/** Whether no corner does more than graze the inside of another polygon's edge. @inline */
function isAllOutside(corners: usize, size: i32, other: usize, from: i32, to: i32): bool {
  const x = xAt(other, from);
  const y = yAt(other, from);
  const dx = xAt(other, to) - x;
  const dy = yAt(other, to) - y;
  const length = max(abs(dx), abs(dy));
  let k = 0;
  while (k < size && dx * (yAt(corners, k) - y) - dy * (xAt(corners, k) - x) <= GRAZE * length) k++;
  return k === size && length > GRAZE;
}
