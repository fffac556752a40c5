// Finds what a ray hits, by walking the hierarchy of bvh.ts from near to far.

import { bvhLeaves, positions, rayStack, spheres, triangles } from "./bound";
import { LEAF_BYTES, Node, nodeAt } from "./bvh";
import { finishOf, triangleOf } from "./finish";
import { pointAt, slot } from "./memory";
import { surfaceId } from "./setup";
import { div, dot3, lane0, lane1, lane2, minor, mul, splat, sub } from "./simd";
import { meetSphere, SPHERE_BYTES } from "./sphere";
import { largest3, moved } from "./vec3";

/** A ray in double precision, and what it hit. */
@unmanaged
export class Ray {
  x: f64;
  y: f64;
  z: f64;
  dx: f64;
  dy: f64;
  dz: f64;
  /** In lengths of the direction: where to stop, and afterwards where the hit is. */
  distance: f64;
  /** Where to start: at the last surface that it passed through, which had the id `afterId`. */
  after: f64;
  afterId: i32;
  /** The surface id of the hit, or 0; its true sphere, if it is one; and two of its barycentric coordinates. */
  id: i32;
  sphere: usize;
  w1: f32;
  w2: f32;
  takesAnyHit: bool;
  /** 1 passes through back faces, −1 through front faces, 0 through neither. */
  culled: i32;
  /** How many nodes and leaves were visited, summed over rays. */
  visits: i32;
}

/** Hits nearer together than this, on a stage about 1 across, are a tie. */
const TIE: f64 = 1e-11;

/** Aims a ray from a surface point, raised to the side that it leaves by more than the point can be rounded. */
export function aimRay(ray: Ray, point: v128, face: v128, direction: v128): void {
  const gap: f32 = 6e-7 * largest3(f32x4.abs(point)) + 1e-10;
  const origin = moved(point, face, dot3(direction, face) < 0 ? -gap : gap);
  ray.x = f32x4.extract_lane(origin, 0);
  ray.y = f32x4.extract_lane(origin, 1);
  ray.z = f32x4.extract_lane(origin, 2);
  ray.dx = f32x4.extract_lane(direction, 0);
  ray.dy = f32x4.extract_lane(direction, 1);
  ray.dz = f32x4.extract_lane(direction, 2);
  resetRay(ray, 0);
}

/** @inline */
export function resetRay(ray: Ray, culled: i32): void {
  ray.distance = 1e9;
  ray.after = 0;
  ray.afterId = 0;
  ray.id = 0;
  ray.takesAnyHit = false;
  ray.culled = culled;
}

/** Readies a ray to go on from its hit. */
export function passThrough(ray: Ray): void {
  ray.after = ray.distance;
  ray.afterId = ray.id;
  ray.distance = 1e9;
  ray.id = 0;
}

/** @inline */
export function directionOf(ray: Ray): v128 {
  return f32x4(f32(ray.dx), f32(ray.dy), f32(ray.dz), 0);
}

/** @inline */
export function hitPoint(ray: Ray): v128 {
  return f32x4(
    f32(ray.x + ray.distance * ray.dx),
    f32(ray.y + ray.distance * ray.dy),
    f32(ray.z + ray.distance * ray.dz),
    0,
  );
}

