// Builds the stage's triangle tables from a mesh's polygons.

import { colors, facets, points, positions, triangleNormals, triangles, vertexCount } from "./bound";
import { intAt, pointAt, setVector, vectorAt } from "./memory";
import { faceNormal } from "./normals";
import { add, mul, splat } from "./simd";

/**
 * Writes a mesh's triangles from index `first`. `triangulation` lists three corners for each;
 * it is 0 when every face is a triangle already. A mirrored mesh has its winding put back.
 */
export function addTriangles(
  first: i32,
  firstVertex: i32,
  firstFace: i32,
  corners: usize,
  cornerNormals: usize,
  faceStarts: usize,
  faceMaterials: usize,
  faceCount: i32,
  triangulation: usize,
  mirrored: bool,
): void {
  const offset = i32x4(firstVertex, firstVertex, firstVertex, 0);
  for (let f = 0, t = 0; f < faceCount; f++) {
    // A face of n corners has n − 2 triangles.
    for (const end = intAt(faceStarts, f + 1) - 2 * (f + 1); t < end; t++) {
      let a = 3 * t;
      let b = a + (mirrored ? 2 : 1);
      let c = a + (mirrored ? 1 : 2);
      if (triangulation) {
        a = intAt(triangulation, a);
        b = intAt(triangulation, b);
        c = intAt(triangulation, c);
      }
      const vertices = i32x4(intAt(corners, a), intAt(corners, b), intAt(corners, c), intAt(faceMaterials, f));
      setVector(triangles, first + t, i32x4.add(vertices, offset));
      const normalA = intAt(cornerNormals, a);
      setVector(
        triangleNormals,
        first + t,
        i32x4(normalA, intAt(cornerNormals, b), intAt(cornerNormals, c), firstFace + f),
      );
    }
  }
}

/** Writes each face's centre, normal and mean vertex colour, which is all that flat shading needs. */
export function addFacets(
  firstFace: i32,
  firstVertex: i32,
  corners: usize,
  faceStarts: usize,
  faceCount: i32,
  side: f64,
): void {
  const vertices = changetype<usize>(pointAt(positions, firstVertex));
  for (let f = 0; f < faceCount; f++) {
    const from = intAt(faceStarts, f);
    const to = intAt(faceStarts, f + 1);
    let centre = splat(0);
    let color = splat(0);
    for (let c = from; c < to; c++) {
      const v = firstVertex + intAt(corners, c);
      centre = add(centre, vectorAt(points, v));
      if (colors) color = add(color, vectorAt(colors, v));
    }
    const share = splat(1 / f32(to - from));
    const at = 3 * (firstFace + f);
    setVector(facets, at, mul(centre, share));
    setVector(facets, at + 1, faceNormal(vertices, corners, from, to, side));
    setVector(facets, at + 2, mul(color, share));
  }
}

/** How far the geometry reaches along a direction: the largest dot product with any vertex. */
export function support(x: f64, y: f64, z: f64): f64 {
  let farthest = -Infinity;
  for (let v = 0; v < vertexCount; v++) {
    const p = pointAt(positions, v);
    const reach = p.x * x + p.y * y + p.z * z;
    if (reach > farthest) farthest = reach;
  }
  return farthest;
}
