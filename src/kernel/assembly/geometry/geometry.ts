// The stage's triangles, and the surface ids that name their sides.

import { intAt, Point, pointAt, slot } from "../core/memory";
import { Doubles, Floats, Ints, Vector } from "../core/types";

// A triangle's fourth number is its material and these flags.
export const MATERIAL_BITS = 0xffffff;
/** It is of the same face as the triangle before it. */
export const CONTINUES_FACE = 1 << 30;
/** Its row of `triangleNormals` applies. Without this, each corner has its vertex's normal. */
export const OWN_NORMALS = 1 << 31;

/** The points whose dot product with this is the offset. */
@unmanaged
export class Plane extends Point {
  offset: f64;
}

@unmanaged
export class Geometry {
  vertexCount: i32;
  triangleCount: i32;
  /** x, y, z of each vertex in stage space. */
  positions: Doubles;
  /** This and the next have four floats to an element. */
  normals: Floats;
  /** A tint for each vertex, if any mesh has colours. */
  colors: Floats;
  /** Three vertices, and a material with flags, for each triangle. */
  triangles: Ints;
  /** Three normals and a spare number, for the triangles that are flagged as having them. */
  triangleNormals: Ints;
  /** Centre, normal and tint of each triangle's face, once flat shading has asked for them. */
  facets: Floats;
  /** u and v of each triangle's three corners, once a texture has asked for them. */
  uvs: Floats;
  /** These three are as geometry/shared-planes.ts has them, or 0 if no faces share a plane. */
  planeOf: Ints;
  planes: Doubles;
  thickness: f32;

  /** The plane that a triangle's depths come from, if that is not its own. */
  @inline sharedPlane(triangle: i32): Plane {
    const at = this.planeOf ? intAt(this.planeOf, triangle) : 0;
    return changetype<Plane>(at ? this.planes + (usize(at) << 3) : 0);
  }

  /** The address of a triangle's four numbers. */
  @inline row(triangle: i32): usize {
    return slot(this.triangles, triangle);
  }

  @inline corner(row: usize, k: usize): Point {
    return pointAt(this.positions, load<i32>(row + (k << 2)));
  }

  @inline narrowCorner(row: usize, k: usize): Vector {
    return this.corner(row, k).narrow();
  }

  /** The address of the three indices into `normals`. OWN_NORMALS is the sign bit. */
  @inline normalRow(row: usize): usize {
    return row + ((this.triangleNormals - this.triangles) & usize(load<i32>(row, 12) >> 31));
  }

  @inline materialOf(id: i32): i32 {
    return load<i32>(this.row(triangleOf(id)), 12) & MATERIAL_BITS;
  }

  @inline uvsOf(id: i32): usize {
    return this.uvs + usize(triangleOf(id)) * 24;
  }
}

/** What a visibility buffer holds: 0 for nothing, else the triangle and the side of it that shows. @inline */
export function surfaceId(triangle: i32, isBack: bool): i32 {
  return ((triangle + 1) << 1) | i32(isBack);
}

/** @inline */
export function triangleOf(id: i32): i32 {
  return (id >> 1) - 1;
}

/** The largest dot product of a direction with any vertex. */
export function support(geometry: Geometry, x: f64, y: f64, z: f64): f64 {
  let farthest = -Infinity;
  for (let v = 0, positions = geometry.positions, count = geometry.vertexCount; v < count; v++) {
    const p = pointAt(positions, v);
    const distance = p.x * x + p.y * y + p.z * z;
    if (distance > farthest) farthest = distance;
  }
  return farthest;
}
