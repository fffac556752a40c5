// Finds what the lights need to know about each point of a batch: position, normal, tint and material.

import { colors, facets, isDressed, normals, perspective, triangleNormals, triangles } from "./bound";
import { boundLanes } from "./camera";
import { MATERIAL_BITS } from "./geometry";
import { slot, vectorAt } from "./memory";
import { QUAD_BYTES, Quad, quadAt } from "./quad";
import {
  add,
  atLeast,
  atMost,
  div,
  dot,
  isUniform,
  lane0,
  lane1,
  lane2,
  mad,
  minor,
  mul,
  saturate,
  splat,
  storeTransposed,
  sub,
} from "./simd";
import { narrowPoint } from "./vertices";

/** The row of a per-triangle table for the surface in one lane of a quad. @inline */
function rowOf(table: usize, quad: usize, lane: usize): usize {
  return slot(table, (load<i32>(quad + (lane << 2)) >> 1) - 1);
}

/** Gathers one corner of four triangles, as xxxx, yyyy, zzzz. @inline */
function gatherCorner(to: usize, a: usize, b: usize, c: usize, d: usize, corner: usize): void {
  const pa = narrowPoint(load<i32>(a + (corner << 2)));
  const pb = narrowPoint(load<i32>(b + (corner << 2)));
  const pc = narrowPoint(load<i32>(c + (corner << 2)));
  storeTransposed(to, pa, pb, pc, narrowPoint(load<i32>(d + (corner << 2))));
}

/** The same where all four are one triangle, as they are inside any large one. @inline */
function spreadCorner(to: usize, point: v128): void {
  v128.store(to, lane0(point));
  v128.store(to, lane1(point), 16);
  v128.store(to, lane2(point), 32);
}

/** Puts each quad's first three lanes at the corners of its triangle. */
export function locateCorners(from: usize, to: usize): void {
  for (let at = from; at < to; at += QUAD_BYTES) {
    const row = rowOf(triangles, at, 0);
    const a = narrowPoint(load<i32>(row));
    storeTransposed(at + offsetof<Quad>("x"), a, narrowPoint(load<i32>(row, 4)), narrowPoint(load<i32>(row, 8)), a);
  }
}

/** Intersects each point's ray with its triangle, which gives perspective-correct barycentric coordinates. */
export function locatePoints(from: usize, to: usize): void {
  // The three corners wait in fields that later stages fill.
  for (let at = from; at < to; at += QUAD_BYTES) {
    const a = rowOf(triangles, at, 0);
    if (isUniform(quadAt(at).ids)) {
      spreadCorner(at + offsetof<Quad>("x"), narrowPoint(load<i32>(a)));
      spreadCorner(at + offsetof<Quad>("normalX"), narrowPoint(load<i32>(a, 4)));
      spreadCorner(at + offsetof<Quad>("r"), narrowPoint(load<i32>(a, 8)));
      continue;
    }
    const b = rowOf(triangles, at, 1);
    const c = rowOf(triangles, at, 2);
    const d = rowOf(triangles, at, 3);
    gatherCorner(at + offsetof<Quad>("x"), a, b, c, d, 0);
    gatherCorner(at + offsetof<Quad>("normalX"), a, b, c, d, 1);
    gatherCorner(at + offsetof<Quad>("r"), a, b, c, d, 2);
  }
  const view = boundLanes();
  for (let at = from; at < to; at += QUAD_BYTES) {
    const q = quadAt(at);
    const stepX = mad(q.screenX, view.rightX, mul(q.screenY, view.downX));
    const stepY = mad(q.screenX, view.rightY, mul(q.screenY, view.downY));
    const stepZ = mad(q.screenX, view.rightZ, mul(q.screenY, view.downZ));
    if (perspective)
      intersect(
        q,
        view.eyeX,
        view.eyeY,
        view.eyeZ,
        add(view.rayX, stepX),
        add(view.rayY, stepY),
        add(view.rayZ, stepZ),
      );
    else
      intersect(
        q,
        add(view.eyeX, stepX),
        add(view.eyeY, stepY),
        add(view.eyeZ, stepZ),
        view.rayX,
        view.rayY,
        view.rayZ,
      );
  }
}

