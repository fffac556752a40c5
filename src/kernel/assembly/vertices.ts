// Moves a mesh's vertices into stage space.

import { points, positions, vertexCount } from "./bound";
import { intAt, pointAt, setVector } from "./memory";

/** @inline */
export function rowTimes(row: usize, x: f64, y: f64, z: f64): f64 {
  return load<f64>(row) * x + load<f64>(row, 8) * y + load<f64>(row, 16) * z;
}

/**
 * Transforms, in place, `count` vertices from `first` by a 3×4 matrix, and widens `bounds` (low, then high).
 * A vertex that no corner names moves onto one that does, so that it affects neither bounds nor framing.
 */
export function placeVertices(
  first: i32,
  count: i32,
  matrix: usize,
  corners: usize,
  cornerCount: i32,
  used: usize,
  bounds: usize,
): void {
  memory.fill(used, 0, count);
  for (let c = 0; c < cornerCount; c++) store<u8>(used + intAt(corners, c), 1);
  const standIn = pointAt(positions, first + intAt(corners, 0));
  const standInX = standIn.x;
  const standInY = standIn.y;
  const standInZ = standIn.z;
  const low = pointAt(bounds, 0);
  const high = pointAt(bounds, 1);
  for (let v = 0; v < count; v++) {
    const p = pointAt(positions, first + v);
    const isUsed = load<u8>(used + v) !== 0;
    const x = isUsed ? p.x : standInX;
    const y = isUsed ? p.y : standInY;
    const z = isUsed ? p.z : standInZ;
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

/** Moves every vertex from world space to stage space, and keeps a single-precision copy for shading. */
export function settleVertices(originX: f64, originY: f64, originZ: f64, scale: f64): void {
  for (let v = 0; v < vertexCount; v++) {
    const p = pointAt(positions, v);
    p.x = (p.x - originX) * scale;
    p.y = (p.y - originY) * scale;
    p.z = (p.z - originZ) * scale;
    setVector(points, v, f32x4(f32(p.x), f32(p.y), f32(p.z), 0));
  }
}
