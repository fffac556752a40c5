// One line in a view, and the part of it that a face or a prism can hide. Places on it are shares of its length on the screen.

import { toClipSpace } from "../../camera/view/project.kernel";
import { View } from "../../camera/view/view.kernel";
import { floatLane, Point, pointAt } from "../../kernel/memory.kernel";
import { Doubles } from "../../kernel/types.kernel";
import { Extent, OccluderSet, ON_SURFACE, SHARED_SLACK } from "./occluders.kernel";
import { Prism } from "./prism.kernel";

/** Faces are widened by this, so that a line cannot show through the edge that two of them share. */
const WIDENING: f64 = 1e-7;
/** A face may hide what is ON_SURFACE in front of it, which is this many times farther along a ray that grazes it. */
export const GRAZING: f64 = 50;
/** Each of a prism's eight planes has a value at either end and at the eye. */
export const PRISM_DOUBLES = 24;

@unmanaged
export class ViewedLine {
  /** What is below, with a lane for each end: on the stage, on the screen, and the scale. */
  stageX: v128;
  stageY: v128;
  stageZ: v128;
  screenX: v128;
  screenY: v128;
  scales: v128;
  /** Its ends on the stage. */
  p: Point;
  q: Point;
  /** Its ends in clip space, and then with x and y on the screen. */
  a: Point;
  b: Point;
  /** Pixels to a unit of the stage, at each end. */
  scaleA: f64;
  scaleB: f64;
  /** The part that was found last. */
  from: f64;
  to: f64;
  /** The camera's half height. */
  halfHeight: f64;
  view: View;
  planes: Doubles;

  /** One step of Liang and Barsky's clipper: keeps the part where something linear along the line is at least 0. */
  @inline narrow(atStart: f64, atEnd: f64): bool {
    if (atStart < 0) {
      if (atEnd < 0) return false;
      this.from = max(this.from, atStart / (atStart - atEnd));
    } else if (atEnd < 0) this.to = min(this.to, atStart / (atStart - atEnd));
    return this.from < this.to;
  }

  /** `narrow` for four things that are linear on the stage. */
  narrowByLanes(atStart: v128, atEnd: v128): bool {
    for (let lane = 0; lane < 4; lane++)
      if (!this.narrow(this.scaleA * floatLane(atStart, lane), this.scaleB * floatLane(atEnd, lane))) return false;
    return true;
  }

  @inline reset(): void {
    this.from = 0;
    this.to = 1;
  }

  @inline w(clip: Point): f64 {
    return this.view.camera.isPerspective ? clip.z : 1;
  }

  /** Clips the line between two points to the view, before the division by w, and returns whether anything is left. */
  project(start: Point, end: Point): bool {
    const view = this.view;
    const a = this.a;
    const b = this.b;
    toClipSpace(view.camera, start, a);
    toClipSpace(view.camera, end, b);
    const x = 0.5 * view.width;
    const y = 0.5 * view.height;
    const wa = this.w(a);
    const wb = this.w(b);
    this.reset();
    if (!this.narrow(a.z - view.camera.near, b.z - view.camera.near)) return false;
    if (!this.narrow(x * wa + a.x, x * wb + b.x) || !this.narrow(x * wa - a.x, x * wb - b.x)) return false;
    if (!this.narrow(y * wa + a.y, y * wb + b.y) || !this.narrow(y * wa - a.y, y * wb - b.y)) return false;
    mix(start, end, this.from, this.p);
    mix(start, end, this.to, this.q);
    if (this.from !== 0) toClipSpace(view.camera, this.p, a);
    if (this.to !== 1) toClipSpace(view.camera, this.q, b);
    this.scaleA = this.divide(a);
    this.scaleB = this.divide(b);
    this.stageX = f64x2(this.p.x, this.q.x);
    this.stageY = f64x2(this.p.y, this.q.y);
    this.stageZ = f64x2(this.p.z, this.q.z);
    this.screenX = f64x2(a.x, b.x);
    this.screenY = f64x2(a.y, b.y);
    this.scales = f64x2(this.scaleA, this.scaleB);
    return true;
  }

  /** Puts an end on the screen, and returns its scale. */
  @inline divide(end: Point): f64 {
    const w = this.w(end);
    end.x /= w;
    end.y /= w;
    return this.view.height / (2 * this.halfHeight * w);
  }

