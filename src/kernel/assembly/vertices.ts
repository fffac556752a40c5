// Moves vertices into stage space. Each function takes a range, from..to, of the stage's vertices.

import { positions, screenVertices, usedVertices, vertexCount } from "./bound";
import { intAt, pointAt, setInt, slot } from "./memory";

/** What is known of a vertex while the stage is built. Notes borrow the memory of `screenVertices`, and start as zeros. */
@unmanaged
export class Note {
  /** Whether one normal serves all its corners, as normals.ts records it. */
  state: i32;
  /** How far back the first vertex at the same place is. */
  twinDistance: i32;
  ringStart: i32;
  ringSize: i32;
}

/** @inline */
function isUsed(vertex: i32): bool {
  return load<u8>(usedVertices + vertex) !== 0;
}

/** @inline */
export function noteAt(vertex: i32): Note {
  return changetype<Note>(slot(screenVertices, vertex));
}

/** @inline */
export function rowTimes(row: usize, x: f64, y: f64, z: f64): f64 {
  return load<f64>(row) * x + load<f64>(row, 8) * y + load<f64>(row, 16) * z;
}

/** Transforms vertices in place by a 3×4 matrix, and widens `bounds` (low, then high) around the used ones. */
export function placeVertices(from: i32, to: i32, matrix: usize, bounds: usize): void {
  const low = pointAt(bounds, 0);
  const high = pointAt(bounds, 1);
  for (let v = from; v < to; v++) {
    if (!isUsed(v)) continue;
    const p = pointAt(positions, v);
    const x = p.x;
    const y = p.y;
    const z = p.z;
    p.x = rowTimes(matrix, x, y, z) + load<f64>(matrix, 24);
    p.y = rowTimes(matrix + 32, x, y, z) + load<f64>(matrix, 56);
    p.z = rowTimes(matrix + 64, x, y, z) + load<f64>(matrix, 88);
    // Written so that a NaN enters the bounds, where the caller looks for it.
    if (!(p.x >= low.x)) low.x = min(low.x, p.x);
    if (!(p.y >= low.y)) low.y = min(low.y, p.y);
    if (!(p.z >= low.z)) low.z = min(low.z, p.z);
    if (p.x > high.x) high.x = p.x;
    if (p.y > high.y) high.y = p.y;
    if (p.z > high.z) high.z = p.z;
  }
}

/** From world space to stage space. An unused vertex moves to `standIn`, where it does not affect framing. */
export function settleVertices(from: i32, to: i32, origin: usize, scale: f64, standIn: usize): void {
  const shift = pointAt(origin, 0);
  for (let v = from; v < to; v++) {
    const p = pointAt(positions, v);
    const source = isUsed(v) ? p : pointAt(standIn, 0);
    p.x = (source.x - shift.x) * scale;
    p.y = (source.y - shift.y) * scale;
    p.z = (source.z - shift.z) * scale;
  }
}

/** Notes each vertex's twin. `table` is a hash table of `mask` + 1 places, which starts as zeros. */
export function findTwins(from: i32, to: i32, table: usize, mask: i32): void {
  for (let v = from; v < to; v++) {
    if (!isUsed(v)) continue;
    const p = pointAt(positions, v);
    let at = i32(stirred(stirred(stirred(0, p.x), p.y), p.z)) & mask;
    for (let held = intAt(table, at); held; at = (at + 1) & mask, held = intAt(table, at)) {
      const other = pointAt(positions, held - 1);
      if (other.x !== p.x || other.y !== p.y || other.z !== p.z) continue;
      noteAt(v).twinDistance = v + 1 - held;
      break;
    }
    if (!noteAt(v).twinDistance) setInt(table, at, v + 1);
  }
}

/** Adding 0 turns −0 into 0. @inline */
function stirred(hash: u64, coordinate: f64): u64 {
  const bits = reinterpret<u64>(coordinate + 0);
  const product = (hash ^ bits ^ (bits >> 32)) * 0x1e3779b97f4a7d;
  return product ^ (product >> 32);
}

/** A position as (x, y, z, 0) in single precision, for shading and rays. @inline */
export function narrowPoint(vertex: i32): v128 {
  const p = changetype<usize>(pointAt(positions, vertex));
  return v128.shuffle<f64>(
    f32x4.demote_f64x2_zero(v128.load(p)),
    f32x4.demote_f64x2_zero(v128.load64_zero(p, 16)),
    0,
    2,
  );
}

/** How far the geometry reaches along a direction: the largest dot product with any vertex. */
export function support(x: f64, y: f64, z: f64): f64 {
  let farthest = -Infinity;
  for (let v = 0; v < vertexCount; v++) {
    const p = pointAt(positions, v);
    const reach = p.x * x + p.y * y + p.z * z;
    if (reach > farthest) farthest = reach;
  }
  return farthest;
}
