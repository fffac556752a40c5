// Builds the stage's triangle tables from a mesh's polygons.

import { add, mul, splat } from "../kernel/lanes/simd.kernel";
import { setVector, vectorAt } from "../kernel/memory.kernel";
import { Bytes, Ints } from "../kernel/types.kernel";
import { faceNormal, Run } from "./faces.kernel";
import { CONTINUES_FACE } from "./geometry.kernel";

/** `triangulation` lists three corners for each triangle; it is 0 when every face is a triangle already. */
export function addTriangles(run: Run, triangulation: Ints, material: i32, usedVertices: Bytes): void {
  const triangles = run.geometry.triangles;
  if (!triangulation && !run.starts && run.side > 0) {
    addPlainTriangles(run, material, usedVertices);
    return;
  }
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

function addPlainTriangles(run: Run, material: i32, usedVertices: Bytes): void {
  const firstVertex = i32x4.splat(run.firstVertex);
  const used = usedVertices + usize(run.firstVertex);
  let row = run.geometry.row(run.firstTriangle);
  for (let at = run.corners, end = at + 12 * usize(run.faceCount); at < end; at += 12, row += 16) {
    v128.store(row, i32x4.replace_lane(i32x4.add(v128.load(at), firstVertex), 3, material));
    store<u8>(used + load<usize>(at), 1);
    store<u8>(used + load<usize>(at, 4), 1);
    store<u8>(used + load<usize>(at, 8), 1);
  }
}

/** Gives each triangle its face's centre, normal and mean vertex colour, which is all that flat shading needs. */
export function addFacets(run: Run): void {
  const colors = run.geometry.colors;
  const facets = run.geometry.facets;
  for (let f = 0, t = 0; f < run.faceCount; f++) {
    const from = run.start(f);
    const to = run.start(f + 1);
    let centre = splat(0);
    let color = splat(0);
    for (let c = from; c < to; c++) {
      centre = add(centre, run.point(c).narrow());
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
