// A BSP tree as it lies in memory. Its records are packed and never move, so they name one another by address.

import { Point } from "../core/memory";

/** A point this near a plane is in it. The stage is about 1 across. */
export const THICKNESS = 1e-10;

/** In 32-bit words. A leaf has a header and no more before its polygons, and about half of all nodes are leaves. */
export const BSP_LEAF_WORDS = 1;
export const BSP_BRANCH_WORDS = 11;
export const BSP_POLYGON_WORDS = 2;

/** Its front is where a·x + b·y + c·z + d > 0. */
@unmanaged
export class BspPlane {
  a: f64;
  b: f64;
  c: f64;
  d: f64;

  @inline set(a: f64, b: f64, c: f64, d: f64): BspPlane {
    this.a = a;
    this.b = b;
    this.c = c;
    this.d = d;
    return this;
  }

  @inline distance(point: Point): f64 {
    return this.a * point.x + this.b * point.y + this.c * point.z + this.d;
  }

  /** One bit is for behind and one for in front. */
  @inline sideOf(point: Point): i32 {
    const distance = this.distance(point);
    return i32(distance < -THICKNESS) | (i32(distance > THICKNESS) << 1);
  }

  /** The same for two points at once. */
  @inline sidesOf(p: Point, q: Point): i32 {
    const x = f64x2.mul(f64x2.splat(this.a), f64x2(p.x, q.x));
    const xy = f64x2.add(x, f64x2.mul(f64x2.splat(this.b), f64x2(p.y, q.y)));
    const xyz = f64x2.add(xy, f64x2.mul(f64x2.splat(this.c), f64x2(p.z, q.z)));
    const distances = f64x2.add(xyz, f64x2.splat(this.d));
    const isBehind = v128.any_true(f64x2.lt(distances, f64x2.splat(-THICKNESS)));
    return i32(isBehind) | (i32(v128.any_true(f64x2.gt(distances, f64x2.splat(THICKNESS)))) << 1);
  }
}

/** A header; for a branch, two children and a plane; then the triangle and latest cut of each polygon in the plane. */
@unmanaged
export class BspNode {
  /** Twice the number of polygons, and one more for a branch. */
  header: i32;

  @inline get isBranch(): bool {
    return (this.header & 1) !== 0;
  }

  @inline get polygonCount(): i32 {
    return this.header >> 1;
  }

  /** Where a child's address is, which is 0 if there is none. The side is 0 for behind and 1 for in front. */
  @inline link(side: i32): usize {
    return changetype<usize>(this) + 4 + (usize(side) << 2);
  }

  @inline get plane(): BspPlane {
    return changetype<BspPlane>(changetype<usize>(this) + 12);
  }

  @inline get polygons(): usize {
    return changetype<usize>(this) + 4 * select<usize>(BSP_BRANCH_WORDS, BSP_LEAF_WORDS, this.isBranch);
  }
}

/** Where a plane split a polygon. A cut is a split's address, and one more for the part in front. */
@unmanaged
export class BspSplit {
  plane: BspPlane;
  earlierCut: i32;
}
