// Most polygons hide none that comes later in the sort, and can be painted as their turn comes. That does not depend on
// what has been painted, so all threads make Newell's tests for it beforehand, a row of the grid's cells at a time.

import { areApart } from "../../geometry/polygon.kernel";
import { floatAt, intAt } from "../../kernel/memory.kernel";
import { Bytes, Floats } from "../../kernel/types.kernel";
import { PainterPolygons, PaintRelation } from "./polygons.kernel";
import { FIRST_CELL, RivalGrid } from "./rival-grid.kernel";

/** Beyond so many, a cell's polygons are all left in doubt. */
export const SIEVE_CAPACITY = 2048;
/** An array of the sieve's has room for a last group of four, and a word for each of these. */
const STRIDE = 4 * (SIEVE_CAPACITY + 20);
const LEFT = 0;
const TOP = STRIDE;
const MINUS_RIGHT = 2 * STRIDE;
const MINUS_BOTTOM = 3 * STRIDE;
const FARTHEST = 4 * STRIDE;
const NEAREST = 5 * STRIDE;
const ENTRY = 6 * STRIDE;
const LISTED = 7 * STRIDE;
export const SIEVE_BYTES = 8 * STRIDE;
/** A cell may make so many tests for each small polygon that begins in it, and so many more. Slivers and stacks would need more. */
const TESTS_EACH = 12;
const SPARE_TESTS = 32;

/** One thread's. */
@unmanaged
export class PainterSieve {
  grid: RivalGrid;
  /** With outlines of its own to work on. */
  polygons: PainterPolygons;
  /** For each whole triangle, 0 if it is sure to hide and to cross no later one. */
  doubts: Bytes;
  /** One cell's polygons, a field to an array. */
  fields: Floats;
}

/** Returns the number of tests. */
export function siftRow(sieve: PainterSieve, row: i32, _previous: i32): i32 {
  const grid = sieve.grid;
  const columns = grid.cells.columns;
  let tests = 0;
  sieve.polygons.layOutWorkspace();
  for (let cell = row * columns; cell < (row + 1) * columns; cell++) {
    const entries = grid.entries + (usize(intAt(grid.unpainted, cell)) << 2);
    const count = intAt(grid.ends, cell) - intAt(grid.unpainted, cell);
    if (count > SIEVE_CAPACITY) doubtAll(sieve, entries, 0, count);
    else if (count > 1)
      tests += siftCell(sieve, entries, count, SPARE_TESTS + TESTS_EACH * gather(sieve, entries, count));
  }
  return tests;
}

/** Returns how many of the polygons are small and begin in the cell. */
function gather(sieve: PainterSieve, entries: usize, count: i32): i32 {
  const polygons = sieve.polygons;
  const fields = sieve.fields;
  const cellArea = f32(sieve.grid.cells.cellSize * sieve.grid.cells.cellSize);
  let own = 0;
  for (let k = 0; k < count; k++) load<u8>(changetype<usize>(polygons.at(intAt(entries, k) >> 2)));
  for (let k = 0, to = fields; k < count; k++, to += 4) {
    const entry = intAt(entries, k);
    const polygon = polygons.at(entry >> 2);
    const listed = polygons.pieces.triangle(polygon.triangle);
    v128.store32_lane(to, polygon.box, 0, LEFT);
    v128.store32_lane(to, polygon.box, 1, TOP);
    v128.store32_lane(to, polygon.box, 2, MINUS_RIGHT);
    v128.store32_lane(to, polygon.box, 3, MINUS_BOTTOM);
    store<f32>(to, polygon.farthest, FARTHEST);
    store<f32>(to, polygon.nearest, NEAREST);
    store<i32>(to, entry, ENTRY);
    store<usize>(to, listed, LISTED);
    const sides = f32x4.sub(polygon.opposite(), polygon.box);
    const isSmall = f32x4.extract_lane(sides, 0) * f32x4.extract_lane(sides, 1) < 2 * cellArea;
    own += i32((entry & 3) === FIRST_CELL) & i32(isSmall);
  }
  for (let k = 0; k < count; k++) {
    load<u8>(usize(intAt(fields + LISTED, k)));
    load<u8>(usize(intAt(fields + LISTED, k)), 20);
  }
  // These end every search.
  v128.store(fields + (usize(count) << 2), f32x4.splat(Infinity), FARTHEST);
  return own;
}

function siftCell(sieve: PainterSieve, entries: usize, count: i32, mostTests: i32): i32 {
  const fields = sieve.fields;
  let tests = 0;
  for (let k = 0; k < count - 1; k++) {
    if (tests > mostTests) {
      doubtAll(sieve, entries, k, count);
      break;
    }
    const own = fields + (usize(k) << 2);
    for (let next = k + 1; next < count; next += 32) {
      let bits = rivalBits(own, fields + (usize(next) << 2), min(32, count - next));
      for (; bits; bits &= bits - 1) {
        const other = fields + (usize(next + ctz(bits)) << 2);
        tests++;
        if (areApart(load<usize>(own, LISTED), load<usize>(other, LISTED))) continue;
        const polygon = load<i32>(own, ENTRY) >> 2;
        if (sieve.polygons.relation(polygon, load<i32>(other, ENTRY) >> 2) === PaintRelation.nothing) continue;
        store<u8>(sieve.doubts + usize(polygon), 1);
        break;
      }
      if (bits || floatAt(fields + FARTHEST, min(count, next + 32)) > load<f32>(own, NEAREST)) break;
    }
  }
  return tests;
}

/** Of up to 32 polygons, those whose extents overlap one's own, where this is the first cell that the two share. @inline */
function rivalBits(own: usize, others: usize, count: i32): i32 {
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

function doubtAll(sieve: PainterSieve, entries: usize, from: i32, to: i32): void {
  for (let k = from; k < to; k++) store<u8>(sieve.doubts + usize(intAt(entries, k) >> 2), 1);
}