export function castRay(ray: Ray): void {
  const origin = f32x4(f32(ray.x), f32(ray.y), f32(ray.z), 0);
  const direction = f32x4(f32(ray.dx), f32(ray.dy), f32(ray.dz), 1);
  const sizes = f32x4.abs(direction);
  const inverse = div(splat(1), v128.bitselect(direction, f32x4.pmax(sizes, splat(1e-18)), i32x4.splat(i32.MIN_VALUE)));
  const signs = i32x4.bitmask(direction);
  const nearX: usize = signs & 1 ? 48 : 0;
  const nearY: usize = signs & 2 ? 64 : 16;
  const nearZ: usize = signs & 4 ? 80 : 32;
  // The triangle test shears space so that the ray runs along its largest axis. These wait below the stack.
  v128.store(rayStack, origin);
  v128.store(rayStack, direction, 16);
  let axis: usize = f32x4.extract_lane(sizes, 1) > f32x4.extract_lane(sizes, 0) ? 4 : 0;
  if (f32x4.extract_lane(sizes, 2) > abs(load<f32>(rayStack + axis, 16))) axis = 8;

  const bottom = rayStack + 64;
  let top = bottom;
  let child = 0;
  let visits = 0;
  let reach = reachOf(ray);
  ray.id = 0;
  while (true) {
    visits++;
    if (child < 0) {
      hitLeaf(ray, bvhLeaves + usize(~child) * LEAF_BYTES, axis);
      if (ray.id && ray.takesAnyHit) break;
      reach = reachOf(ray);
    } else {
      const node = changetype<usize>(nodeAt(child));
      const enterX = mul(sub(v128.load(node + nearX), lane0(origin)), lane0(inverse));
      const enterY = mul(sub(v128.load(node + nearY), lane1(origin)), lane1(inverse));
      const enterZ = mul(sub(v128.load(node + nearZ), lane2(origin)), lane2(inverse));
      const leaveX = mul(sub(v128.load(node + 48 - nearX), lane0(origin)), lane0(inverse));
      const leaveY = mul(sub(v128.load(node + 80 - nearY), lane1(origin)), lane1(inverse));
      const leaveZ = mul(sub(v128.load(node + 112 - nearZ), lane2(origin)), lane2(inverse));
      const enter = f32x4.pmax(f32x4.pmax(enterX, enterY), f32x4.pmax(enterZ, splat(0)));
      const leave = f32x4.pmin(f32x4.pmin(leaveX, leaveY), f32x4.pmin(leaveZ, splat(reach)));
      // Stretching the exit by more than its rounding keeps a ray from slipping between boxes (Ize 2013).
      let hits = i32x4.bitmask(f32x4.le(enter, mul(leave, splat(1.000001))));
      if (hits && !(hits & (hits - 1))) {
        child = load<i32>(node + (usize(ctz(hits)) << 2), offsetof<Node>("children"));
        continue;
      }
      v128.store(rayStack, enter, 32);
      for (const first = top; hits; hits &= hits - 1, top += 8) {
        const lane = usize(ctz(hits)) << 2;
        const distance = load<f32>(rayStack + lane, 32);
        let at = top;
        for (; at > first && load<f32>(at - 4) < distance; at -= 8) store<u64>(at, load<u64>(at - 8));
        store<i32>(at, load<i32>(node + lane, offsetof<Node>("children")));
        store<f32>(at, distance, 4);
      }
    }
    while (top > bottom && load<f32>(top - 4) > reach) top -= 8;
    if (top === bottom) break;
    top -= 8;
    child = load<i32>(top);
  }
  ray.visits += visits;
}

/** The boxes are in single precision, so they are searched a little past the hit. @inline */
function reachOf(ray: Ray): f32 {
  return f32(ray.distance) * 1.000002 + 1e-6;
}

/**
 * The watertight test of Woop, Benthin and Wald (2013), on four triangles. Two that share an edge compute the same
 * function of it with opposite signs, and zero counts as inside, so no ray passes between them. @inline
 */
function hitLeaf(ray: Ray, leaf: usize, z: usize): void {
  const x: usize = z === 8 ? 0 : z + 4;
  const y: usize = 12 - x - z;
  const along = v128.load32_splat(rayStack + z, 16);
  const shearX = div(v128.load32_splat(rayStack + x, 16), along);
  const shearY = div(v128.load32_splat(rayStack + y, 16), along);
  const az = relative(leaf, z);
  const bz = relative(leaf + 48, z);
  const cz = relative(leaf + 96, z);
  const ax = sub(relative(leaf, x), mul(shearX, az));
  const ay = sub(relative(leaf, y), mul(shearY, az));
  const bx = sub(relative(leaf + 48, x), mul(shearX, bz));
  const by = sub(relative(leaf + 48, y), mul(shearY, bz));
  const cx = sub(relative(leaf + 96, x), mul(shearX, cz));
  const cy = sub(relative(leaf + 96, y), mul(shearY, cz));
  const u = minor(cx, by, cy, bx);
  const v = minor(ax, cy, ay, cx);
  const w = minor(bx, ay, by, ax);
  const hasNegative = f32x4.lt(f32x4.pmin(f32x4.pmin(u, v), w), splat(0));
  const hasPositive = f32x4.gt(f32x4.pmax(f32x4.pmax(u, v), w), splat(0));
  for (let hits = i32x4.bitmask(v128.xor(hasNegative, hasPositive)); hits; hits &= hits - 1) {
    hitPlane(ray, load<i32>(leaf + (usize(ctz(hits)) << 2), 144));
  }
  for (let round = i32x4.bitmask(v128.load(leaf, 144)); round; round &= round - 1) {
    const sphere = spheres + usize(~load<i32>(leaf + (usize(ctz(round)) << 2), 144)) * SPHERE_BYTES;
    const distance = meetSphere(sphere, changetype<usize>(ray), ray.after + TIE);
    takeHit(ray, surfaceId(i32(load<f64>(sphere, 96)), distance < 0), abs(distance), sphere);
  }
}

