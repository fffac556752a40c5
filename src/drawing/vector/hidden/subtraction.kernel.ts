// Whether later polygons cover one wholly. Take a point inside what is left of it, find the topmost polygon over that
// point, subtract that, and go on until a point is uncovered or nothing is left.

import { intAt } from "../../../kernel/memory.kernel";
import { Bytes } from "../../../kernel/types.kernel";
import { PolygonGrid } from "./cells.kernel";
import { copyCorners, holdsPoint, isSliver, keepSide, middleOf, reachesBeyond, xAt, yAt } from "./convex.kernel";

export enum Verdict {
  unknown = 0,
  hidden = 1,
  shown = 2,
}

/** The room for one part, and for the stack of parts. A polygon that outgrows either is kept, which is always safe. */
export const PART_BYTES = 65536;
export const PART_STACK_BYTES = 4194304;
/** And so is one that takes this many subtractions. */
const MOST_STEPS = 50000;
/** Work is counted in tests of a point against a polygon. */
const STEP_WORK = 12;

/** One thread's. */
@unmanaged
export class Subtractor {
  grid: PolygonGrid;
  verdicts: Bytes;
  shareCount: i32;
  shareWork: f64;
  /** Two parts' room. */
  parts: Bytes;
  /** Each part's corners, and then 16 bytes that hold their length. */
  stack: Bytes;
  work: f64;
}

/** Settles every `shareCount`th polygon until the work allowed is spent. Returns whether it settled them all. */
export function settleShare(subtractor: Subtractor, share: i32, _previous: i32): i32 {
  subtractor.work = 0;
  for (let piece = share; piece < subtractor.grid.count; piece += subtractor.shareCount) {
    if (subtractor.work > subtractor.shareWork) return 0;
    store<u8>(subtractor.verdicts + piece, settlePiece(subtractor, piece));
  }
  return 1;
}

export function settlePiece(subtractor: Subtractor, piece: i32): i32 {
  const grid = subtractor.grid;
  const stack = subtractor.stack;
  const workBefore = subtractor.work;
  let top = stack;
  let first = grid.firstCorner(piece);
  let end = grid.firstCorner(piece + 1);
  for (let step = 0; step < MOST_STEPS; step++) {
    const cover = topmostAt(subtractor, middleOf(first, end), piece);
    if (cover < 0) return Verdict.shown;
    const coverEnd = grid.firstCorner(cover + 1);
    for (let to = grid.firstCorner(cover), from = coverEnd - 16; to < coverEnd; from = to, to += 16) {
      const dx = xAt(to) - xAt(from);
      const dy = yAt(to) - yAt(from);
      const c = dy * xAt(from) - dx * yAt(from);
      if (!reachesBeyond(first, end, -dy, dx, c)) continue;
      // A cut at most doubles the corners.
      if (end - first > usize(PART_BYTES / 2) || top - stack >= usize(PART_STACK_BYTES - PART_BYTES - 16))
        return Verdict.shown;
      const outsideEnd = keepSide(first, end, dy, -dx, -c, top);
      if (!isSliver(top, outsideEnd)) {
        store<usize>(outsideEnd, outsideEnd - top);
        top = outsideEnd + 16;
      }
      const spare = first === subtractor.parts ? first + PART_BYTES : subtractor.parts;
      end = keepSide(first, end, -dy, dx, c, spare);
      first = spare;
    }
    if (top === stack) return Verdict.hidden;
    const partEnd = top - 16;
    top = partEnd - load<usize>(partEnd);
    first = subtractor.parts;
    end = copyCorners(top, partEnd, first);
  }
  // One large polygon behind a dense mesh does not make a scene hard.
  subtractor.work = workBefore;
  return Verdict.shown;
}

/** The last polygon over a point, or −1 if none comes after `piece`. */
function topmostAt(subtractor: Subtractor, point: v128, piece: i32): i32 {
  const x = f64x2.extract_lane(point, 0);
  const y = f64x2.extract_lane(point, 1);
  const grid = subtractor.grid;
  const cell = grid.row(y) * grid.columns + grid.column(x);
  const first = intAt(grid.cellStarts, cell);
  const end = intAt(grid.cellStarts, cell + 1);
  let found = -1;
  let at = first;
  for (; at < end; at++) {
    const other = intAt(grid.entries, at);
    if (other <= piece) break;
    if (!holdsPoint(grid.firstCorner(other), grid.firstCorner(other + 1), x, y)) continue;
    found = other;
    break;
  }
  subtractor.work += f64(STEP_WORK + at - first);
  return found;
}
