// The rays through a tile of the picture, which go through the hierarchy together (Wald and others 2001).
// They are held in quads of four neighbours, one in each lane. Each ray's own tests give the bits that traverse.ts does.

import { RayLanes } from "../../camera/view/ray-lanes.kernel";
import { Leaf, Node } from "../../geometry/bvh/bvh.kernel";
import { Ray } from "../../geometry/bvh/ray.kernel";
import { hitPlane, searchedPast } from "../../geometry/bvh/traverse.kernel";
import { Geometry } from "../../geometry/geometry.kernel";
import { Lanes3 } from "../../kernel/lanes/lanes.kernel";
import { div, minor, mul, splat, sub, where, whole } from "../../kernel/lanes/simd.kernel";
import { recordAt } from "../../kernel/memory.kernel";
import { Lanes, Mask } from "../../kernel/types.kernel";

/** A ray with this limit meets no box. */
const FINISHED: f32 = -1;

/** Four rays that run most nearly along the same axis. */
@unmanaged
export class RayQuad {
  origin: Lanes3;
  direction: Lanes3;
  inverse: Lanes3;
  shearX: Lanes;
  shearY: Lanes;
  /** How far each is still searched. */
  limit: Lanes;
  /** The offsets, in a Lanes3, of the sheared space's axes. */
  x: usize;
  y: usize;
  z: usize;
  rays: Ray;

  @inline ray(lane: i32): Ray {
    return recordAt<Ray>(this.rays, lane);
  }
}

/** Takes rays whose own records are ready. Returns false, and searches for none, if they differ in their main axis. */
export function startQuad(quad: RayQuad, rays: RayLanes, live: Mask, limit: f32): bool {
  const origin = quad.origin;
  const direction = quad.direction;
  rays.narrowOrigin(origin);
  rays.narrowDirection(direction);
  quad.inverse.set(inverseOf(direction.x), inverseOf(direction.y), inverseOf(direction.z));

  const sizeX = f32x4.abs(direction.x);
  const sizeY = f32x4.abs(direction.y);
  const alongZ = f32x4.gt(f32x4.abs(direction.z), f32x4.pmax(sizeX, sizeY));
  const main = where(alongZ, whole(32), v128.and(f32x4.gt(sizeY, sizeX), whole(16)));
  quad.z = i32x4.extract_lane(main, 0);
  quad.x = quad.z === 32 ? 0 : quad.z + 16;
  quad.y = 48 - quad.x - quad.z;
  quad.shearX = div(partOf(direction, quad.x), partOf(direction, quad.z));
  quad.shearY = div(partOf(direction, quad.y), partOf(direction, quad.z));
  const agree = i32x4.all_true(i32x4.eq(main, whole(i32(quad.z))));
  quad.limit = where(live, splat(agree ? limit : FINISHED), splat(FINISHED));
  return agree;
}

/** It stays finite for 0. @inline */
export function inverseOf(part: Lanes): Lanes {
  return div(splat(1), v128.bitselect(part, f32x4.pmax(f32x4.abs(part), splat(1e-18)), whole(i32.MIN_VALUE)));
}

/** @inline */
function partOf(vectors: Lanes3, offset: usize): Lanes {
  return v128.load(changetype<usize>(vectors) + offset);
}

