// Finds what materials and lights need to know about each point of a batch, from its triangles.

import { Camera } from "../camera/view/camera.kernel";
import { fromSphere, onSphere, Sphere } from "../geometry/bvh/sphere.kernel";
import { Geometry, triangleOf } from "../geometry/geometry.kernel";
import { Lanes3 } from "../kernel/lanes/lanes.kernel";
import {
  add,
  atLeast,
  atMost,
  div,
  dot,
  inverseLength,
  mad,
  minor,
  mul,
  saturate,
  splat,
  sub,
  whole,
} from "../kernel/lanes/simd.kernel";
import { scaled, unit3 } from "../kernel/lanes/vec3.kernel";
import { intLane, next, slot } from "../kernel/memory.kernel";
import { Lanes } from "../kernel/types.kernel";
import { Batch, SurfaceInteraction } from "./interaction.kernel";

/** Intersects the ray through each screen position with its triangle, which gives perspective-correct coordinates. */
export function locatePoints(camera: Camera, batch: Batch): void {
  if (camera.isPerspective) locateFrom(camera, batch, true);
  else locateFrom(camera, batch, false);
}

/** @inline */
function locateFrom(camera: Camera, batch: Batch, isPerspective: bool): void {
  const eye = camera.eyeLanes;
  const ray = camera.rayLanes;
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit)) {
    const stepX = mad(hit.screenX, camera.rightLanes.x, mul(hit.screenY, camera.downLanes.x));
    const stepY = mad(hit.screenX, camera.rightLanes.y, mul(hit.screenY, camera.downLanes.y));
    const stepZ = mad(hit.screenX, camera.rightLanes.z, mul(hit.screenY, camera.downLanes.z));
    if (isPerspective) intersect(hit, eye.x, eye.y, eye.z, add(ray.x, stepX), add(ray.y, stepY), add(ray.z, stepZ));
    else intersect(hit, add(eye.x, stepX), add(eye.y, stepY), add(eye.z, stepZ), ray.x, ray.y, ray.z);
  }
}

/** Möller and Trumbore's solution, clamped because snapping can put a sample just outside its triangle. @inline */
function intersect(hit: SurfaceInteraction, x: Lanes, y: Lanes, z: Lanes, dx: Lanes, dy: Lanes, dz: Lanes): void {
  const triangles = hit.triangles;
  const a = triangles.a;
  const ux = sub(triangles.b.x, a.x);
  const uy = sub(triangles.b.y, a.y);
  const uz = sub(triangles.b.z, a.z);
  const vx = sub(triangles.c.x, a.x);
  const vy = sub(triangles.c.y, a.y);
  const vz = sub(triangles.c.z, a.z);
  const sx = sub(x, a.x);
  const sy = sub(y, a.y);
  const sz = sub(z, a.z);
  const mx = minor(sy, dz, sz, dy);
  const my = minor(sz, dx, sx, dz);
  const mz = minor(sx, dy, sy, dx);
  const inverse = div(splat(1), dot(ux, uy, uz, minor(dy, vz, dz, vy), minor(dz, vx, dx, vz), minor(dx, vy, dy, vx)));
  const w1 = saturate(mul(dot(vx, vy, vz, mx, my, mz), inverse));
  const rest = sub(splat(1), w1);
  const w2 = atMost(atLeast(f32x4.neg(mul(dot(ux, uy, uz, mx, my, mz), inverse)), splat(0)), rest);
  hit.position.set(mad(w2, vx, mad(w1, ux, a.x)), mad(w2, vy, mad(w1, uy, a.y)), mad(w2, vz, mad(w1, uz, a.z)));
  hit.barycentric.set(sub(rest, w2), w1, w2);
}

/** Finds each point's unit vector to the eye. */
export function faceEye(camera: Camera, batch: Batch): void {
  if (!camera.isPerspective) {
    faceAlong(camera.rayLanes, batch);
    return;
  }
  const eyeX = camera.eyeLanes.x;
  const eyeY = camera.eyeLanes.y;
  const eyeZ = camera.eyeLanes.z;
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit)) {
    const point = hit.position;
    setDirection(hit.outgoing, sub(eyeX, point.x), sub(eyeY, point.y), sub(eyeZ, point.z), splat(0));
  }
}

function faceAlong(ray: Lanes3, batch: Batch): void {
  const first = batch.first;
  setDirection(first.outgoing, ray.x, ray.y, ray.z, whole(i32.MIN_VALUE));
  for (let hit = first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit))
    hit.outgoing.copy(first.outgoing);
}

/** A vector at unit length, reversed in the lanes where `signs` has its top bit. @inline */
function setDirection(to: Lanes3, x: Lanes, y: Lanes, z: Lanes, signs: v128): void {
  const scale = v128.xor(inverseLength(x, y, z), signs);
  to.set(mul(x, scale), mul(y, scale), mul(z, scale));
}

