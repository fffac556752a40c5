// A BSP tree as it lies in memory. Its records are packed and never move, so they name one another by address.

import { Geometry, Plane } from "../../geometry/geometry.kernel";
import { Point } from "../../kernel/memory.kernel";

/** A point this near a plane is in it. The stage is about 1 across. */
export const THICKNESS = 1e-10;
/** A few roundings of a distance. */
const FINE_THICKNESS = 4e-15;
/** At a lesser angle, a plane's thickness covers a strip of another that is wide enough to be seen. */
const GRAZING = 1e-5;
/** No point of the stage is farther from its origin. */
const STAGE_RADIUS = 5.0;

/** About half of all nodes are leaves. A huge tree saves most of its room by naming faces in the place of their planes. */
export enum BspKind {
  leaf,
  withPlane,
  withFace,
}

/** In 32-bit words: the most that comes before a node's polygons, and each of those. */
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

  /** One with no area gets any plane. */
  setToFace(geometry: Geometry, triangle: i32): BspPlane {
    const shared = geometry.sharedPlane(triangle);
    if (changetype<usize>(shared)) return this.set(shared.x, shared.y, shared.z, -shared.offset);
    const row = geometry.row(triangle);
    const a = geometry.corner(row, 0);
    const c = geometry.corner(row, 2);
    return this.setAlong(a, geometry.corner(row, 1), c.x - a.x, c.y - a.y, c.z - a.z);
  }

  /** The plane through two points and along a vector. */
  setAlong(from: Point, to: Point, vx: f64, vy: f64, vz: f64): BspPlane {
    const ux = to.x - from.x;
    const uy = to.y - from.y;
    const uz = to.z - from.z;
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    const length = sqrt(x * x + y * y + z * z);
    const a = length > 0 ? x / length : 1;
    const b = length > 0 ? y / length : 0;
    const c = length > 0 ? z / length : 0;
    return this.set(a, b, c, -from.dot(a, b, c));
  }

  @inline distance(point: Point): f64 {
    return this.a * point.x + this.b * point.y + this.c * point.z + this.d;
  }

  /**
   * The faces of a shared plane tie only if they stay together. Where this one grazes theirs, as the next storey's does,
   * a small face would fit in its thickness and a large one would not, so it is made thin enough to part them all alike.
   */
  thicknessFor(shared: Plane): f64 {
    const sign: f64 = shared.dot(this.a, this.b, this.c) < 0 ? -1 : 1;
    const tilt = abs(this.a - sign * shared.x) + abs(this.b - sign * shared.y) + abs(this.c - sign * shared.z);
    const widestGap = STAGE_RADIUS * tilt + abs(this.d + sign * shared.offset);
    return tilt < GRAZING && widestGap > THICKNESS ? FINE_THICKNESS : THICKNESS;
  }

  /** One bit is for behind and one for in front. */
  @inline sideOf(point: Point, thickness: f64 = THICKNESS): i32 {
    const distance = this.distance(point);
    return i32(distance < -thickness) | (i32(distance > thickness) << 1);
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

/** A header; for a branch, two children and a plane or a face; then each polygon's triangle and latest cut. */
@unmanaged
export class BspNode {
  /** Its kind, and above those two bits the number of polygons in its plane. */
  header: i32;

  @inline get kind(): BspKind {
    return this.header & 3;
  }

  @inline get polygonCount(): i32 {
    return this.header >> 2;
  }

  @inline get isLeaf(): bool {
    return this.kind === BspKind.leaf;
  }

  /** Where a child's address is, which is 0 if there is none. */
  @inline link(isInFront: bool): usize {
    return changetype<usize>(this) + 4 + (usize(isInFront) << 2);
  }

  @inline child(isInFront: bool): BspNode {
    return changetype<BspNode>(load<usize>(this.link(isInFront)));
  }

  /** Where its plane or its face is. */
  @inline get splitter(): usize {
    return changetype<usize>(this) + 12;
  }

  /** That of a face is worked out in `room`. */
  @inline planeIn(geometry: Geometry, room: BspPlane): BspPlane {
    if (this.kind === BspKind.withFace) return room.setToFace(geometry, load<i32>(this.splitter));
    return changetype<BspPlane>(this.splitter);
  }

  @inline get polygons(): usize {
    return changetype<usize>(this) + (usize(wordsOf(this.kind)) << 2);
  }
}

/** How many come before a node's polygons. @inline */
export function wordsOf(kind: BspKind): i32 {
  return select<i32>(1, select<i32>(4, BSP_BRANCH_WORDS, kind === BspKind.withFace), kind === BspKind.leaf);
}

/** Where a node split a polygon. A cut is a split's address, and one more for the part in front. */
@unmanaged
export class BspSplit {
  node: BspNode;
  earlierCut: i32;
}
