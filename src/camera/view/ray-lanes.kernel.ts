// Four rays in double precision, worked on two at a time.

import { FAR, Ray, TIE } from "../../geometry/bvh/ray.kernel";
import { Geometry, triangleOf } from "../../geometry/geometry.kernel";
import { Lanes3 } from "../../kernel/lanes/lanes.kernel";
import { both, minus, pairOf, plus, times, twice } from "../../kernel/lanes/pairs.kernel";
import { atMost, isPositive, splat, sub } from "../../kernel/lanes/simd.kernel";
import { Lanes, Mask } from "../../kernel/types.kernel";
import { Camera } from "./camera.kernel";
import { View } from "./view.kernel";

/** Each field is followed by its other two lanes, so `half(1)` has those under the same names. */
@unmanaged
export class RayLanes {
  x: v128;
  private xHigh: v128;
  y: v128;
  private yHigh: v128;
  z: v128;
  private zHigh: v128;
  dx: v128;
  private dxHigh: v128;
  dy: v128;
  private dyHigh: v128;
  dz: v128;
  private dzHigh: v128;
  distance: v128;
  private distanceHigh: v128;

  @inline half(index: i32): RayLanes {
    return changetype<RayLanes>(changetype<usize>(this) + (usize(index) << 4));
  }

  @inline narrowOrigin(to: Lanes3): void {
    to.set(narrow(this.x, this.xHigh), narrow(this.y, this.yHigh), narrow(this.z, this.zHigh));
  }

  @inline narrowDirection(to: Lanes3): void {
    to.set(narrow(this.dx, this.dxHigh), narrow(this.dy, this.dyHigh), narrow(this.dz, this.dzHigh));
  }

  @inline narrowDistance(): Lanes {
    return narrow(this.distance, this.distanceHigh);
  }

  @inline setDistance(distance: Lanes): void {
    this.distance = widened(distance, 0);
    this.distanceHigh = widened(distance, 1);
  }

  /** Where the rays are at their distance. */
  @inline narrowEnd(to: Lanes3): void {
    to.x = narrow(plus(this.x, times(this.distance, this.dx)), plus(this.xHigh, times(this.distanceHigh, this.dxHigh)));
    to.y = narrow(plus(this.y, times(this.distance, this.dy)), plus(this.yHigh, times(this.distanceHigh, this.dyHigh)));
    to.z = narrow(plus(this.z, times(this.distance, this.dz)), plus(this.zHigh, times(this.distanceHigh, this.dzHigh)));
  }

  /** Both keep origin, direction and distance in that order. */
  @inline setLane(lane: i32, ray: Ray): void {
    const to = changetype<usize>(this) + (usize(lane) << 3);
    for (let k: usize = 0; k < 7; k++) store<f64>(to + 32 * k, load<f64>(changetype<usize>(ray) + 8 * k));
  }

  @inline copyLaneTo(lane: i32, ray: Ray): void {
    const from = changetype<usize>(this) + (usize(lane) << 3);
    ray.origin.x = load<f64>(from);
    ray.origin.y = load<f64>(from, 32);
    ray.origin.z = load<f64>(from, 64);
    ray.direction.x = load<f64>(from, 96);
    ray.direction.y = load<f64>(from, 128);
    ray.direction.z = load<f64>(from, 160);
    ray.distance = load<f64>(from, 192);
  }

  fill(ray: Ray): void {
    for (let lane = 0; lane < 4; lane++) this.setLane(lane, ray);
  }
}

/**
 * Sets up the rays through four points of the picture, with directions of unit length. Each starts where it enters the
 * stage's sphere, so that single precision serves however far away the eye is. Returns the lanes that do enter it.
 */
export function generateRays(
  view: View,
  rays: RayLanes,
  columns: Lanes,
  row: i32,
  offsetX: Lanes,
  offsetY: Lanes,
): Mask {
  aimRays(view, rays, columns, row, offsetX, offsetY);
  const low = meetsSphere(view.camera, rays.half(0));
  const entering = v128.shuffle<i32>(low, meetsSphere(view.camera, rays.half(1)), 0, 2, 4, 6);
  advanceRays(view.camera, rays);
  return entering;
}