/** Möller and Trumbore's solution, clamped because snapping can put a sample just outside its triangle. @inline */
function intersect(q: Quad, originX: v128, originY: v128, originZ: v128, dx: v128, dy: v128, dz: v128): void {
  const ux = sub(q.normalX, q.x);
  const uy = sub(q.normalY, q.y);
  const uz = sub(q.normalZ, q.z);
  const vx = sub(q.r, q.x);
  const vy = sub(q.g, q.y);
  const vz = sub(q.b, q.z);
  const sx = sub(originX, q.x);
  const sy = sub(originY, q.y);
  const sz = sub(originZ, q.z);
  const mx = minor(sy, dz, sz, dy);
  const my = minor(sz, dx, sx, dz);
  const mz = minor(sx, dy, sy, dx);
  const inverse = div(splat(1), dot(ux, uy, uz, minor(dy, vz, dz, vy), minor(dz, vx, dx, vz), minor(dx, vy, dy, vx)));
  const w1 = saturate(mul(dot(vx, vy, vz, mx, my, mz), inverse));
  const rest = sub(splat(1), w1);
  const w2 = atMost(atLeast(f32x4.neg(mul(dot(ux, uy, uz, mx, my, mz), inverse)), splat(0)), rest);
  q.w0 = sub(rest, w2);
  q.w1 = w1;
  q.w2 = w2;
  q.x = mad(w2, vx, mad(w1, ux, q.x));
  q.y = mad(w2, vy, mad(w1, uy, q.y));
  q.z = mad(w2, vz, mad(w1, uz, q.z));
}

/** Mixes three vectors by the barycentric coordinates in one lane of a quad. @inline */
export function mixLane(quad: usize, lane: usize, a: v128, b: v128, c: v128): v128 {
  const weights = quad + offsetof<Quad>("w0") + (lane << 2);
  const ab = mad(v128.load32_splat(weights, 16), b, mul(v128.load32_splat(weights), a));
  return mad(v128.load32_splat(weights, 32), c, ab);
}

/** @inline */
function indicesOf(table: usize, quad: usize, lane: usize): usize {
  const vertices = rowOf(triangles, quad, lane);
  // OWN_NORMALS is the sign bit.
  return vertices + ((table - triangles) & usize(load<i32>(vertices, 12) >> 31));
}

/** @inline */
function interpolateTogether(q: Quad, values: usize, row: usize, to: usize): void {
  const a = slot(values, load<i32>(row));
  const b = slot(values, load<i32>(row, 4));
  const c = slot(values, load<i32>(row, 8));
  v128.store(to, dot(q.w0, q.w1, q.w2, v128.load32_splat(a), v128.load32_splat(b), v128.load32_splat(c)));
  v128.store(to, dot(q.w0, q.w1, q.w2, v128.load32_splat(a, 4), v128.load32_splat(b, 4), v128.load32_splat(c, 4)), 16);
  v128.store(to, dot(q.w0, q.w1, q.w2, v128.load32_splat(a, 8), v128.load32_splat(b, 8), v128.load32_splat(c, 8)), 32);
}

/** @inline */
function interpolateLane(values: usize, table: usize, quad: usize, lane: usize): v128 {
  const row = indicesOf(table, quad, lane);
  const a = vectorAt(values, load<i32>(row));
  return mixLane(quad, lane, a, vectorAt(values, load<i32>(row, 4)), vectorAt(values, load<i32>(row, 8)));
}

/** Interpolates `values` into the three fields at offset `field`. `table` indexes them where OWN_NORMALS is set. */
function interpolate(from: usize, to: usize, values: usize, table: usize, field: usize): void {
  for (let at = from; at < to; at += QUAD_BYTES) {
    if (isUniform(quadAt(at).ids)) {
      interpolateTogether(quadAt(at), values, indicesOf(table, at, 0), at + field);
      continue;
    }
    const a = interpolateLane(values, table, at, 0);
    const b = interpolateLane(values, table, at, 1);
    const c = interpolateLane(values, table, at, 2);
    storeTransposed(at + field, a, b, c, interpolateLane(values, table, at, 3));
  }
}

export function interpolateNormals(from: usize, to: usize): void {
  interpolate(from, to, normals, triangleNormals, offsetof<Quad>("normalX"));
}

export function interpolateTints(from: usize, to: usize): void {
  if (colors) interpolate(from, to, colors, triangles, offsetof<Quad>("tintR"));
}

/** Gives each point its whole face's centre and normal, and its tint unless the point has its own. */
export function takeFacets(from: usize, to: usize): void {
  for (let at = from; at < to; at += QUAD_BYTES) {
    const a = facets + 3 * rowOf(0, at, 0);
    const b = facets + 3 * rowOf(0, at, 1);
    const c = facets + 3 * rowOf(0, at, 2);
    const d = facets + 3 * rowOf(0, at, 3);
    for (let k: usize = 0, end: usize = isDressed ? 32 : 48; k < end; k += 16) {
      const field = at + offsetof<Quad>("x") + 3 * k;
      storeTransposed(field, v128.load(a + k), v128.load(b + k), v128.load(c + k), v128.load(d + k));
    }
  }
}

/** The material index of each lane. @inline */
export function materialsOf(quad: usize): v128 {
  const a = load<i32>(rowOf(triangles, quad, 0), 12);
  if (isUniform(quadAt(quad).ids)) return i32x4.splat(a & MATERIAL_BITS);
  const b = load<i32>(rowOf(triangles, quad, 1), 12);
  const words = i32x4(a, b, load<i32>(rowOf(triangles, quad, 2), 12), load<i32>(rowOf(triangles, quad, 3), 12));
  return v128.and(words, i32x4.splat(MATERIAL_BITS));
}