/** One bit for each quad that has a ray through a node's child, whose lanes go to `masks`. Without those, the first only. */
export function quadsEntering(quads: RayQuad, count: i32, node: Node, child: i32, masks: usize): i32 {
  const box = changetype<usize>(node) + (usize(child) << 2);
  const lowX = v128.load32_splat(box);
  const lowY = v128.load32_splat(box, 16);
  const lowZ = v128.load32_splat(box, 32);
  const highX = v128.load32_splat(box, 48);
  const highY = v128.load32_splat(box, 64);
  const highZ = v128.load32_splat(box, 80);
  let entering = 0;
  for (let index = 0; index < count; index++) {
    const quad = recordAt<RayQuad>(quads, index);
    const ax = mul(sub(lowX, quad.origin.x), quad.inverse.x);
    const ay = mul(sub(lowY, quad.origin.y), quad.inverse.y);
    const az = mul(sub(lowZ, quad.origin.z), quad.inverse.z);
    const bx = mul(sub(highX, quad.origin.x), quad.inverse.x);
    const by = mul(sub(highY, quad.origin.y), quad.inverse.y);
    const bz = mul(sub(highZ, quad.origin.z), quad.inverse.z);
    const enter = f32x4.pmax(
      f32x4.pmax(f32x4.pmin(ax, bx), f32x4.pmin(ay, by)),
      f32x4.pmax(f32x4.pmin(az, bz), splat(0)),
    );
    const leave = f32x4.pmin(
      f32x4.pmin(f32x4.pmax(ax, bx), f32x4.pmax(ay, by)),
      f32x4.pmin(f32x4.pmax(az, bz), quad.limit),
    );
    const lanes = i32x4.bitmask(f32x4.le(enter, mul(leave, splat(1.000001))));
    if (masks) store<u8>(masks + index, lanes);
    else if (lanes) return 1 << index;
    entering |= i32(lanes !== 0) << index;
  }
  return entering;
}

/** Tests some lanes of a quad against a leaf's triangles. */
export function meetLeaf(geometry: Geometry, quad: RayQuad, lanes: i32, leaf: Leaf): void {
  const hits = lanesThrough(quad, leaf) & (lanes * 0x1111);
  if (!hits) return;
  const members = changetype<usize>(leaf) + offsetof<Leaf>("members");
  let previous = -1;
  for (let rest = hits; rest; ) {
    const shift = ctz(rest) & 12;
    const triangle = load<i32>(members + shift);
    // A short leaf repeats its last triangle.
    if (triangle !== previous) hitPlane(geometry, quad.rays, (rest >> shift) & 15, triangle);
    previous = triangle;
    rest &= ~(15 << shift);
  }
  const distances = f32x4(
    f32(quad.ray(0).distance),
    f32(quad.ray(1).distance),
    f32(quad.ray(2).distance),
    f32(quad.ray(3).distance),
  );
  quad.limit = f32x4.pmin(quad.limit, searchedPast(geometry, distances));
}

/** The watertight test of traverse.ts. Each of the leaf's triangles gets four bits, one for each ray. @inline */
function lanesThrough(quad: RayQuad, leaf: Leaf): i32 {
  const originX = partOf(quad.origin, quad.x);
  const originY = partOf(quad.origin, quad.y);
  const originZ = partOf(quad.origin, quad.z);
  const shearX = quad.shearX;
  const shearY = quad.shearY;
  let xs = changetype<usize>(leaf) + quad.x;
  let ys = changetype<usize>(leaf) + quad.y;
  let zs = changetype<usize>(leaf) + quad.z;
  let hits = 0;
  for (let shift = 0; shift < 16; shift += 4, xs += 4, ys += 4, zs += 4) {
    const az = sub(v128.load32_splat(zs), originZ);
    const bz = sub(v128.load32_splat(zs, 48), originZ);
    const cz = sub(v128.load32_splat(zs, 96), originZ);
    const ax = sub(sub(v128.load32_splat(xs), originX), mul(shearX, az));
    const ay = sub(sub(v128.load32_splat(ys), originY), mul(shearY, az));
    const bx = sub(sub(v128.load32_splat(xs, 48), originX), mul(shearX, bz));
    const by = sub(sub(v128.load32_splat(ys, 48), originY), mul(shearY, bz));
    const cx = sub(sub(v128.load32_splat(xs, 96), originX), mul(shearX, cz));
    const cy = sub(sub(v128.load32_splat(ys, 96), originY), mul(shearY, cz));
    const u = minor(cx, by, cy, bx);
    const v = minor(ax, cy, ay, cx);
    const w = minor(bx, ay, by, ax);
    const hasNegative = f32x4.lt(f32x4.pmin(f32x4.pmin(u, v), w), splat(0));
    const hasPositive = f32x4.gt(f32x4.pmax(f32x4.pmax(u, v), w), splat(0));
    hits |= i32x4.bitmask(v128.xor(hasNegative, hasPositive)) << shift;
  }
  return hits;
}
