// The faces that can hide a line, projected in double precision. An occluder is a triangle's number, or, where a
// triangle had to be clipped, the complement of a piece's.

import { Clipper } from "../../camera/view/clip.kernel";
import { toClipSpace } from "../../camera/view/project.kernel";
import { View } from "../../camera/view/view.kernel";
import { floatAt, intAt, Point, pointAt, recordAt, setInt } from "../../kernel/memory.kernel";
import { Bytes, Doubles, Floats, Ints } from "../../kernel/types.kernel";
import { Adjacency } from "../edges/topology.kernel";
import { CullingGrid } from "./culling-grid.kernel";

/** In pixels: a line this near a face's plane lies on it. */
export const ON_SURFACE: f64 = 2e-3;
/** A point is in a shared plane within this many times its thickness. */
export const SHARED_SLACK = 1.01;
/** In pixels: an occluder's box is this much larger than it. */
export const BOX_MARGIN: f64 = 1e-6;

/** Part of a clipped triangle, with its corners on the screen. */
@unmanaged
export class ClippedPiece {
  a: Point;
  b: Point;
  c: Point;
  triangle: i32;
}

@unmanaged
export class OccluderSet {
  view: View;
  mesh: Adjacency;
  sines: Floats;
  /** x and y on the screen, and depth, of each vertex. The depth is infinite if its triangles must be clipped. */
  screen: Doubles;
  pieces: ClippedPiece;
  count: i32;
  list: Ints;
  clippedCount: i32;
  /** A dense mesh has one. */
  culling: CullingGrid;
  /** Whether the faces that the grid hides are set aside, since they can hide nothing more. */
  dropsHidden: bool;

  @inline triangleOf(occluder: i32): i32 {
    return occluder < 0 ? recordAt(this.pieces, ~occluder).triangle : occluder;
  }

  @inline onScreen(occluder: i32, k: i32): Point {
    if (occluder >= 0) return pointAt(this.screen, this.mesh.vertex(occluder, k));
    const piece = recordAt(this.pieces, ~occluder);
    return k === 0 ? piece.a : k === 1 ? piece.b : piece.c;
  }

  @inline sineOf(triangle: i32): f32 {
    return floatAt(this.sines, triangle);
  }

  @inline isFront(triangle: i32): bool {
    return this.sineOf(triangle) > 0;
  }

  /** For a whole triangle. */
  @inline isSetAside(triangle: i32): bool {
    return (
      this.dropsHidden &&
      this.culling.hidesAll(this.onScreen(triangle, 0), this.onScreen(triangle, 1), this.onScreen(triangle, 2))
    );
  }

  /** It cannot if it is culled or edge-on. */
  @inline canHide(triangle: i32): bool {
    const sine = this.sineOf(triangle);
    return !(sine * f32(this.view.geometry.culledSide(triangle, this.view.culled)) < 0 || sine === 0);
  }

  /** Whether it needs no clipping. */
  @inline isWhole(triangle: i32): bool {
    return this.onScreen(triangle, 0).z + this.onScreen(triangle, 1).z + this.onScreen(triangle, 2).z < Infinity;
  }

  /** How far a point is from a triangle's plane, towards the eye. All that lies in a shared plane is on it. */
  @inline distance(triangle: i32, point: Point): f64 {
    if (this.isInSharedPlane(triangle, point)) return 0;
    const distance = this.height(triangle, point);
    return this.isFront(triangle) ? distance : -distance;
  }

  @inline isInSharedPlane(triangle: i32, point: Point): bool {
    const geometry = this.view.geometry;
    const shared = geometry.sharedPlane(triangle);
    return (
      changetype<usize>(shared) !== 0 &&
      abs(shared.dot(point.x, point.y, point.z) - shared.offset) <= SHARED_SLACK * geometry.thickness
    );
  }

  /** How far a point is from a triangle's own plane, along its normal. */
  @inline height(triangle: i32, point: Point): f64 {
    const normal = this.mesh.normal(triangle);
    const anchor = this.mesh.corner(triangle, 0);
    return normal.dot(point.x, point.y, point.z) - normal.dot(anchor.x, anchor.y, anchor.z);
  }
}

/** An occluder's box on the screen, and its depths rounded to floats. */
@unmanaged
export class Extent {
  left: f64;
  top: f64;
  right: f64;
  bottom: f64;
  nearest: f32;
  farthest: f32;