/** @inline */
export function interpolate(to: Lanes3, weights: Lanes3, a: Lanes3, b: Lanes3, c: Lanes3): void {
  to.set(weights.dotWith(a.x, b.x, c.x), weights.dotWith(a.y, b.y, c.y), weights.dotWith(a.z, b.z, c.z));
}

/** Textures and rays need the front's, of unit length. */
export function interpolateNormals(batch: Batch): void {
  blendNormals(batch, false);
}

/** For points that only need to be lit. */
export function interpolateTurnedNormals(batch: Batch): void {
  blendNormals(batch, true);
}

/** @inline */
function blendNormals(batch: Batch, isTurned: bool): void {
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit)) {
    const weights = hit.barycentric;
    const a = hit.triangles.normalA;
    const b = hit.triangles.normalB;
    const c = hit.triangles.normalC;
    const x = weights.dotWith(a.x, b.x, c.x);
    const y = weights.dotWith(a.y, b.y, c.y);
    const z = weights.dotWith(a.z, b.z, c.z);
    if (isTurned) setDirection(hit.normal, x, y, z, hit.backSigns);
    else hit.normal.setUnit(x, y, z);
  }
}

export function turnNormalsToViewer(batch: Batch): void {
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit))
    setDirection(hit.normal, hit.normal.x, hit.normal.y, hit.normal.z, hit.backSigns);
}

export function interpolateColors(batch: Batch): void {
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit))
    interpolate(hit.tint, hit.barycentric, hit.triangles.colorA, hit.triangles.colorB, hit.triangles.colorC);
}

export function takeFaceNormals(batch: Batch): void {
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit))
    hit.faceNormal.copy(hit.triangles.faceNormal);
}

export function takePointNormals(batch: Batch): void {
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit))
    hit.pointNormal.setFlipped(hit.normal, hit.backSigns);
}

/** Raises each point onto the curve that its normals imply, so that a smooth mesh's facets cast no shadows (Hanika 2021). */
export function liftPoints(batch: Batch): void {
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit)) {
    const triangles = hit.triangles;
    const a = triangles.normalA;
    const b = triangles.normalB;
    const c = triangles.normalC;
    const alongA = liftAlong(hit, triangles.a, a, hit.barycentric.x);
    const alongB = liftAlong(hit, triangles.b, b, hit.barycentric.y);
    const alongC = liftAlong(hit, triangles.c, c, hit.barycentric.z);
    hit.lifted.set(
      mad(c.x, alongC, mad(b.x, alongB, mad(a.x, alongA, hit.position.x))),
      mad(c.y, alongC, mad(b.y, alongB, mad(a.y, alongA, hit.position.y))),
      mad(c.z, alongC, mad(b.z, alongB, mad(a.z, alongA, hit.position.z))),
    );
  }
}

/** How far to move along one corner's normal, which is the front's. @inline */
function liftAlong(hit: SurfaceInteraction, corner: Lanes3, normal: Lanes3, weight: Lanes): Lanes {
  const point = hit.position;
  const below = normal.dotWith(sub(corner.x, point.x), sub(corner.y, point.y), sub(corner.z, point.z));
  return v128.xor(mul(atLeast(v128.xor(below, hit.backSigns), splat(0)), weight), hit.backSigns);
}

/** Replaces what the stand-in triangle gave, in the lanes that are on a true sphere. */
export function roundSpheres(batch: Batch): void {
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit)) {
    for (let lane = 0; lane < 4 && v128.any_true(hit.spheres); lane++) {
      const sphere = changetype<Sphere>(intLane(hit.spheres, lane));
      if (!changetype<usize>(sphere)) continue;
      const point = hit.position.lane(lane);
      const normal = unit3(fromSphere(sphere, onSphere(sphere, point)));
      hit.normal.setLane(lane, normal);
      hit.faceNormal.setLane(lane, scaled(normal, intLane(hit.ids, lane) & 1 ? -1 : 1));
      hit.lifted.setLane(lane, point);
    }
  }
}

/** Gives each point its whole face's centre and normal, and perhaps its mean colour. */
export function takeFacets(geometry: Geometry, batch: Batch, takesColor: bool): void {
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit)) {
    const a = slot(geometry.facets, 3 * triangleOf(i32x4.extract_lane(hit.ids, 0)));
    const b = slot(geometry.facets, 3 * triangleOf(i32x4.extract_lane(hit.ids, 1)));
    const c = slot(geometry.facets, 3 * triangleOf(i32x4.extract_lane(hit.ids, 2)));
    const d = slot(geometry.facets, 3 * triangleOf(i32x4.extract_lane(hit.ids, 3)));
    hit.position.setLanes(v128.load(a), v128.load(b), v128.load(c), v128.load(d));
    hit.normal.setLanes(v128.load(a, 16), v128.load(b, 16), v128.load(c, 16), v128.load(d, 16));
    if (takesColor) hit.tint.setLanes(v128.load(a, 32), v128.load(b, 32), v128.load(c, 32), v128.load(d, 32));
  }
}
