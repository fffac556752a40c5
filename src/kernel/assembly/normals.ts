// Corner normals. A mesh's slice of `normals` holds those of its file, then one for each vertex,
// then one for each corner that lies on a crease.

import { normals, positions } from "./bound";
import { intAt, pointAt, setInt, setVector, vectorAt } from "./memory";
import { add, dot3, mul, splat } from "./simd";
import { rowTimes } from "./vertices";

/** A vertex's state is the smoothing group of all its faces, or one of these. */
const UNSEEN = -1;
const SHARP = -2;
/** The group of faces that are not smoothed. */
const FLAT = 0;
/** Around a sharp vertex with more faces than this, an even selection stands for them, so cost stays linear. */
const MOST_NEIGHBOURS = 512;

/** (x, y, z, length) with unit x, y, z; all zero if the vector has no direction. @inline */
function directionAndLength(x: f64, y: f64, z: f64): v128 {
  const length = sqrt(x * x + y * y + z * z);
  if (!(length > 0 && length < Infinity)) return splat(0);
  const scale = 1 / length;
  return f32x4(f32(x * scale), f32(y * scale), f32(z * scale), f32(length));
}

/** Scales a sum of (area × normal, area) to unit length, or gives zero where its faces cancel. @inline */
function meanDirection(sum: v128): v128 {
  const mean = mul(sum, splat(1 / f32x4.extract_lane(sum, 3)));
  const squared = dot3(mean, mean);
  return squared > 1e-10 ? mul(mean, splat(1 / sqrt(squared))) : splat(0);
}

/** @inline */
function weighted(faceNormal: v128): v128 {
  return mul(f32x4.replace_lane(faceNormal, 3, 1), splat(f32x4.extract_lane(faceNormal, 3)));
}

/** The unit normal and doubled area of the polygon with corners from..to. `side` is −1 under a mirror. @inline */
export function faceNormal(vertices: usize, corners: usize, from: i32, to: i32, side: f64): v128 {
  const a = pointAt(vertices, intAt(corners, from));
  const b = pointAt(vertices, intAt(corners, from + 1));
  let ux = b.x - a.x;
  let uy = b.y - a.y;
  let uz = b.z - a.z;
  let x: f64 = 0;
  let y: f64 = 0;
  let z: f64 = 0;
  for (let corner = from + 2; corner < to; corner++) {
    const c = pointAt(vertices, intAt(corners, corner));
    const vx = c.x - a.x;
    const vy = c.y - a.y;
    const vz = c.z - a.z;
    x += uy * vz - uz * vy;
    y += uz * vx - ux * vz;
    z += ux * vy - uy * vx;
    ux = vx;
    uy = vy;
    uz = vz;
  }
  return directionAndLength(x * side, y * side, z * side);
}

/**
 * Transforms a file's normals into `normals` from `first`, and makes `cornerNormals` index them there.
 * Returns how many corners are left at −1, because they name no normal or one with no direction.
 */
export function placeNormals(
  given: usize,
  count: i32,
  matrix: usize,
  first: i32,
  cornerNormals: usize,
  cornerCount: i32,
): i32 {
  for (let n = 0; n < count; n++) {
    const x = f64(load<f32>(given + usize(n) * 12));
    const y = f64(load<f32>(given + usize(n) * 12, 4));
    const z = f64(load<f32>(given + usize(n) * 12, 8));
    const placedX = rowTimes(matrix, x, y, z);
    const unit = directionAndLength(placedX, rowTimes(matrix + 32, x, y, z), rowTimes(matrix + 64, x, y, z));
    setVector(normals, first + n, f32x4.replace_lane(unit, 3, 0));
  }
  let missing = 0;
  for (let c = 0; c < cornerCount; c++) {
    const n = intAt(cornerNormals, c);
    const usable = n >= 0 && v128.any_true(vectorAt(normals, first + n));
    setInt(cornerNormals, c, usable ? first + n : -1);
    missing += usable ? 0 : 1;
  }
  return missing;
}

/**
 * Gives each corner that is still −1 the area-weighted mean of the faces at its vertex that share its smoothing
 * group and lie within the crease angle. Writes `normals` from `first`, and returns the index after the last.
 * The arguments from `faceNormals` on are scratch.
 */
