// Brings a batch's triangles from the stage's tables into lanes. Each loop does little else, so its trips to memory overlap.

import { Lanes3 } from "../core/lanes";
import { next, vectorAt } from "../core/memory";
import { div, dot, isUniform, mad, minor, mul, splat, sub, whole } from "../core/simd";
import { Geometry, MATERIAL_BITS, triangleOf } from "./geometry";
import { Batch, SurfaceInteraction, TriangleLanes } from "./interaction";

/** Gives each interaction its triangles, which are those of the one before if it has the same ids. */
export function groupTriangles(batch: Batch): void {
  let triangles = batch.firstTriangles;
  let previous = batch.first.ids;
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit)) {
    const ids = hit.ids;
    triangles = v128.any_true(v128.xor(ids, previous)) ? next<TriangleLanes>(triangles) : triangles;
    triangles.ids = ids;
    hit.triangles = triangles;
    previous = ids;
  }
  batch.endTriangles = next<TriangleLanes>(triangles);
}

export function gatherPositions(geometry: Geometry, batch: Batch): void {
  for (let lanes = batch.firstTriangles, end = batch.endTriangles; lanes !== end; lanes = next<TriangleLanes>(lanes)) {
    const p = rowOf(geometry, lanes, 0);
    if (isUniform(lanes.ids)) {
      lanes.a.spread(geometry.narrowCorner(p, 0));
      lanes.b.spread(geometry.narrowCorner(p, 1));
      lanes.c.spread(geometry.narrowCorner(p, 2));
      continue;
    }
    const q = rowOf(geometry, lanes, 1);
    const r = rowOf(geometry, lanes, 2);
    const s = rowOf(geometry, lanes, 3);
    gatherCorner(lanes.a, geometry, p, q, r, s, 0);
    gatherCorner(lanes.b, geometry, p, q, r, s, 1);
    gatherCorner(lanes.c, geometry, p, q, r, s, 2);
  }
}

export function gatherNormals(geometry: Geometry, batch: Batch): void {
  const normals = geometry.normals;
  for (let lanes = batch.firstTriangles, end = batch.endTriangles; lanes !== end; lanes = next<TriangleLanes>(lanes)) {
    const p = geometry.normalRow(rowOf(geometry, lanes, 0));
    const q = geometry.normalRow(rowOf(geometry, lanes, 1));
    const r = geometry.normalRow(rowOf(geometry, lanes, 2));
    const s = geometry.normalRow(rowOf(geometry, lanes, 3));
    gatherVectors(lanes.normalA, normals, p, q, r, s, 0);
    gatherVectors(lanes.normalB, normals, p, q, r, s, 4);
    gatherVectors(lanes.normalC, normals, p, q, r, s, 8);
  }
}

export function gatherColors(geometry: Geometry, batch: Batch): void {
  for (let lanes = batch.firstTriangles, end = batch.endTriangles; lanes !== end; lanes = next<TriangleLanes>(lanes)) {
    const p = rowOf(geometry, lanes, 0);
    const q = rowOf(geometry, lanes, 1);
    const r = rowOf(geometry, lanes, 2);
    const s = rowOf(geometry, lanes, 3);
    gatherVectors(lanes.colorA, geometry.colors, p, q, r, s, 0);
    gatherVectors(lanes.colorB, geometry.colors, p, q, r, s, 4);
    gatherVectors(lanes.colorC, geometry.colors, p, q, r, s, 8);
  }
}

export function gatherMaterials(geometry: Geometry, batch: Batch): void {
  for (let lanes = batch.firstTriangles, end = batch.endTriangles; lanes !== end; lanes = next<TriangleLanes>(lanes)) {
    const words = gatherWords(
      rowOf(geometry, lanes, 0),
      rowOf(geometry, lanes, 1),
      rowOf(geometry, lanes, 2),
      rowOf(geometry, lanes, 3),
      12,
    );
    lanes.materials = v128.and(words, whole(MATERIAL_BITS));
  }
}

/** The positions have been gathered. */
export function findFaceNormals(batch: Batch): void {
  for (let lanes = batch.firstTriangles, end = batch.endTriangles; lanes !== end; lanes = next<TriangleLanes>(lanes)) {
    const ux = sub(lanes.b.x, lanes.a.x);
    const uy = sub(lanes.b.y, lanes.a.y);
    const uz = sub(lanes.b.z, lanes.a.z);
    const vx = sub(lanes.c.x, lanes.a.x);
    const vy = sub(lanes.c.y, lanes.a.y);
    const vz = sub(lanes.c.z, lanes.a.z);
    const signs = i32x4.shl(lanes.ids, 31);
    const x = v128.xor(minor(uy, vz, uz, vy), signs);
    lanes.faceNormal.setUnit(x, v128.xor(minor(uz, vx, ux, vz), signs), v128.xor(minor(ux, vy, uy, vx), signs));
  }
}