  /** Whatever hides any of the line meets this. */
  measure(extent: Extent): void {
    extent.left = min(this.a.x, this.b.x);
    extent.top = min(this.a.y, this.b.y);
    extent.right = max(this.a.x, this.b.x);
    extent.bottom = max(this.a.y, this.b.y);
    extent.nearest = -Infinity;
    extent.farthest = f32(max(this.a.z, this.b.z));
  }

  /** Finds the part that is behind an occluder's plane and inside its outline, if there is one. */
  findBehindFace(set: OccluderSet, occluder: i32): bool {
    const triangle = set.triangleOf(occluder);
    const isFront = set.isFront(triangle);
    // How far each end is behind the plane, in pixels at its depth. Unlike the distance, this is linear on the screen.
    let behind = v128.xor(this.heightsOver(set, triangle), i64x2.splat(i64(isFront) << 63));
    const geometry = this.view.geometry;
    const shared = geometry.sharedPlane(triangle);
    if (changetype<usize>(shared)) {
      const off = f64x2.abs(f64x2.sub(this.along(shared), f64x2.splat(shared.offset)));
      behind = v128.andnot(behind, f64x2.le(off, f64x2.splat(SHARED_SLACK * geometry.thickness)));
    }
    if (f64x2.extract_lane(greater(behind), 0) < ON_SURFACE) return false;
    const snapped = v128.andnot(behind, f64x2.lt(f64x2.abs(behind), f64x2.splat(ON_SURFACE)));
    return this.findInside(set, occluder, isFront, snapped, f64x2.splat(1));
  }

  /** Finds the part that is inside a whole triangle's outline and within a distance of its plane. */
  findTouch(set: OccluderSet, triangle: i32, distance: f64): bool {
    const heights = this.heightsOver(set, triangle);
    const most = f64x2.mul(this.scales, f64x2.splat(distance));
    return this.findInside(set, triangle, set.isFront(triangle), f64x2.add(most, heights), f64x2.sub(most, heights));
  }

  /** How far each end is from a triangle's own plane along its normal, in pixels. */
  @inline heightsOver(set: OccluderSet, triangle: i32): v128 {
    const mesh = set.mesh;
    const normal = mesh.normal(triangle);
    const anchor = mesh.corner(triangle, 0);
    const offset = f64x2.splat(normal.dot(anchor.x, anchor.y, anchor.z));
    return f64x2.mul(this.scales, f64x2.sub(this.along(normal), offset));
  }

  @inline along(vector: Point): v128 {
    const xy = f64x2.add(f64x2.mul(this.stageX, f64x2.splat(vector.x)), f64x2.mul(this.stageY, f64x2.splat(vector.y)));
    return f64x2.add(xy, f64x2.mul(this.stageZ, f64x2.splat(vector.z)));
  }

  /** Finds the part that is inside an occluder's outline, and where two more linear things are at least 0. */
  @inline findInside(set: OccluderSet, occluder: i32, isFront: bool, first: v128, second: v128): bool {
    const a = v128.load(changetype<usize>(set.onScreen(occluder, 0)));
    const b = v128.load(changetype<usize>(set.onScreen(occluder, 1 + i32(isFront))));
    const c = v128.load(changetype<usize>(set.onScreen(occluder, 2 - i32(isFront))));
    const ab = this.inside(a, b);
    const bc = this.inside(b, c);
    const ca = this.inside(c, a);
    if (f64x2.extract_lane(f64x2.pmin(f64x2.pmin(greater(ab), greater(bc)), greater(ca)), 0) < 0) return false;
    const within = f64x2.pmax(rangeOf(first), rangeOf(second));
    const range = f64x2.pmax(f64x2.pmax(within, rangeOf(ab)), f64x2.pmax(rangeOf(bc), rangeOf(ca)));
    this.from = f64x2.extract_lane(range, 0);
    this.to = -f64x2.extract_lane(range, 1);
    return this.from < this.to;
  }

  /** How far each end is inside one side of a face. */
  @inline inside(from: v128, to: v128): v128 {
    const step = f64x2.sub(to, from);
    const dx = v128.shuffle<f64>(step, step, 0, 0);
    const dy = v128.shuffle<f64>(step, step, 1, 1);
    const down = f64x2.mul(dx, f64x2.sub(this.screenY, v128.shuffle<f64>(from, from, 1, 1)));
    const across = f64x2.mul(dy, f64x2.sub(this.screenX, v128.shuffle<f64>(from, from, 0, 0)));
    return f64x2.add(
      f64x2.sub(down, across),
      f64x2.mul(f64x2.splat(WIDENING), f64x2.add(f64x2.abs(dx), f64x2.abs(dy))),
    );
  }

