// How deep each polygon lies: one deeper than the deepest of the later ones that overlap it.

import { intAt, setInt } from "../../../kernel/memory.kernel";
import { Bytes, Ints } from "../../../kernel/types.kernel";
import { findSpans, PolygonGrid } from "./cells.kernel";
import { isSliver, keepSide, xAt, yAt } from "./convex.kernel";
import { PART_BYTES } from "./subtraction.kernel";

/** In pixels. An overlap no thicker than this is a sliver. */
const GRAZE = 0.001;
/** What a test for overlap costs, in looks at an entry. */
const TEST_WORK = 12;

@unmanaged
export class DepthSounder {
  grid: PolygonGrid;
  deepest: i32;
  depths: Ints;
  /** For each polygon, one more than the latest to be tested against it. They start as zeros. */
  testedBy: Ints;
  /** Two parts' room. */
  parts: Bytes;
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
  const grid = sounder.grid;
  let first = grid.firstCorner(piece);
  let end = grid.firstCorner(piece + 1);
  const overEnd = grid.firstCorner(over + 1);
  for (let to = grid.firstCorner(over), from = overEnd - 16; to < overEnd; from = to, to += 16)
    if (isAllOutside(first, end, from, to)) return false;
  for (let to = grid.firstCorner(over), from = overEnd - 16; to < overEnd && first < end; from = to, to += 16) {
    const dx = xAt(to) - xAt(from);
    const dy = yAt(to) - yAt(from);
    // An edge that rounding alone has made has no direction to trust.
    if (!(abs(dx) + abs(dy) > 1e-9)) continue;
    // A cut at most doubles the corners.
    if (end - first > usize(PART_BYTES / 2)) sounder.workLeft = 0;
    if (sounder.workLeft <= 0) return false;
    const spare = first === sounder.parts ? first + PART_BYTES : sounder.parts;
    end = keepSide(first, end, -dy, dx, dy * xAt(from) - dx * yAt(from), spare);
    first = spare;
  }
  return !isSliver(first, end);
}

/** Whether no corner does more than graze the inside of an edge. @inline */
function isAllOutside(first: usize, end: usize, from: usize, to: usize): bool {
  const dx = xAt(to) - xAt(from);
  const dy = yAt(to) - yAt(from);
  const length = max(abs(dx), abs(dy));
  let at = first;
  while (at < end && dx * (yAt(at) - yAt(from)) - dy * (xAt(at) - xAt(from)) <= GRAZE * length) at += 16;
  return at === end && length > GRAZE;
}