  measure(set: OccluderSet, occluder: i32): void {
    const a = set.onScreen(occluder, 0);
    const b = set.onScreen(occluder, 1);
    const c = set.onScreen(occluder, 2);
    const p = v128.load(changetype<usize>(a));
    const q = v128.load(changetype<usize>(b));
    const r = v128.load(changetype<usize>(c));
    v128.store(changetype<usize>(this), f64x2.sub(f64x2.pmin(f64x2.pmin(p, q), r), f64x2.splat(BOX_MARGIN)));
    v128.store(changetype<usize>(this), f64x2.add(f64x2.pmax(f64x2.pmax(p, q), r), f64x2.splat(BOX_MARGIN)), 16);
    // The greatest depth is the least of the negated ones.
    const depths = f64x2.pmin(f64x2.pmin(f64x2(a.z, -a.z), f64x2(b.z, -b.z)), f64x2(c.z, -c.z));
    this.nearest = f32(f64x2.extract_lane(depths, 0));
    this.farthest = f32(-f64x2.extract_lane(depths, 1));
  }

  /** Left, top, −right and −bottom, so that the least of two is the box around both. */
  @inline box(): v128 {
    return f32x4(f32(this.left), f32(this.top), -f32(this.right), -f32(this.bottom));
  }

  @inline holds(x: f64, y: f64): bool {
    return this.left <= x && x <= this.right && this.top <= y && y <= this.bottom;
  }

  @inline meets(other: Extent): bool {
    return this.left <= other.right && this.top <= other.bottom && this.right >= other.left && this.bottom >= other.top;
  }
}

/** Faces are clipped a whole picture's size from its centre, well clear of any line. */
export function projectCorners(set: OccluderSet, from: i32, to: i32): void {
  const view = set.view;
  for (let vertex = from; vertex < to; vertex++) {
    const p = pointAt(set.screen, vertex);
    toClipSpace(view.camera, pointAt(set.mesh.positions, vertex), p);
    const w = view.camera.isPerspective ? p.z : 1;
    if (!(p.z >= view.camera.near && abs(p.x) <= view.width * w && abs(p.y) <= view.height * w)) p.z = Infinity;
    p.x /= w;
    p.y /= w;
  }
}

enum Role {
  none,
  whole,
  clipped,
}

/** Writes a byte for each triangle, which tells `listOccluders` where it belongs. */
export function classifyOccluders(set: OccluderSet, roles: Bytes, from: i32, to: i32): void {
  for (let triangle = from; triangle < to; triangle++) store<u8>(roles + usize(triangle), roleOf(set, triangle));
}

/** @inline */
function roleOf(set: OccluderSet, triangle: i32): Role {
  if (!set.canHide(triangle)) return Role.none;
  if (!set.isWhole(triangle)) return Role.clipped;
  return set.isSetAside(triangle) ? Role.none : Role.whole;
}

/** Adds triangles to the list, or to `clipped`, if they can hide a line. */
export function listOccluders(set: OccluderSet, roles: Bytes, clipped: Ints, from: i32, to: i32): void {
  for (let triangle = from; triangle < to; triangle++) {
    const role = i32(load<u8>(roles + usize(triangle)));
    if (role === Role.whole) setInt(set.list, set.count++, triangle);
    else if (role === Role.clipped) setInt(clipped, set.clippedCount++, triangle);
  }
}

/**
 * Counts the pieces of the fans that clipping leaves of some triangles, and lists them if the set has room for them.
 * Takes the number of pieces so far, and returns the new one.
 */
export function cutPieces(set: OccluderSet, clipper: Clipper, clipped: Ints, count: i32, from: i32, to: i32): i32 {
  const mesh = set.mesh;
  for (let at = from; at < to; at++) {
    const triangle = intAt(clipped, at);
    const cornerCount = clipper.clip(mesh.corner(triangle, 0), mesh.corner(triangle, 1), mesh.corner(triangle, 2));
    for (let k = 2; k < cornerCount; k++, count++) {
      if (!changetype<usize>(set.pieces)) continue;
      const piece = recordAt(set.pieces, count);
      divideByW(set.view, clipper.corner(0), piece.a);
      divideByW(set.view, clipper.corner(k - 1), piece.b);
      divideByW(set.view, clipper.corner(k), piece.c);
      piece.triangle = triangle;
      setInt(set.list, set.count++, ~count);
    }
  }
  return count;
}

function divideByW(view: View, clip: Point, onScreen: Point): void {
  const w = view.camera.isPerspective ? clip.z : 1;
  onScreen.x = clip.x / w;
  onScreen.y = clip.y / w;
  onScreen.z = clip.z;
}
