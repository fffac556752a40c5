// The convex parts of triangles, in stage space, that a BSP tree is being built from.

import { intAt, Point, pointAt } from "../core/memory";
import { Doubles, Ints } from "../core/types";
import { Geometry } from "../geometry/geometry";
import { GrowingList } from "./list";
import { UNCUT } from "./pieces";

/** Where a fragment is. One bit is for behind and one for in front. */
export enum BspSide {
  inPlane,
  behind,
  inFront,
  spanning,
}

/** A point this near a plane is in it. The stage is about 1 across. */
const THICKNESS = 1e-10;
const PART_INTS = 5;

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

/** A fragment that a split has made. */
@unmanaged
class Part {
  triangle: i32;
  latestCut: i32;
  cutCount: i32;
  /** Where its corners start in `points`. */
  start: i32;
  cornerCount: i32;
}

/** The first fragments are the stage's triangles themselves, and take no memory. */
@unmanaged
export class BspFragments {
  geometry: Geometry;
  parts: GrowingList;
  /** x, y, z of each part's corners in turn. */
  points: GrowingList;
  /** The tree's newest cuts, as a Tree has them. */
  cuts: GrowingList;
  splits: i32;
  cutsOfPieces: u32;
  /** The corners of triangles that share a plane, moved onto it. A triangle's start at its entry, unless that is 0. */
  flattened: Doubles;
  flattenedAt: Ints;

  /** A whole triangle's corner. The tree reads the stage's positions nowhere else. */
  @inline triangleCorner(triangle: i32, k: i32): Point {
    const first = this.flattenedAt ? intAt(this.flattenedAt, triangle) : 0;
    if (first) return pointAt(this.flattened, first + k);
    return pointAt(this.geometry.positions, intAt(this.geometry.row(triangle), k));
  }

  @inline isWhole(fragment: i32): bool {
    return fragment < this.geometry.triangleCount;
  }

  @inline part(fragment: i32): Part {
    return changetype<Part>(this.parts.items + usize(fragment - this.geometry.triangleCount) * 4 * PART_INTS);
  }

  @inline triangle(fragment: i32): i32 {
    return this.isWhole(fragment) ? fragment : this.part(fragment).triangle;
  }

  @inline latestCut(fragment: i32): i32 {
    return this.isWhole(fragment) ? UNCUT : this.part(fragment).latestCut;
  }

  @inline cornerCount(fragment: i32): i32 {
    return this.isWhole(fragment) ? 3 : this.part(fragment).cornerCount;
  }

  @inline corner(fragment: i32, k: i32): Point {
    if (this.isWhole(fragment)) return this.triangleCorner(fragment, k);
    return pointAt(this.points.doubleAt(this.part(fragment).start), k);
  }

  @inline sideOf(fragment: i32, plane: BspPlane): BspSide {
    if (this.isWhole(fragment)) {
      const two = plane.sidesOf(this.triangleCorner(fragment, 0), this.triangleCorner(fragment, 1));
      return two | plane.sideOf(this.triangleCorner(fragment, 2));
    }
    const part = this.part(fragment);
    const corners = this.points.doubleAt(part.start);
    // Most parts have three corners or four, and taking the last twice treats those alike.
    let side = plane.sidesOf(pointAt(corners, 0), pointAt(corners, part.cornerCount - 1));
    for (let k = 1; k < part.cornerCount - 1; k += 2)
      side |= plane.sidesOf(pointAt(corners, k), pointAt(corners, k + 1));
    return side;
  }

  @inline hasRoomToSplit(fragment: i32): bool {
    const doubles = 12 * this.cornerCount(fragment);
    return this.parts.hasRoom(2 * PART_INTS) && this.points.hasRoom(doubles) && this.cuts.hasRoom(4);
  }

  /** Adds the parts behind and in front of a node's plane, and returns the first of them. */
  split(fragment: i32, plane: BspPlane, node: i32): i32 {
    const first = this.geometry.triangleCount + this.parts.length / PART_INTS;
    const cutCount = this.isWhole(fragment) ? 0 : this.part(fragment).cutCount;
    this.cutsOfPieces += cutCount + 2;
    for (let isFront = 0; isFront < 2; isFront++) {
      const part = this.part(first + isFront);
      part.triangle = this.triangle(fragment);
      part.latestCut = 4 * this.splits + 2 * isFront;
      part.cutCount = cutCount + 1;
      part.start = this.points.length;
      part.cornerCount = this.clip(fragment, plane, isFront ? BspSide.behind : BspSide.inFront);
      this.cuts.push(2 * node + isFront);
      this.cuts.push(this.latestCut(fragment));
    }
    this.parts.length += 2 * PART_INTS;
    this.splits++;
    return first;
  }

  /** Adds the corners of what is left of a fragment without one side, and returns how many. */
  clip(fragment: i32, plane: BspPlane, dropped: BspSide): i32 {
    const count = this.cornerCount(fragment);
    const corners = this.points.doubleAt(this.points.length);
    let written = 0;
    let from = this.corner(fragment, count - 1);
    for (let k = 0; k < count; k++) {
      const to = this.corner(fragment, k);
      if ((plane.sideOf(from) | plane.sideOf(to)) === BspSide.spanning) {
        const share = plane.distance(from) / (plane.distance(from) - plane.distance(to));
        const crossing = pointAt(corners, written++);
        crossing.x = from.x + share * (to.x - from.x);
        crossing.y = from.y + share * (to.y - from.y);
        crossing.z = from.z + share * (to.z - from.z);
      }
      if (plane.sideOf(to) !== dropped) pointAt(corners, written++).copy(to);
      from = to;
    }
    this.points.length += 3 * written;
    return written;
  }
}