/** The first half of that. It leaves the rays at the eye, with the length of their direction before as their distance. */
export function aimRays(view: View, rays: RayLanes, columns: Lanes, row: i32, offsetX: Lanes, offsetY: Lanes): void {
  const halfWidth = both(f64(view.width) * 0.5);
  const halfHeight = both(f64(view.height) * 0.5);
  const lowX = minus(plus(widened(columns, 0), widened(offsetX, 0)), halfWidth);
  const highX = minus(plus(widened(columns, 1), widened(offsetX, 1)), halfWidth);
  const lowY = minus(plus(both(row), widened(offsetY, 0)), halfHeight);
  const highY = minus(plus(both(row), widened(offsetY, 1)), halfHeight);
  const camera = view.camera;
  if (camera.isPerspective) {
    aimPair(camera, rays.half(0), lowX, lowY, true);
    aimPair(camera, rays.half(1), highX, highY, true);
  } else {
    aimPair(camera, rays.half(0), lowX, lowY, false);
    aimPair(camera, rays.half(1), highX, highY, false);
  }
}

/** The second half. */
export function advanceRays(camera: Camera, rays: RayLanes): void {
  advancePair(camera, rays.half(0));
  advancePair(camera, rays.half(1));
}

/** @inline */
function aimPair(camera: Camera, rays: RayLanes, screenX: v128, screenY: v128, isPerspective: bool): void {
  const stepX = plus(times(screenX, twice(camera.rightStep, 0)), times(screenY, twice(camera.downStep, 0)));
  const stepY = plus(times(screenX, twice(camera.rightStep, 1)), times(screenY, twice(camera.downStep, 1)));
  const stepZ = plus(times(screenX, twice(camera.rightStep, 2)), times(screenY, twice(camera.downStep, 2)));
  const none = both(0);
  const dx = plus(twice(camera.ray, 0), isPerspective ? stepX : none);
  const dy = plus(twice(camera.ray, 1), isPerspective ? stepY : none);
  const dz = plus(twice(camera.ray, 2), isPerspective ? stepZ : none);
  rays.x = plus(twice(camera.eye, 0), isPerspective ? none : stepX);
  rays.y = plus(twice(camera.eye, 1), isPerspective ? none : stepY);
  rays.z = plus(twice(camera.eye, 2), isPerspective ? none : stepZ);
  const length = f64x2.sqrt(dot(dx, dy, dz, dx, dy, dz));
  const inverse = f64x2.div(both(1), length);
  rays.dx = times(dx, inverse);
  rays.dy = times(dy, inverse);
  rays.dz = times(dz, inverse);
  rays.distance = length;
}

/** How far along each ray it is nearest to the stage's centre. @inline */
function closestOf(camera: Camera, rays: RayLanes): v128 {
  const x = minus(twice(camera.centre, 0), rays.x);
  const y = minus(twice(camera.centre, 1), rays.y);
  return dot(x, y, minus(twice(camera.centre, 2), rays.z), rays.dx, rays.dy, rays.dz);
}

/** @inline */
function advancePair(camera: Camera, rays: RayLanes): void {
  const start = f64x2.pmax(
    times(both(camera.near), rays.distance),
    minus(closestOf(camera, rays), both(camera.radius)),
  );
  const x = plus(rays.x, times(start, rays.dx));
  const y = plus(rays.y, times(start, rays.dy));
  rays.z = plus(rays.z, times(start, rays.dz));
  rays.x = x;
  rays.y = y;
}

/** @inline */
function meetsSphere(camera: Camera, rays: RayLanes): v128 {
  const closest = closestOf(camera, rays);
  const missX = minus(plus(rays.x, times(closest, rays.dx)), twice(camera.centre, 0));
  const missY = minus(plus(rays.y, times(closest, rays.dy)), twice(camera.centre, 1));
  const missZ = minus(plus(rays.z, times(closest, rays.dz)), twice(camera.centre, 2));
  return f64x2.lt(dot(missX, missY, missZ, missX, missY, missZ), both(camera.radius * camera.radius));
}

/**
 * Finds the barycentric coordinates at which rays meet the triangles of four surface ids, none of them 0. With
 * `findsDistance` it also sets their distance, for surfaces that another algorithm found.
 */
