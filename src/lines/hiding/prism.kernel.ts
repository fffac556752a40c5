// A bound that turns with what it holds: four slabs, along the normal of one triangle and across each of its sides.
// It fits a stack of like faces, or neighbouring slivers, however they lie.

import { intAt, Point } from "../../kernel/memory.kernel";
import { Adjacency } from "../edges/topology.kernel";
import { OccluderSet } from "./occluders.kernel";

/** More than floats lose of a distance on the stage. */
const MARGIN: f32 = 4e-6;

/** Each vector has a lane for each slab. */
@unmanaged
export class Prism {
  x: v128;
  y: v128;
  z: v128;
  low: v128;
  high: v128;
  /** A vertex that all its triangles have, or −1. */
  hub: i32;
  /** The triangle that it is turned to, and whether all have that one's shared plane, or like it have none. */
  model: i32;
  hasOnePlane: bool;
  /** The most that their normals differ from the model's, and that their planes miss its first corner by. */
  tilt: f64;
  miss: f64;

  @inline along(point: Point): v128 {
    const x = f32x4.mul(this.x, f32x4.splat(f32(point.x)));
    const y = f32x4.mul(this.y, f32x4.splat(f32(point.y)));
    return f32x4.add(f32x4.add(x, y), f32x4.mul(this.z, f32x4.splat(f32(point.z))));
  }

  /** Whether a point is surely nearer than a distance to the planes of all its triangles. */
  isOnAll(set: OccluderSet, point: Point, distance: f64): bool {
    if (this.hasOnePlane && set.isInSharedPlane(this.model, point)) return true;
    const lever = apart(point, set.mesh.corner(this.model, 0));
    return 2 * (abs(set.height(this.model, point)) + this.miss + this.tilt * lever) < distance;
  }

  /** Whether a triangle is wholly outside one of the slabs. */
  excludes(mesh: Adjacency, triangle: i32): bool {
    const a = this.along(mesh.corner(triangle, 0));
    const b = this.along(mesh.corner(triangle, 1));
    const c = this.along(mesh.corner(triangle, 2));
    const below = f32x4.lt(f32x4.pmax(f32x4.pmax(a, b), c), this.low);
    return v128.any_true(v128.or(below, f32x4.gt(f32x4.pmin(f32x4.pmin(a, b), c), this.high)));
  }
}

/** @inline */
export function hasVertex(mesh: Adjacency, triangle: i32, vertex: i32): bool {
  return (i32x4.bitmask(i32x4.eq(v128.load(mesh.triangles + (usize(triangle) << 4)), i32x4.splat(vertex))) & 7) !== 0;
}

/** Fits it to a range of the list. */
export function fitPrism(prism: Prism, set: OccluderSet, from: i32, to: i32): void {
  const mesh = set.mesh;
  const model = set.triangleOf(intAt(set.list, (from + to) >> 1));
  const normal = mesh.normal(model);
  setAxis(prism, 3, normal.x, normal.y, normal.z);
  for (let k = 0; k < 3; k++) {
    const p = mesh.corner(model, k);
    const q = mesh.corner(model, (k + 1) % 3);
    const x = q.x - p.x;
    const y = q.y - p.y;
    const z = q.z - p.z;
    setAxis(prism, k, normal.y * z - normal.z * y, normal.z * x - normal.x * z, normal.x * y - normal.y * x);
  }
  let low = f32x4.splat(Infinity);
  let high = f32x4.splat(-Infinity);
  let shared = 7;
  const geometry = set.view.geometry;
  prism.model = model;
  prism.hasOnePlane = true;
  prism.tilt = 0;
  prism.miss = 0;
  for (let at = from; at < to; at++) {
    const triangle = set.triangleOf(intAt(set.list, at));
    if (geometry.sharedPlane(triangle) !== geometry.sharedPlane(model)) prism.hasOnePlane = false;
    prism.tilt = max(prism.tilt, apart(mesh.normal(triangle), normal));
    prism.miss = max(prism.miss, abs(set.height(triangle, mesh.corner(model, 0))));
    for (let k = 0; k < 3; k++) {
      const along = prism.along(mesh.corner(triangle, k));
      low = f32x4.pmin(low, along);
      high = f32x4.pmax(high, along);
      if (shared && !hasVertex(mesh, triangle, mesh.vertex(model, k))) shared &= ~(1 << k);
    }
  }
  prism.low = f32x4.sub(low, f32x4.splat(MARGIN));
  prism.high = f32x4.add(high, f32x4.splat(MARGIN));
  prism.hub = shared ? mesh.vertex(model, ctz(shared)) : -1;
}

/** No less than the distance between two points. @inline */
function apart(a: Point, b: Point): f64 {
  return abs(a.x - b.x) + abs(a.y - b.y) + abs(a.z - b.z);
}

function setAxis(prism: Prism, slab: i32, x: f64, y: f64, z: f64): void {
  const scale = 1 / (sqrt(x * x + y * y + z * z) + 1e-300);
  const lane = changetype<usize>(prism) + 4 * slab;
  store<f32>(lane, f32(x * scale), offsetof<Prism>("x"));
  store<f32>(lane, f32(y * scale), offsetof<Prism>("y"));
  store<f32>(lane, f32(z * scale), offsetof<Prism>("z"));
}
