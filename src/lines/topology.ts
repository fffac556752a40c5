// Which triangles meet at each edge of the stage, once each object's coincident vertices are welded.

import { inRanges } from "../geometry/face-runs.js";
import { oncePerStage, type Stage } from "../geometry/stage.js";
import { WELD, weld } from "../geometry/weld.js";
import { withScratch } from "../kernel/arena.js";
import { Adjacency } from "../kernel/records.js";
import type { Struct } from "../kernel/struct.js";
import { vertexCount } from "../scene/mesh.js";

export interface Topology {
  /**
   * Besides what is below, it has each edge's first two triangles, each doubled, plus 1 if it runs along the edge
   * backwards; and for each triangle, its face's first triangle and a unit normal.
   */
  readonly mesh: Struct<Adjacency>;
  readonly edgeCount: number;
  /** Two welded vertices for each edge. */
  readonly ends: Int32Array;
  readonly sides: Int32Array;
  /** How many triangles have it. */
  readonly uses: Int32Array;
  /** The stage, with its triangles on the welded vertices. */
  readonly welded: Stage;
}

export const topologyOf = oncePerStage((stage): Topology => {
  const { kernel, arena, positions, triangleCount } = stage;
  const triangles = arena.allocate(Int32Array, 4 * triangleCount);
  const faces = arena.allocate(Int32Array, triangleCount);
  const normals = arena.allocate(Float64Array, 3 * triangleCount);
  const mesh = arena.record(Adjacency, { positions, triangles, faces, normals });
  withScratch(kernel, (scratch) => {
    const firsts = scratch.allocate(Int32Array, stage.vertexCount);
    for (const { mesh: own, firstVertex } of stage.objects)
      weld(kernel, { points: positions, firsts }, firstVertex, firstVertex + vertexCount(own), WELD.rounded);
    inRanges(0, triangleCount, (from, to) => kernel.call("weldTriangles", mesh, stage.triangles, firsts, from, to));
  });

  const [ends, sides, uses] = [6, 6, 3].map((each) => arena.allocate(Int32Array, each * triangleCount));
  mesh.set({ ends, sides, uses });
  withScratch(kernel, (scratch) => {
    const bits = 32 - Math.clz32(3.25 * triangleCount + 2);
    const table = scratch.zeros(Int32Array, 1 << bits);
    inRanges(0, triangleCount, (from, to) => kernel.call("numberEdges", mesh, table, bits, from, to));
  });
  const edgeCount = mesh.get("edgeCount");
  for (const pairs of [ends, sides]) arena.shrink(pairs, 8 * edgeCount);
  arena.shrink(uses, 4 * edgeCount);
  inRanges(0, edgeCount, (from, to) => kernel.call("lendNormals", mesh, from, to));
  return { mesh, edgeCount, ends, sides, uses, welded: { ...stage, triangles } };
});
