// Whether later polygons cover one wholly. Take a point inside what is left of it, find the topmost polygon over that
// point, subtract that, and go on until a point is uncovered or nothing is left.

import { intAt, slot, vectorAt } from "../core/memory";
import { Bytes, Doubles, Floats, Ints } from "../core/types";
import { copyCorners, holdsPoint, isSliver, keepSide, middleOf, reachesBeyond, xAt, yAt } from "./convex";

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
/** Work is counted in looks at a polygon's box. */
const STEP_WORK = 40;

/** One thread's. */
@unmanaged
export class Subtractor {
  /** Polygon p has the points from starts[p] up to starts[p + 1]. */
  points: Doubles;
  starts: Ints;
  /** Left, top, minus right and minus bottom, with a margin. */
  boxes: Floats;
  count: i32;
  verdicts: Bytes;
  /** A grid, as in math/grid.ts, whose cells list the polygons from last to first. */
  cellStarts: Ints;
  entries: Ints;
  columns: i32;
  rows: i32;
  left: f64;
  top: f64;
  cellSize: f64;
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
  for (let piece = share; piece < subtractor.count; piece += subtractor.shareCount) {
    if (subtractor.work > subtractor.shareWork) return 0;
    store<u8>(subtractor.verdicts + piece, settlePiece(subtractor, piece));
  }
  return 1;
}

export function settlePiece(subtractor: Subtractor, piece: i32): i32 {
  const stack = subtractor.stack;
  const workBefore = subtractor.work;
  let top = stack;
  let first = firstCorner(subtractor, piece);
  let end = firstCorner(subtractor, piece + 1);
  for (let step = 0; step < MOST_STEPS; step++) {
    const cover = topmostAt(subtractor, middleOf(first, end), piece);
    if (cover < 0) return Verdict.shown;
    const coverEnd = firstCorner(subtractor, cover + 1);
    for (let to = firstCorner(subtractor, cover), from = coverEnd - 16; to < coverEnd; from = to, to += 16) {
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

/** @inline */
function firstCorner(subtractor: Subtractor, piece: i32): usize {
  return slot(subtractor.points, intAt(subtractor.starts, piece));
}

/** The last polygon over a point, or −1 if none comes after `piece`. */
function topmostAt(subtractor: Subtractor, point: v128, piece: i32): i32 {
  const x = f64x2.extract_lane(point, 0);
  const y = f64x2.extract_lane(point, 1);
  const column = i32(min(max((x - subtractor.left) / subtractor.cellSize, 0), f64(subtractor.columns - 1)));
  const row = i32(min(max((y - subtractor.top) / subtractor.cellSize, 0), f64(subtractor.rows - 1)));
  const first = intAt(subtractor.cellStarts, row * subtractor.columns + column);
  const end = intAt(subtractor.cellStarts, row * subtractor.columns + column + 1);
  const entries = subtractor.entries;
  const boxes = subtractor.boxes;
  const limits = f32x4(f32(x), f32(y), f32(-x), f32(-y));
  let found = -1;
  let at = first;
  for (; at < end; at++) {
    const other = intAt(entries, at);
    if (other <= piece) break;
    if (v128.any_true(f32x4.gt(vectorAt(boxes, other), limits))) continue;
    if (!holdsPoint(firstCorner(subtractor, other), firstCorner(subtractor, other + 1), x, y)) continue;
    found = other;
    break;
  }
  subtractor.work += f64(STEP_WORK + at - first);
  return found;
}