  /** Whether it lies on the plane of every face in a prism, so that none of them hides it. */
  @inline liesOnAll(set: OccluderSet, prism: Prism): bool {
    return prism.isOnAll(set, this.p, ON_SURFACE / this.scaleA) && prism.isOnAll(set, this.q, ON_SURFACE / this.scaleB);
  }

  /**
   * Finds the part from which the way to the eye passes through a prism. In homogeneous coordinates a point on that way is
   * line(t) + u·eye with u ≥ 0, so each plane is a linear bound on t and u, and u is eliminated as Fourier did.
   */
  findBehindPrism(prism: Prism): bool {
    this.evaluatePlanes(prism);
    this.reset();
    for (let k = 0; k < 8; k++) {
      const exit = pointAt(this.planes, k);
      if (exit.z <= 0 && !this.narrow(exit.x, exit.y)) return false;
    }
    for (let k = 0; k < 8; k++) {
      const exit = pointAt(this.planes, k);
      for (let j = 0; j < 8 && exit.z < 0; j++) {
        const entry = pointAt(this.planes, j);
        if (entry.z > 0 && !this.narrow(exit.x * entry.z - entry.x * exit.z, exit.y * entry.z - entry.y * exit.z))
          return false;
      }
    }
    return true;
  }

  /** How far inside each plane the two ends and the eye are. The ends are first moved a little away from the eye. */
  evaluatePlanes(prism: Prism): void {
    const camera = this.view.camera;
    const inverseA = 1 / this.w(this.a);
    const inverseB = 1 / this.w(this.b);
    const backA = (GRAZING * ON_SURFACE * inverseA * inverseA) / this.scaleA;
    const backB = (GRAZING * ON_SURFACE * inverseB * inverseB) / this.scaleB;
    for (let slab = 0; slab < 4; slab++) {
      const lane = changetype<usize>(prism) + 4 * slab;
      const x = f64(load<f32>(lane, offsetof<Prism>("x")));
      const y = f64(load<f32>(lane, offsetof<Prism>("y")));
      const z = f64(load<f32>(lane, offsetof<Prism>("z")));
      const low = f64(load<f32>(lane, offsetof<Prism>("low")));
      const high = f64(load<f32>(lane, offsetof<Prism>("high")));
      const p = this.p.dot(x, y, z);
      const q = this.q.dot(x, y, z);
      const eye = camera.isPerspective ? camera.eye.dot(x, y, z) : -camera.ray.dot(x, y, z);
      const lower = pointAt(this.planes, 2 * slab);
      const upper = pointAt(this.planes, 2 * slab + 1);
      lower.z = camera.isPerspective ? eye - low : eye;
      lower.x = (p - low) * inverseA - backA * lower.z;
      lower.y = (q - low) * inverseB - backB * lower.z;
      upper.z = camera.isPerspective ? high - eye : -eye;
      upper.x = (high - p) * inverseA - backA * upper.z;
      upper.y = (high - q) * inverseB - backB * upper.z;
    }
  }
}

/** Of the two lanes. @inline */
function greater(values: v128): v128 {
  return f64x2.pmax(values, v128.shuffle<f64>(values, values, 1, 0));
}

/**
 * `narrow` with no branch, for values at the two ends. It gives the start and the negated end, so that the greater of
 * two is what they share. If both values are negative, the range is empty. @inline
 */
function rangeOf(values: v128): v128 {
  const atStart = f64x2.extract_lane(values, 0);
  const share = atStart / (atStart - f64x2.extract_lane(values, 1));
  return v128.bitselect(f64x2(share, -share), f64x2(0, -1), f64x2.lt(values, f64x2.splat(0)));
}

/** Written so that shares of 0 and 1 give the ends exactly. @inline */
export function mix(from: Point, to: Point, share: f64, result: Point): void {
  result.x = (1 - share) * from.x + share * to.x;
  result.y = (1 - share) * from.y + share * to.y;
  result.z = (1 - share) * from.z + share * to.z;
}
