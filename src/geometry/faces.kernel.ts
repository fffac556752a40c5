// A run of a mesh's polygons, copied into the kernel for one pass. geometry/face-runs.ts makes these.

import { add, div, dot3, lane0, lane1, lane2, mul, splat } from "../kernel/lanes/simd.kernel";
import { intAt, Point, pointAt, setVector } from "../kernel/memory.kernel";
import { Floats, Ints } from "../kernel/types.kernel";
import { Geometry } from "./geometry.kernel";

@unmanaged
export class Run {
  geometry: Geometry;
  faceCount: i32;
  /** The stage's index of the mesh's first vertex, and of the run's first triangle. */
  firstVertex: i32;
  firstTriangle: i32;
  smoothingGroup: i32;
  /** −1 under a mirror, else 1. */
  side: i32;
  firstCorner: i32;
  /** Each face's first corner, or 0 if all are triangles. */
  starts: Ints;
  /** The vertex at each of the run's corners. */
  corners: Ints;

  @inline start(face: i32): i32 {
    return this.starts ? intAt(this.starts, face) : this.firstCorner + 3 * face;
  }

  /** The address after a face's last corner in `corners`. */
  @inline cornersEnd(face: i32): usize {
    return this.corners + (usize(this.start(face + 1) - this.firstCorner) << 2);
  }

  @inline vertex(corner: i32): i32 {
    return this.firstVertex + intAt(this.corners, corner - this.firstCorner);
  }

  @inline point(corner: i32): Point {
    return pointAt(this.geometry.positions, this.vertex(corner));
  }

  /** A face of n corners has n − 2 triangles. */
  @inline trianglesBefore(face: i32): i32 {
    return this.start(face) - this.firstCorner - 2 * face;
  }

  /** Which corner the run's triangle `t` has in place k, with a mirrored mesh's winding put back. */
  @inline cornerOf(triangulation: usize, t: i32, k: i32): i32 {
    const at = 3 * t + (this.side < 0 && k > 0 ? 3 - k : k);
    return triangulation ? intAt(triangulation, at) : this.firstCorner + at;
  }
}

/** (x, y, z, length) with unit x, y, z; all zero if the vector has no direction. @inline */
export function directionAndLength(x: f64, y: f64, z: f64): v128 {
  const length = sqrt(x * x + y * y + z * z);
  if (!(length > 0 && length < Infinity)) return splat(0);
  const scale = 1 / length;
  return f32x4(f32(x * scale), f32(y * scale), f32(z * scale), f32(length));
}

/** The unit normal and doubled area of the polygon with corners from..to. @inline */
export function faceNormal(run: Run, from: i32, to: i32): v128 {
  return normalAndArea(areaVector(run, from, to));
}

/** The same from an area vector. @inline */
export function normalAndArea(vector: v128): v128 {
  // Dividing by the size first keeps the squares from vanishing.
  const tame = div(vector, splat(f32x4.extract_lane(vector, 3)));
  const lengths = f32x4.sqrt(splat(dot3(tame, tame)));
  const result = v128.shuffle<f32>(div(tame, lengths), mul(vector, lengths), 0, 1, 2, 7);
  return v128.and(result, f32x4.gt(lengths, splat(0)));
}

/** The normal times the doubled area, and then the sum of its components' sizes. @inline */
function areaVector(run: Run, from: i32, to: i32): v128 {
  const a = changetype<usize>(run.point(from));
  let xy = f64x2.splat(0);
  let zx = xy;
  for (let corner = from + 2; corner < to; corner++) {
    const b = changetype<usize>(run.point(corner - 1));
    const c = changetype<usize>(run.point(corner));
    xy = f64x2.add(xy, crossXy(a, b, c));
    zx = f64x2.add(zx, crossZx(a, b, c));
  }
  return withSize(xy, zx, splat(f32(run.side)));
}

/** Writes the area vector of each of the run's faces. With nothing else in the loop, the trips to memory overlap. */
export function findAreaVectors(run: Run, vectors: Floats): void {
  if (run.starts) {
    for (let f = 0; f < run.faceCount; f++) setVector(vectors, f, areaVector(run, run.start(f), run.start(f + 1)));
    return;
  }
  const points = changetype<usize>(pointAt(run.geometry.positions, run.firstVertex));
  const side = splat(f32(run.side));
  const zero = f64x2.splat(0);
  for (let at = run.corners, to = vectors, end = at + 12 * usize(run.faceCount); at < end; at += 12, to += 16) {
    const a = points + 24 * load<usize>(at);
    const b = points + 24 * load<usize>(at, 4);
    const c = points + 24 * load<usize>(at, 8);
    v128.store(to, withSize(f64x2.add(zero, crossXy(a, b, c)), f64x2.add(zero, crossZx(a, b, c)), side));
  }
}

/** Of (b − a) × (c − a). Each vector is held as (x, y), (y, z) and (z, x), which lines up the terms. @inline */
function crossXy(a: usize, b: usize, c: usize): v128 {
  const uzx = v128.shuffle<f64>(yzFrom(a, b), xyFrom(a, b), 1, 2);
  const vzx = v128.shuffle<f64>(yzFrom(a, c), xyFrom(a, c), 1, 2);
  return f64x2.sub(f64x2.mul(yzFrom(a, b), vzx), f64x2.mul(uzx, yzFrom(a, c)));
}

/** @inline */
function crossZx(a: usize, b: usize, c: usize): v128 {
  return f64x2.sub(f64x2.mul(xyFrom(a, b), yzFrom(a, c)), f64x2.mul(yzFrom(a, b), xyFrom(a, c)));
}

/** @inline */
function xyFrom(from: usize, to: usize): v128 {
  return f64x2.sub(v128.load(to), v128.load(from));
}

/** @inline */
function yzFrom(from: usize, to: usize): v128 {
  return f64x2.sub(v128.load(to, 8), v128.load(from, 8));
}

/** @inline */
function withSize(xy: v128, zx: v128, side: v128): v128 {
  const both = v128.shuffle<f64>(f32x4.demote_f64x2_zero(xy), f32x4.demote_f64x2_zero(zx), 0, 2);
  const sizes = f32x4.abs(both);
  const size = add(add(lane0(sizes), lane1(sizes)), lane2(sizes));
  return v128.shuffle<f32>(mul(both, side), size, 0, 1, 2, 4);
}

/** The unit normal and doubled area of one of the stage's triangles. */
export function triangleNormal(geometry: Geometry, triangle: i32): v128 {
  const row = geometry.row(triangle);
  const a = geometry.corner(row, 0);
  const b = geometry.corner(row, 1);
  const c = geometry.corner(row, 2);
  return directionAndLength(
    (b.y - a.y) * (c.z - a.z) - (b.z - a.z) * (c.y - a.y),
    (b.z - a.z) * (c.x - a.x) - (b.x - a.x) * (c.z - a.z),
    (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x),
  );
}