/** The face normals have been found. */
export function gatherUvs(geometry: Geometry, batch: Batch): void {
  for (let lanes = batch.firstTriangles, end = batch.endTriangles; lanes !== end; lanes = next<TriangleLanes>(lanes))
    takeUvs(geometry, lanes, 0);
  for (let lanes = batch.firstTriangles, end = batch.endTriangles; lanes !== end; lanes = next<TriangleLanes>(lanes))
    findGradients(lanes);
}

/** Replaces four triangles' texture coordinates by those of another set. */
export function gatherUvSet(geometry: Geometry, lanes: TriangleLanes, set: i32): void {
  takeUvs(geometry, lanes, set);
  findGradients(lanes);
}

/** @inline */
function takeUvs(geometry: Geometry, lanes: TriangleLanes, set: i32): void {
  const p = geometry.uvsOf(idOf(lanes, 0), set);
  const q = geometry.uvsOf(idOf(lanes, 1), set);
  const r = geometry.uvsOf(idOf(lanes, 2), set);
  const s = geometry.uvsOf(idOf(lanes, 3), set);
  const u = gatherWords(p, q, r, s, 0);
  const v = gatherWords(p, q, r, s, 4);
  lanes.u.set(u, sub(gatherWords(p, q, r, s, 8), u), sub(gatherWords(p, q, r, s, 16), u));
  lanes.v.set(v, sub(gatherWords(p, q, r, s, 12), v), sub(gatherWords(p, q, r, s, 20), v));
}

/** @inline */
function findGradients(lanes: TriangleLanes): void {
  const face = lanes.faceNormal;
  const ux = sub(lanes.b.x, lanes.a.x);
  const uy = sub(lanes.b.y, lanes.a.y);
  const uz = sub(lanes.b.z, lanes.a.z);
  const vx = sub(lanes.c.x, lanes.a.x);
  const vy = sub(lanes.c.y, lanes.a.y);
  const vz = sub(lanes.c.z, lanes.a.z);
  const perArea = div(
    splat(1),
    dot(face.x, face.y, face.z, minor(uy, vz, uz, vy), minor(uz, vx, ux, vz), minor(ux, vy, uy, vx)),
  );
  // These are the gradients of the second and the third barycentric coordinate.
  const secondX = mul(minor(vy, face.z, vz, face.y), perArea);
  const secondY = mul(minor(vz, face.x, vx, face.z), perArea);
  const secondZ = mul(minor(vx, face.y, vy, face.x), perArea);
  const thirdX = mul(minor(face.y, uz, face.z, uy), perArea);
  const thirdY = mul(minor(face.z, ux, face.x, uz), perArea);
  const thirdZ = mul(minor(face.x, uy, face.y, ux), perArea);
  const u = lanes.u;
  const v = lanes.v;
  lanes.gradientU.set(
    mad(thirdX, u.z, mul(secondX, u.y)),
    mad(thirdY, u.z, mul(secondY, u.y)),
    mad(thirdZ, u.z, mul(secondZ, u.y)),
  );
  lanes.gradientV.set(
    mad(thirdX, v.z, mul(secondX, v.y)),
    mad(thirdY, v.z, mul(secondY, v.y)),
    mad(thirdZ, v.z, mul(secondZ, v.y)),
  );
}

/** @inline */
function idOf(lanes: TriangleLanes, lane: usize): i32 {
  return load<i32>(changetype<usize>(lanes) + (lane << 2), offsetof<TriangleLanes>("ids"));
}

/** @inline */
function rowOf(geometry: Geometry, lanes: TriangleLanes, lane: usize): usize {
  return geometry.row(triangleOf(idOf(lanes, lane)));
}

/** @inline */
function gatherCorner(to: Lanes3, geometry: Geometry, p: usize, q: usize, r: usize, s: usize, k: usize): void {
  to.setLanes(
    geometry.narrowCorner(p, k),
    geometry.narrowCorner(q, k),
    geometry.narrowCorner(r, k),
    geometry.narrowCorner(s, k),
  );
}

/** @inline */
function gatherVectors(to: Lanes3, values: usize, p: usize, q: usize, r: usize, s: usize, offset: usize): void {
  const first = vectorAt(values, load<i32>(p + offset));
  const second = vectorAt(values, load<i32>(q + offset));
  to.setLanes(first, second, vectorAt(values, load<i32>(r + offset)), vectorAt(values, load<i32>(s + offset)));
}

/** @inline */
export function gatherWords(p: usize, q: usize, r: usize, s: usize, offset: usize): v128 {
  const low = v128.load32_lane(q + offset, v128.load32_zero(p + offset), 1);
  return v128.load32_lane(s + offset, v128.load32_lane(r + offset, low, 2), 3);
}
