// Builds the stage's triangle tables from a mesh's polygons.

import { colors, facets, triangles, usedVertices } from "./bound";
import { faceNormal, Run } from "./faces";
import { setVector, vectorAt } from "./memory";
import { add, mul, splat } from "./simd";
import { narrowPoint } from "./vertices";

// A triangle's fourth number is its material and these flags. kernel/layout.ts repeats them.
export const MATERIAL_BITS = 0xffffff;
/** It is of the same face as the triangle before it. */
export const CONTINUES_FACE = 1 << 30;
/** Its row of `triangleNormals` applies. Without this, each corner has its vertex's normal. */
export const OWN_NORMALS = 1 << 31;

/** `triangulation` lists three corners for each triangle; it is 0 when every face is a triangle already. */
export function addTriangles(run: Run, triangulation: usize, material: i32): void {
  for (let f = 0, t = 0; f < run.faceCount; f++) {
    for (let end = run.trianglesBefore(f + 1), flags = 0; t < end; t++, flags = CONTINUES_FACE) {
      const a = run.vertex(run.cornerOf(triangulation, t, 0));
      const b = run.vertex(run.cornerOf(triangulation, t, 1));
      const c = run.vertex(run.cornerOf(triangulation, t, 2));
      setVector(triangles, run.firstTriangle + t, i32x4(a, b, c, material | flags));
    }
  }
  for (let c = run.firstCorner, end = run.start(run.faceCount); c < end; c++)
    store<u8>(usedVertices + run.vertex(c), 1);
}

/** Gives each triangle its face's centre, normal and mean vertex colour, which is all that flat shading needs. */
export function addFacets(run: Run): void {
  for (let f = 0, t = 0; f < run.faceCount; f++) {
    const from = run.start(f);
    const to = run.start(f + 1);
    let centre = splat(0);
    let color = splat(0);
    for (let c = from; c < to; c++) {
      centre = add(centre, narrowPoint(run.vertex(c)));
      if (colors) color = add(color, vectorAt(colors, run.vertex(c)));
    }
    const share = splat(1 / f32(to - from));
    const normal = faceNormal(run, from, to);
    for (const end = run.trianglesBefore(f + 1); t < end; t++) {
      const at = 3 * (run.firstTriangle + t);
      setVector(facets, at, mul(centre, share));
      setVector(facets, at + 1, normal);
      setVector(facets, at + 2, mul(color, share));
    }
  }
}