/** One coordinate of a corner of four triangles, from the ray's origin. @inline */
function relative(corner: usize, axis: usize): v128 {
  return sub(v128.load(corner + (axis << 2)), v128.load32_splat(rayStack + axis));
}

/** The distance is found in double precision, so that a tie can be told from a near miss. */
function hitPlane(ray: Ray, triangle: i32): void {
  const row = slot(triangles, triangle);
  const a = pointAt(positions, load<i32>(row));
  const b = pointAt(positions, load<i32>(row, 4));
  const c = pointAt(positions, load<i32>(row, 8));
  const nx = (b.y - a.y) * (c.z - a.z) - (b.z - a.z) * (c.y - a.y);
  const ny = (b.z - a.z) * (c.x - a.x) - (b.x - a.x) * (c.z - a.z);
  const nz = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
  const facing = nx * ray.dx + ny * ray.dy + nz * ray.dz;
  const distance = (nx * (a.x - ray.x) + ny * (a.y - ray.y) + nz * (a.z - ray.z)) / facing;
  if (facing !== 0) takeHit(ray, surfaceId(triangle, facing > 0), distance, 0);
}

function takeHit(ray: Ray, id: i32, distance: f64, sphere: usize): void {
  if (
    !(distance > ray.after - (ray.afterId ? TIE : 0) && distance < ray.distance + TIE) ||
    (id & 1 ? ray.culled > 0 : ray.culled < 0)
  )
    return;
  if (ray.id && distance > ray.distance - TIE && !precedes(id, ray.id)) return;
  // In the plane that it has just passed through, only a later surface of another material is a new layer.
  if (
    ray.afterId &&
    distance < ray.after + TIE &&
    (!precedes(ray.afterId, id) || finishOf(id) === finishOf(ray.afterId))
  )
    return;
  ray.distance = distance;
  ray.id = id;
  ray.sphere = sphere;
}

/** Turned right by one bit, ids sort front faces first and then by triangle. @inline */
function precedes(a: i32, b: i32): bool {
  return rotr<u32>(a, 1) < rotr<u32>(b, 1);
}

/** Makes a ray hit the surface that another algorithm found for it. Snapping may have put it just outside. */
export function hitKnown(ray: Ray, id: i32): void {
  ray.culled = 0;
  hitPlane(ray, triangleOf(id));
  if (!ray.id) {
    const corner = pointAt(positions, load<i32>(slot(triangles, triangleOf(id))));
    ray.distance = (corner.x - ray.x) * ray.dx + (corner.y - ray.y) * ray.dy + (corner.z - ray.z) * ray.dz;
  }
  ray.id = id;
  ray.sphere = 0;
}

/** Finds the barycentric coordinates of a ray's hit. */
export function weighCorners(ray: Ray): void {
  const row = slot(triangles, triangleOf(ray.id));
  const a = pointAt(positions, load<i32>(row));
  const b = pointAt(positions, load<i32>(row, 4));
  const c = pointAt(positions, load<i32>(row, 8));
  const mx = (ray.y - a.y) * ray.dz - (ray.z - a.z) * ray.dy;
  const my = (ray.z - a.z) * ray.dx - (ray.x - a.x) * ray.dz;
  const mz = (ray.x - a.x) * ray.dy - (ray.y - a.y) * ray.dx;
  const volume =
    (b.x - a.x) * (ray.dy * (c.z - a.z) - ray.dz * (c.y - a.y)) +
    (b.y - a.y) * (ray.dz * (c.x - a.x) - ray.dx * (c.z - a.z)) +
    (b.z - a.z) * (ray.dx * (c.y - a.y) - ray.dy * (c.x - a.x));
  const w1 = f32(((c.x - a.x) * mx + (c.y - a.y) * my + (c.z - a.z) * mz) / volume);
  const w2 = f32(((a.x - b.x) * mx + (a.y - b.y) * my + (a.z - b.z) * mz) / volume);
  ray.w1 = w1 > 0 ? min<f32>(w1, 1) : 0;
  ray.w2 = w2 > 0 ? min<f32>(w2, 1 - ray.w1) : 0;
}
