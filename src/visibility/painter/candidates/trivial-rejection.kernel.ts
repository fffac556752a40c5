// Most polygons hide none that comes later in the sort, and can be painted as their turn comes. That does not depend on
// what has been painted, so all threads find them beforehand, a row of the grid's cells at a time. The trivial-rejection
// tests, of extents and of a separating edge, settle nearly every pair, and Newell's own settle the rest.

import { areApart } from "../../../geometry/polygon.kernel";
import { floatAt, intAt } from "../../../kernel/memory.kernel";
import { Bytes, Floats } from "../../../kernel/types.kernel";
import { compare, isInTheWay } from "../painter.kernel";
import { PolygonPair } from "../pair.kernel";
import { CandidateGrid, FIRST_CELL } from "./grid.kernel";

/** Beyond so many, a cell's polygons are all left in doubt. */
const MOST_IN_CELL = 2048;
/** A field's array has room for a last group of four, and a word for each of these. */
const STRIDE = 4 * (MOST_IN_CELL + 20);
const LEFT = 0;
const TOP = STRIDE;
const MINUS_RIGHT = 2 * STRIDE;
const MINUS_BOTTOM = 3 * STRIDE;
const FARTHEST = 4 * STRIDE;
const NEAREST = 5 * STRIDE;
const ENTRY = 6 * STRIDE;
/** Each polygon's three corners, which take eight words. */
const CORNERS = 7 * STRIDE;
export const CELL_FIELD_BYTES = 15 * STRIDE;
/** A cell may make so many tests for each small polygon that begins in it, and so many more. Slivers and stacks would need more. */
const TESTS_EACH = 12;
const SPARE_TESTS = 32;

/** One thread's. */
@unmanaged
export class TrivialRejection {
  grid: CandidateGrid;
  /** With outlines of its own to work on. */
  pair: PolygonPair;
  /** For each whole triangle, 0 if it is sure to hide and to cross no later one. */
  doubts: Bytes;
  /** One cell's polygons, a field to an array. */
  fields: Floats;
}

/** Returns the number of tests. */
export function rejectInRow(pass: TrivialRejection, row: i32, _previous: i32): i32 {
  const grid = pass.grid;
  const columns = grid.cells.columns;
  let tests = 0;
  pass.pair.polygons.layOutWorkspace();
  for (let cell = row * columns; cell < (row + 1) * columns; cell++) {
    const entries = grid.entries + (usize(intAt(grid.unpainted, cell)) << 2);
    const count = intAt(grid.ends, cell) - intAt(grid.unpainted, cell);
    if (count > MOST_IN_CELL) doubtAll(pass, entries, 0, count);
    else if (count > 1)
      tests += rejectInCell(pass, entries, count, SPARE_TESTS + TESTS_EACH * gather(pass, entries, count));
  }
  return tests;
}

/** Returns how many of the polygons are small and begin in the cell. */
function gather(pass: TrivialRejection, entries: usize, count: i32): i32 {
  const polygons = pass.pair.polygons;
  const fields = pass.fields;
  const cellArea = f32(pass.grid.cells.cellSize * pass.grid.cells.cellSize);
  let own = 0;
  for (let k = 0, to = fields; k < count; k++, to += 4) {
    const entry = intAt(entries, k);
    const polygon = polygons.at(entry >> 2);
    v128.store32_lane(to, polygon.box, 0, LEFT);
    v128.store32_lane(to, polygon.box, 1, TOP);
    v128.store32_lane(to, polygon.box, 2, MINUS_RIGHT);
    v128.store32_lane(to, polygon.box, 3, MINUS_BOTTOM);
    store<f32>(to, polygon.farthest, FARTHEST);
    store<f32>(to, polygon.nearest, NEAREST);
    store<i32>(to, entry, ENTRY);
    const sides = f32x4.sub(polygon.opposite(), polygon.box);
    const isSmall = f32x4.extract_lane(sides, 0) * f32x4.extract_lane(sides, 1) < 2 * cellArea;
    own += i32((entry & 3) === FIRST_CELL) & i32(isSmall);
  }
  for (let k = 0; k < count; k++) {
    const listed = polygons.listed(intAt(entries, k) >> 2);
    v128.store(cornersOf(fields, k), v128.load(listed));
    v128.store(cornersOf(fields, k), v128.load(listed, 16), 16);
  }
  // These end every search.
  v128.store(fields + (usize(count) << 2), f32x4.splat(Infinity), FARTHEST);
  return own;
}

/** @inline */
function cornersOf(fields: usize, k: i32): usize {
  return fields + CORNERS + (usize(k) << 5);
}

function rejectInCell(pass: TrivialRejection, entries: usize, count: i32, mostTests: i32): i32 {
  const fields = pass.fields;
  let tests = 0;
  for (let k = 0; k < count - 1; k++) {
    if (tests > mostTests) {
      doubtAll(pass, entries, k, count);
      break;
    }
    const own = fields + (usize(k) << 2);
    for (let next = k + 1; next < count; next += 32) {
      let bits = candidateBits(own, fields + (usize(next) << 2), min(32, count - next));
      for (; bits; bits &= bits - 1) {
        const other = fields + (usize(next + ctz(bits)) << 2);
        tests++;
        if (areApart(cornersOf(fields, k), cornersOf(fields, next + ctz(bits)))) continue;
        const polygon = load<i32>(own, ENTRY) >> 2;
        if (!isInTheWay(compare(pass.pair, polygon, load<i32>(other, ENTRY) >> 2))) continue;
        store<u8>(pass.doubts + usize(polygon), 1);
        break;
      }
      if (bits || floatAt(fields + FARTHEST, min(count, next + 32)) > load<f32>(own, NEAREST)) break;
    }
  }
  return tests;
}

/** Of up to 32 polygons, those whose extents overlap one's own, where this is the first cell that the two share. @inline */
function candidateBits(own: usize, others: usize, count: i32): i32 {
  const right = f32x4.neg(v128.load32_splat(own, MINUS_RIGHT));
  const bottom = f32x4.neg(v128.load32_splat(own, MINUS_BOTTOM));
  const minusLeft = f32x4.neg(v128.load32_splat(own, LEFT));
  const minusTop = f32x4.neg(v128.load32_splat(own, TOP));
  const nearest = v128.load32_splat(own, NEAREST);
  const entry = v128.load32_splat(own, ENTRY);
  const firstCell = i32x4.splat(FIRST_CELL);
  let bits = 0;
  for (let k = 0, at = others; k < count; k += 4, at += 16) {
    const inDepth = f32x4.le(v128.load(at, FARTHEST), nearest);
    const inX = v128.and(f32x4.lt(v128.load(at, LEFT), right), f32x4.lt(v128.load(at, MINUS_RIGHT), minusLeft));
    const inY = v128.and(f32x4.lt(v128.load(at, TOP), bottom), f32x4.lt(v128.load(at, MINUS_BOTTOM), minusTop));
    const isFirst = i32x4.eq(v128.and(v128.or(v128.load(at, ENTRY), entry), firstCell), firstCell);
    bits |= i32x4.bitmask(v128.and(v128.and(inX, inY), v128.and(inDepth, isFirst))) << k;
    if (!i32x4.all_true(inDepth)) break;
  }
  return bits;
}

function doubtAll(pass: TrivialRejection, entries: usize, from: i32, to: i32): void {
  for (let k = from; k < to; k++) store<u8>(pass.doubts + usize(intAt(entries, k) >> 2), 1);
}
