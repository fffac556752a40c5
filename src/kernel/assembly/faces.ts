// A run of a mesh's polygons, copied into the kernel for one pass. view/face-runs.ts makes these.

import { positions } from "./bound";
import { intAt, Point, pointAt } from "./memory";
import { splat } from "./simd";

@unmanaged
export class Run {
  faceCount: i32;
  /** The stage's index of the mesh's first vertex, and of the run's first triangle. */
  firstVertex: i32;
  firstTriangle: i32;
  smoothingGroup: i32;
  /** −1 under a mirror, else 1. */
  side: i32;
  firstCorner: i32;
  /** Each face's first corner, or 0 if all are triangles. */
  starts: usize;
  /** Offset so that the mesh's own corner numbers index it. */
  corners: usize;

  @inline start(face: i32): i32 {
    return this.starts ? intAt(this.starts, face) : this.firstCorner + 3 * face;
  }

  @inline vertex(corner: i32): i32 {
    return this.firstVertex + intAt(this.corners, corner);
  }

  @inline point(corner: i32): Point {
    return pointAt(positions, this.vertex(corner));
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
  const a = run.point(from);
  const b = run.point(from + 1);
  let ux = b.x - a.x;
  let uy = b.y - a.y;
  let uz = b.z - a.z;
  let x: f64 = 0;
  let y: f64 = 0;
  let z: f64 = 0;
  for (let corner = from + 2; corner < to; corner++) {
    const c = run.point(corner);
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
  const side = f64(run.side);
  return directionAndLength(x * side, y * side, z * side);
}