export function meetTriangles(
  geometry: Geometry,
  rays: RayLanes,
  ids: v128,
  findsDistance: bool,
  barycentric: Lanes3,
): void {
  const low = meetPair(geometry, rays.half(0), i32x4.extract_lane(ids, 0), i32x4.extract_lane(ids, 1), findsDistance);
  const high = meetPair(geometry, rays.half(1), i32x4.extract_lane(ids, 2), i32x4.extract_lane(ids, 3), findsDistance);
  const second = v128.shuffle<f64>(low, high, 0, 2);
  const third = v128.shuffle<f64>(low, high, 1, 3);
  // Snapping may have put a sample just outside its triangle.
  const w1 = v128.and(atMost(second, splat(1)), isPositive(second));
  const rest = sub(splat(1), w1);
  const w2 = v128.and(atMost(third, rest), isPositive(third));
  barycentric.set(sub(rest, w2), w1, w2);
}

/** Returns both rays' second coordinate and then both rays' third, as floats. @inline */
function meetPair(geometry: Geometry, rays: RayLanes, id: i32, otherId: i32, findsDistance: bool): v128 {
  const row = geometry.row(triangleOf(id));
  const other = geometry.row(triangleOf(otherId));
  const a = geometry.corner(row, 0);
  const otherA = geometry.corner(other, 0);
  const ax = pairOf(a, otherA, 0);
  const ay = pairOf(a, otherA, 1);
  const az = pairOf(a, otherA, 2);
  const b = geometry.corner(row, 1);
  const otherB = geometry.corner(other, 1);
  const ux = minus(pairOf(b, otherB, 0), ax);
  const uy = minus(pairOf(b, otherB, 1), ay);
  const uz = minus(pairOf(b, otherB, 2), az);
  const c = geometry.corner(row, 2);
  const otherC = geometry.corner(other, 2);
  const vx = minus(pairOf(c, otherC, 0), ax);
  const vy = minus(pairOf(c, otherC, 1), ay);
  const vz = minus(pairOf(c, otherC, 2), az);
  const sx = minus(ax, rays.x);
  const sy = minus(ay, rays.y);
  const sz = minus(az, rays.z);
  if (findsDistance) {
    const nx = minor(uy, vz, uz, vy);
    const ny = minor(uz, vx, ux, vz);
    const nz = minor(ux, vy, uy, vx);
    const distance = f64x2.div(dot(nx, ny, nz, sx, sy, sz), dot(nx, ny, nz, rays.dx, rays.dy, rays.dz));
    const isAhead = v128.and(f64x2.gt(distance, both(0)), f64x2.lt(distance, both(FAR + TIE)));
    rays.distance = distance;
    // A triangle that is edge-on has no one distance, so that of its first corner stands in.
    if (i64x2.bitmask(isAhead) !== 3)
      rays.distance = v128.bitselect(distance, dot(sx, sy, sz, rays.dx, rays.dy, rays.dz), isAhead);
  }
  const mx = minor(sz, rays.dy, sy, rays.dz);
  const my = minor(sx, rays.dz, sz, rays.dx);
  const mz = minor(sy, rays.dx, sx, rays.dy);
  const volume = dot(
    ux,
    uy,
    uz,
    minor(rays.dy, vz, rays.dz, vy),
    minor(rays.dz, vx, rays.dx, vz),
    minor(rays.dx, vy, rays.dy, vx),
  );
  return narrow(
    f64x2.div(dot(vx, vy, vz, mx, my, mz), volume),
    f64x2.div(f64x2.neg(dot(ux, uy, uz, mx, my, mz)), volume),
  );
}

/** @inline */
function narrow(low: v128, high: v128): Lanes {
  return v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
}

/** @inline */
function widened(lanes: Lanes, half: i32): v128 {
  return f64x2.promote_low_f32x4(half ? v128.shuffle<f64>(lanes, lanes, 1, 1) : lanes);
}

/** @inline */
function minor(a: v128, b: v128, c: v128, d: v128): v128 {
  return minus(times(a, b), times(c, d));
}

/** @inline */
function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return plus(plus(times(ax, bx), times(ay, by)), times(az, bz));
}
