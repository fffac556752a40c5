// The one welder: it finds, for each point, the first that is at the same place by its rule.

import { intAt, Point, pointAt, setInt } from "../kernel/memory.kernel";
import { Bytes, Doubles, Ints } from "../kernel/types.kernel";

const TOLERANCES_PER_CELL: f64 = 64;

@unmanaged
export class Welder {
  points: Doubles;
  /** A hash table of 2^`tableBits` places, each 0 or a point's index plus one. It starts as zeros. */
  table: Ints;
  tableBits: i32;
  /** How many points `weldStream` has kept. */
  count: i32;
  /** The rule: points are one if no coordinate differs by more than this. */
  tolerance: f64;
  /** Where the cells of a rule with a tolerance are counted from. */
  origin: Point;
}

/** Writes the first of each point from..to. With `used`, a point that is not marked there is left by itself. */
export function weldRange(welder: Welder, from: i32, to: i32, used: Bytes, firsts: Ints): void {
  for (let v = from; v < to; v++) {
    const isLeft = used !== 0 && load<u8>(used + v) === 0;
    setInt(firsts, v, isLeft ? v : welder.tolerance > 0 ? firstNear(welder, v) : firstEqual(welder, v));
  }
}

/** @inline */
function cellsPerUnit(welder: Welder): f64 {
  return welder.tolerance > 1e-200 ? 1 / (welder.tolerance * TOLERANCES_PER_CELL) : 0;
}

/** @inline */
function exactPlaceOf(welder: Welder, p: Point): i32 {
  return i32(stirred(stirred(stirred(0, p.x), p.y), p.z)) & ((1 << welder.tableBits) - 1);
}

/** Adds to the points those of a batch that are new, and writes the index that each of the batch has among them. */
export function weldStream(welder: Welder, batch: Doubles, size: i32, indices: Ints): void {
  for (let k = 0; k < size; k++) {
    pointAt(welder.points, welder.count).copy(pointAt(batch, k));
    const first = welder.tolerance > 0 ? firstNear(welder, welder.count) : firstEqual(welder, welder.count);
    welder.count += i32(first === welder.count);
    setInt(indices, k, first);
  }
}

/** The largest difference in any coordinate of the points from..to from the first of them. */
export function extentOfPoints(points: Doubles, from: i32, to: i32): f64 {
  const first = pointAt(points, from);
  let extent: f64 = 0;
  for (let v = from; v < to; v++) {
    const p = pointAt(points, v);
    extent = max(extent, max(abs(p.x - first.x), max(abs(p.y - first.y), abs(p.z - first.z))));
  }
  return extent;
}

/** @inline */
function firstEqual(welder: Welder, index: i32): i32 {
  const table = welder.table;
  const mask = (1 << welder.tableBits) - 1;
  const p = pointAt(welder.points, index);
  let at = exactPlaceOf(welder, p);
  for (let held = intAt(table, at); held; at = (at + 1) & mask, held = intAt(table, at)) {
    const other = pointAt(welder.points, held - 1);
    if (other.x === p.x && other.y === p.y && other.z === p.z) return held - 1;
  }
  setInt(table, at, index + 1);
  return index;
}

/** Adding 0 turns −0 into 0. @inline */
function stirred(hash: u64, coordinate: f64): u64 {
  const bits = reinterpret<u64>(coordinate + 0);
  const product = (hash ^ bits ^ (bits >> 32)) * 0x1e3779b97f4a7d;
  return product ^ (product >> 32);
}

/** A point is filed under its cell of a grid, and looked for in every cell within the tolerance: nearly always one. */
function firstNear(welder: Welder, index: i32): i32 {
  const table = welder.table;
  const mask = (1 << welder.tableBits) - 1;
  const tolerance = welder.tolerance;
  const perCell = cellsPerUnit(welder);
  const p = pointAt(welder.points, index);
  const px = p.x - welder.origin.x;
  const py = p.y - welder.origin.y;
  const pz = p.z - welder.origin.z;
  for (let x = cellOf(px - tolerance, perCell); x <= cellOf(px + tolerance, perCell); x++) {
    for (let y = cellOf(py - tolerance, perCell); y <= cellOf(py + tolerance, perCell); y++) {
      for (let z = cellOf(pz - tolerance, perCell); z <= cellOf(pz + tolerance, perCell); z++) {
        for (let at = placeOf(welder, x, y, z); intAt(table, at); at = (at + 1) & mask) {
          const other = pointAt(welder.points, intAt(table, at) - 1);
          if (abs(p.x - other.x) <= tolerance && abs(p.y - other.y) <= tolerance && abs(p.z - other.z) <= tolerance)
            return intAt(table, at) - 1;
        }
      }
    }
  }
  let at = placeOf(welder, cellOf(px, perCell), cellOf(py, perCell), cellOf(pz, perCell));
  while (intAt(table, at)) at = (at + 1) & mask;
  setInt(table, at, index + 1);
  return index;
}

/** @inline */
function cellOf(coordinate: f64, perCell: f64): i64 {
  return i64(floor(coordinate * perCell + 0.5));
}

/** @inline */
function placeOf(welder: Welder, x: i64, y: i64, z: i64): i32 {
  return (((u32(x) * 0x9e3779b1 + u32(y)) * 0x85ebca6b + u32(z)) * 0xc2b2ae35) >> (32 - welder.tableBits);
}