export function computeNormals(
  firstVertex: i32,
  vertexCount: i32,
  corners: usize,
  faceStarts: usize,
  faceGroups: usize,
  faceCount: i32,
  side: f64,
  cosCrease: f32,
  first: i32,
  cornerNormals: usize,
  faceNormals: usize,
  states: usize,
  ringEnds: usize,
  rings: usize,
): i32 {
  const vertices = changetype<usize>(pointAt(positions, firstVertex));
  memory.fill(states, 0xff, usize(vertexCount) << 2);
  for (let v = 0; v < vertexCount; v++) setVector(normals, first + v, splat(0));
  for (let f = 0; f < faceCount; f++) {
    const end = intAt(faceStarts, f + 1);
    const normal = faceNormal(vertices, corners, intAt(faceStarts, f), end, side);
    const group = intAt(faceGroups, f);
    setVector(faceNormals, f, normal);
    for (let c = intAt(faceStarts, f); c < end; c++) {
      const v = intAt(corners, c);
      const state = intAt(states, v);
      setVector(normals, first + v, add(vectorAt(normals, first + v), weighted(normal)));
      setInt(states, v, group !== FLAT && (state === UNSEEN || state === group) ? group : SHARP);
    }
  }
  for (let v = 0; v < vertexCount; v++) {
    const mean = meanDirection(vectorAt(normals, first + v));
    setVector(normals, first + v, mean);
    if (!v128.any_true(mean)) setInt(states, v, SHARP);
  }

  // If every face at a vertex is within half the crease angle of their mean, any two are within the whole
  // angle, and one normal serves them all. That settles nearly every vertex of a smooth mesh.
  if (cosCrease > -1) {
    const cosHalf = sqrt((1 + cosCrease) * 0.5);
    for (let f = 0; f < faceCount; f++) {
      const normal = vectorAt(faceNormals, f);
      if (!v128.any_true(normal)) continue;
      for (let c = intAt(faceStarts, f); c < intAt(faceStarts, f + 1); c++) {
        const v = intAt(corners, c);
        if (dot3(normal, vectorAt(normals, first + v)) < cosHalf) setInt(states, v, SHARP);
      }
    }
  }

  listRings(vertexCount, corners, faceStarts, faceCount, states, ringEnds, rings);
  let next = first + vertexCount;
  for (let f = 0; f < faceCount; f++) {
    for (let c = intAt(faceStarts, f); c < intAt(faceStarts, f + 1); c++) {
      if (intAt(cornerNormals, c) >= 0) continue;
      const v = intAt(corners, c);
      if (intAt(states, v) !== SHARP) {
        setInt(cornerNormals, c, first + v);
        continue;
      }
      const from = v > 0 ? intAt(ringEnds, v - 1) : 0;
      setVector(normals, next, ringNormal(f, rings, from, intAt(ringEnds, v), faceNormals, faceGroups, cosCrease));
      setInt(cornerNormals, c, next++);
    }
  }
  return next;
}

/** Lists the faces around each sharp vertex, by a counting sort. */
function listRings(
  vertexCount: i32,
  corners: usize,
  faceStarts: usize,
  faceCount: i32,
  states: usize,
  ringEnds: usize,
  rings: usize,
): void {
  memory.fill(ringEnds, 0, usize(vertexCount) << 2);
  for (let c = 0, end = intAt(faceStarts, faceCount); c < end; c++) {
    const v = intAt(corners, c);
    if (intAt(states, v) === SHARP) setInt(ringEnds, v, intAt(ringEnds, v) + 1);
  }
  let total = 0;
  for (let v = 0; v < vertexCount; v++) {
    const size = intAt(ringEnds, v);
    setInt(ringEnds, v, total);
    total += size;
  }
  if (total === 0) return;
  for (let f = 0; f < faceCount; f++) {
    for (let c = intAt(faceStarts, f); c < intAt(faceStarts, f + 1); c++) {
      const v = intAt(corners, c);
      if (intAt(states, v) !== SHARP) continue;
      setInt(rings, intAt(ringEnds, v), f);
      setInt(ringEnds, v, intAt(ringEnds, v) + 1);
    }
  }
}

function ringNormal(
  face: i32,
  rings: usize,
  from: i32,
  to: i32,
  faceNormals: usize,
  faceGroups: usize,
  cosCrease: f32,
): v128 {
  const own = vectorAt(faceNormals, face);
  const group = intAt(faceGroups, face);
  if (group === FLAT) return own;
  let sum = splat(0);
  for (let at = from, step = 1 + (to - from - 1) / MOST_NEIGHBOURS; at < to; at += step) {
    const other = intAt(rings, at);
    const normal = vectorAt(faceNormals, other);
    // The slack lets faces that meet at exactly the crease angle count as smooth, however they round.
    if (intAt(faceGroups, other) === group && dot3(own, normal) >= cosCrease - 1e-6) sum = add(sum, weighted(normal));
  }
  const mean = meanDirection(sum);
  return v128.any_true(mean) ? mean : own;
}
