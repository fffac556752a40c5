// Brings a batch's triangles from the stage's tables into lanes. Each loop does little else, so its trips to memory overlap.

import { Geometry, MATERIAL_BITS, triangleOf } from "../geometry/geometry.kernel";
import { Lanes3, Lanes4 } from "../kernel/lanes/lanes.kernel";
import { pairOf } from "../kernel/lanes/pairs.kernel";
import { div, dot, mad, minor, mul, splat, sub, whole } from "../kernel/lanes/simd.kernel";
import { gatherWords, next, Point } from "../kernel/memory.kernel";
import { Batch, SurfaceInteraction, TriangleLanes } from "./interaction.kernel";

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

/** Finds where each lane's corners have their positions and their vertices' normals. */
export function findCorners(geometry: Geometry, batch: Batch): void {
  const rows = geometry.row(triangleOf(0));
  const points = whole(i32(geometry.positions));
  const normals = whole(i32(geometry.normals));
  for (let lanes = batch.firstTriangles, end = batch.endTriangles; lanes !== end; lanes = next<TriangleLanes>(lanes)) {
    const p = v128.load(rowFrom(rows, lanes, 0));
    const q = v128.load(rowFrom(rows, lanes, 1));
    const r = v128.load(rowFrom(rows, lanes, 2));
    const s = v128.load(rowFrom(rows, lanes, 3));
    setAddresses(lanes.pointAddresses, points, 24, p, q, r, s);
    setAddresses(lanes.vectorAddresses, normals, 16, p, q, r, s);
  }
}

/** The corners have been found. */
export function gatherPositions(batch: Batch): void {
  for (let lanes = batch.firstTriangles, end = batch.endTriangles; lanes !== end; lanes = next<TriangleLanes>(lanes)) {
    const corners = changetype<usize>(lanes.pointAddresses);
    gatherPoints(lanes.a, corners);
    gatherPoints(lanes.b, corners + 4);
    gatherPoints(lanes.c, corners + 8);
  }
}

/** The corners have been found, and no colours gathered since. */
export function gatherNormals(geometry: Geometry, batch: Batch): void {
  if (geometry.triangleNormals) findVectors(geometry, batch, geometry.normals, geometry.triangleNormals);
  for (let lanes = batch.firstTriangles, end = batch.endTriangles; lanes !== end; lanes = next<TriangleLanes>(lanes)) {
    const corners = changetype<usize>(lanes.vectorAddresses);
    gatherVectors(lanes.normalA, corners);
    gatherVectors(lanes.normalB, corners + 4);
    gatherVectors(lanes.normalC, corners + 8);
  }
}

export function gatherColors(geometry: Geometry, batch: Batch): void {
  findVectors(geometry, batch, geometry.colors, geometry.triangles);
  for (let lanes = batch.firstTriangles, end = batch.endTriangles; lanes !== end; lanes = next<TriangleLanes>(lanes)) {
    const corners = changetype<usize>(lanes.vectorAddresses);
    gatherVectors(lanes.colorA, corners);
    gatherVectors(lanes.colorB, corners + 4);
    gatherVectors(lanes.colorC, corners + 8);
  }
}

/** Finds where in a table each lane's corners are. A triangle with OWN_NORMALS has its row in `ownRows`. */
function findVectors(geometry: Geometry, batch: Batch, table: usize, ownRows: usize): void {
  const rows = geometry.row(triangleOf(0));
  const toOwn = ownRows - geometry.triangles;
  const first = whole(i32(table));
  for (let lanes = batch.firstTriangles, end = batch.endTriangles; lanes !== end; lanes = next<TriangleLanes>(lanes)) {
    const p = ownRow(rowFrom(rows, lanes, 0), toOwn);
    const q = ownRow(rowFrom(rows, lanes, 1), toOwn);
    const r = ownRow(rowFrom(rows, lanes, 2), toOwn);
    setAddresses(lanes.vectorAddresses, first, 16, p, q, r, ownRow(rowFrom(rows, lanes, 3), toOwn));
  }
}

/** `rows` is where surface 0 would have its row. @inline */
function rowFrom(rows: usize, lanes: TriangleLanes, lane: usize): usize {
  return rows + (usize(idOf(lanes, lane) & -2) << 3);
}

/** OWN_NORMALS is the sign bit. @inline */
function ownRow(row: usize, toOwn: usize): v128 {
  return v128.load(row + (toOwn & usize(load<i32>(row, 12) >> 31)));
}

/** @inline */
function setAddresses(to: Lanes4, table: v128, elementBytes: i32, p: v128, q: v128, r: v128, s: v128): void {
  const stride = whole(elementBytes);
  to.x = i32x4.add(table, i32x4.mul(p, stride));
  to.y = i32x4.add(table, i32x4.mul(q, stride));
  to.z = i32x4.add(table, i32x4.mul(r, stride));
  to.w = i32x4.add(table, i32x4.mul(s, stride));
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

/** Narrows four points, whose addresses are 16 bytes apart. @inline */
function gatherPoints(to: Lanes3, addresses: usize): void {
  const p = load<usize>(addresses);
  const q = load<usize>(addresses, 16);
  const r = load<usize>(addresses, 32);
  const s = load<usize>(addresses, 48);
  const first = v128.shuffle<f32>(narrowed(v128.load(p)), narrowed(v128.load(q)), 0, 4, 1, 5);
  const last = v128.shuffle<f32>(narrowed(v128.load(r)), narrowed(v128.load(s)), 0, 4, 1, 5);
  const firstZ = narrowed(pairOf(changetype<Point>(p), changetype<Point>(q), 2));
  const lastZ = narrowed(pairOf(changetype<Point>(r), changetype<Point>(s), 2));
  to.set(
    v128.shuffle<f64>(first, last, 0, 2),
    v128.shuffle<f64>(first, last, 1, 3),
    v128.shuffle<f64>(firstZ, lastZ, 0, 2),
  );
}

/** @inline */
function narrowed(pair: v128): v128 {
  return f32x4.demote_f64x2_zero(pair);
}

/** @inline */
function gatherVectors(to: Lanes3, addresses: usize): void {
  const first = v128.load(load<usize>(addresses));
  const second = v128.load(load<usize>(addresses, 16));
  to.setLanes(first, second, v128.load(load<usize>(addresses, 32)), v128.load(load<usize>(addresses, 48)));
}
