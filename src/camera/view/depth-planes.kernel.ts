// The depth planes that every algorithm agrees on. They come from each triangle's plane in double precision, not from
// its snapped screen vertices, so coplanar triangles round to the same three floats and tie exactly.

import { Geometry, triangleOf } from "../../geometry/geometry.kernel";
import { Lanes4 } from "../../kernel/lanes/lanes.kernel";
import { both, dotPair, lowPair, minus, pairOf, plus, times, twice } from "../../kernel/lanes/pairs.kernel";
import { lane3, mad, mul, splat, sub } from "../../kernel/lanes/simd.kernel";
import { next, recordAt } from "../../kernel/memory.kernel";
import { gatherQuads, ScreenQuad, TriangleBatch } from "./batch.kernel";
import { Camera } from "./camera.kernel";

/** 2^−21: four units in the last place of a float. */
const ROUNDING: f64 = 1 / 2097152.0;

/** Fills the batch's quads. */
export function setUpBatch(batch: TriangleBatch): void {
  gatherQuads(batch);
  findNormals(batch);
  if (batch.screen.view.geometry.planeOf) takeSharedPlanes(batch);
  findPlanes(batch);
}

/**
 * More than a depth plane gives for any triangle in a box, at any sample that it covers. By the test in `findPair`,
 * snapping adds less than the triangle's range of nearness, and rounding in the largest picture less than twice that. @inline
 */
export function nearnessBound(low: v128, high: v128): v128 {
  // The other lanes hold integers, which as floats are denormal and slow to multiply.
  const nearest = lane3(high);
  return mad(sub(nearest, lane3(low)), splat(3), mul(nearest, splat(1.00001)));
}

function findNormals(batch: TriangleBatch): void {
  const view = batch.screen.view;
  const geometry = view.geometry;
  const camera = view.camera;
  for (let quad = batch.quads, end = batch.endQuad; quad !== end; quad = next<ScreenQuad>(quad)) {
    const ids = changetype<usize>(quad) + offsetof<ScreenQuad>("ids");
    crossEdges(geometry, camera, load<i32>(ids), load<i32>(ids, 4), quad.firstNormals);
    crossEdges(geometry, camera, load<i32>(ids, 8), load<i32>(ids, 12), quad.lastNormals);
  }
}

/** @inline */
function crossEdges(geometry: Geometry, camera: Camera, firstId: i32, secondId: i32, to: Lanes4): void {
  const first = geometry.row(triangleOf(firstId));
  const second = geometry.row(triangleOf(secondId));
  const p0 = geometry.corner(first, 0);
  const p1 = geometry.corner(first, 1);
  const p2 = geometry.corner(first, 2);
  const q0 = geometry.corner(second, 0);
  const q1 = geometry.corner(second, 1);
  const q2 = geometry.corner(second, 2);
  const x = pairOf(p0, q0, 0);
  const y = pairOf(p0, q0, 1);
  const z = pairOf(p0, q0, 2);
  const ux = minus(pairOf(p1, q1, 0), x);
  const uy = minus(pairOf(p1, q1, 1), y);
  const uz = minus(pairOf(p1, q1, 2), z);
  const vx = minus(pairOf(p2, q2, 0), x);
  const vy = minus(pairOf(p2, q2, 1), y);
  const vz = minus(pairOf(p2, q2, 2), z);
  const nx = minus(times(uy, vz), times(uz, vy));
  const ny = minus(times(uz, vx), times(ux, vz));
  const nz = minus(times(ux, vy), times(uy, vx));
  const across = plus(times(nx, minus(x, twice(camera.eye, 0))), times(ny, minus(y, twice(camera.eye, 1))));
  to.w = plus(across, times(nz, minus(z, twice(camera.eye, 2))));
  to.set(nx, ny, nz);
}

function takeSharedPlanes(batch: TriangleBatch): void {
  const view = batch.screen.view;
  for (let k = 0; k < batch.count; k++) {
    const shared = view.geometry.sharedPlane(triangleOf(batch.id(k)));
    if (!changetype<usize>(shared)) continue;
    const quad = recordAt<ScreenQuad>(batch.quads, k >> 2);
    const at = changetype<usize>(k & 2 ? quad.lastNormals : quad.firstNormals) + 8 * (k & 1);
    store<f64>(at, shared.x);
    store<f64>(at, shared.y, 16);
    store<f64>(at, shared.z, 32);
    store<f64>(at, shared.offset - view.camera.eye.dot(shared.x, shared.y, shared.z), 48);
  }
}

function findPlanes(batch: TriangleBatch): void {
  const view = batch.screen.view;
  const camera = view.camera;
  const width = both(f64(view.width));
  const height = both(f64(view.height));
  for (let quad = batch.quads, end = batch.endQuad; quad !== end; quad = next<ScreenQuad>(quad)) {
    findPair(camera, width, height, quad.firstNormals, quad, 0);
    findPair(camera, width, height, quad.lastNormals, quad, 8);
  }
}

/** For the two lanes that begin `shift` bytes into each field. @inline */
function findPair(camera: Camera, width: v128, height: v128, normal: Lanes4, quad: ScreenQuad, shift: usize): void {
  const lanes = changetype<usize>(quad) + shift;
  const along = dotPair(camera.ray, normal.x, normal.y, normal.z);
  const scale = f64x2.div(both(1), camera.isPerspective ? normal.w : along);
  let a = times(dotPair(camera.rightStep, normal.x, normal.y, normal.z), scale);
  let b = times(dotPair(camera.downStep, normal.x, normal.y, normal.z), scale);
  let c = camera.isPerspective ? times(along, scale) : minus(both(camera.nearnessBase), times(normal.w, scale));

  // Snapping lets a triangle cover samples a little outside itself. If it is so nearly edge-on that its plane
  // changes more over that distance than across the whole triangle, its mean depth is the safer answer.
  const nearest = f64x2.promote_low_f32x4(v128.load64_zero(lanes, offsetof<ScreenQuad>("nearest")));
  const farthest = f64x2.promote_low_f32x4(v128.load64_zero(lanes, offsetof<ScreenQuad>("farthest")));
  const change = times(plus(f64x2.abs(a), f64x2.abs(b)), both(1 / 256.0));
  const isSafe = f64x2.le(change, plus(minus(nearest, farthest), times(f64x2.abs(nearest), both(ROUNDING))));
  if (i64x2.bitmask(isSafe) !== 3) {
    a = v128.and(a, isSafe);
    b = v128.and(b, isSafe);
    c = v128.bitselect(c, times(plus(nearest, farthest), both(0.5)), isSafe);
  }

  // A back face is pushed away by more than evaluating the plane can round, so it loses a tie with a front face.
  const size = plus(times(plus(times(f64x2.abs(a), width), times(f64x2.abs(b), height)), both(0.5)), f64x2.abs(c));
  const isBack = lowPair(v128.and(v128.load64_zero(lanes, offsetof<ScreenQuad>("ids")), i32x4.splat(1)));
  c = minus(c, times(times(size, both(ROUNDING)), isBack));
  const plane = changetype<usize>(quad.plane) + shift;
  v128.store64_lane(plane, f32x4.demote_f64x2_zero(a), 0);
  v128.store64_lane(plane, f32x4.demote_f64x2_zero(b), 0, 16);
  v128.store64_lane(plane, f32x4.demote_f64x2_zero(c), 0, 32);
}
