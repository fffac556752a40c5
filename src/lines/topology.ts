// Which triangles meet at each edge of the stage, once each object's coincident vertices are welded.

import { oncePerStage, type Stage } from "../geometry/stage.js";
import { WELD, weld } from "../geometry/weld.js";
import { withScratch } from "../kernel/arena.js";
import { CONTINUES_FACE } from "../kernel/records.js";
import { PairIndex } from "../math/pairs.js";
import { vertexCount } from "../scene/mesh.js";
import { doubles, ints } from "../util/arrays.js";

export interface Topology {
  readonly edgeCount: number;
  /** Two welded vertices for each edge. */
  readonly ends: Int32Array;
  /** Its first two triangles, each doubled, plus 1 if it runs along the edge backwards. */
  readonly sides: Int32Array;
  /** How many triangles have it. */
  readonly uses: Int32Array;
  /** The stage, with its triangles on the welded vertices. */
  readonly welded: Stage;
  /** For each triangle: its face's first triangle, and a unit normal. */
  readonly faces: Int32Array;
  readonly normals: Float64Array;
}

export const topologyOf = oncePerStage((stage): Topology => {
  const { kernel, triangleCount } = stage;
  const triangles = ints(4 * triangleCount);
  withScratch(kernel, (scratch) => {
    const firsts = scratch.allocate(Int32Array, stage.vertexCount);
    for (const { mesh, firstVertex } of stage.objects)
      weld(kernel, { points: stage.positions, firsts }, firstVertex, firstVertex + vertexCount(mesh), WELD.rounded);
    for (let at = 0; at < triangles.length; at++)
      triangles[at] = (at & 3) === 3 ? stage.triangles[at] : firsts[stage.triangles[at]];
  });
  const welded = { ...stage, triangles };

  const index = new PairIndex(3 * triangleCount);
  const sides = ints(6 * triangleCount);
  const uses = ints(3 * triangleCount);
  const faces = ints(triangleCount);
  for (let triangle = 0, row = 0; triangle < triangleCount; triangle++, row += 4) {
    faces[triangle] = triangles[row + 3] & CONTINUES_FACE ? faces[triangle - 1] : triangle;
    const c = triangles[row + 2];
    if (triangles[row] === triangles[row + 1] || triangles[row] === c || triangles[row + 1] === c) continue;
    for (let k = 0, from = c; k < 3; k++) {
      const to = triangles[row + k];
      const edge = index.indexOf(Math.min(from, to), Math.max(from, to));
      if (uses[edge] < 2) sides[2 * edge + uses[edge]] = 2 * triangle + (from > to ? 1 : 0);
      uses[edge]++;
      from = to;
    }
  }

  // A triangle with no area, such as exporters use to close a T-junction, takes a neighbour's normal.
  const normals = unitNormals(welded);
  const isZero = (at: number): boolean => normals[at] === 0 && normals[at + 1] === 0 && normals[at + 2] === 0;
  for (let side = 0; side < 2 * index.count; side++) {
    const own = 3 * (sides[side] >> 1);
    if (uses[side >> 1] > 1 && isZero(own))
      normals.copyWithin(own, 3 * (sides[side ^ 1] >> 1), 3 * (sides[side ^ 1] >> 1) + 3);
  }
  return { edgeCount: index.count, ends: index.pairs.items, sides, uses, welded, faces, normals };
});

function unitNormals({ positions, triangles, triangleCount }: Stage): Float64Array {
  const normals = doubles(3 * triangleCount);
  for (let triangle = 0; triangle < triangleCount; triangle++) {
    const a = 3 * triangles[4 * triangle];
    const b = 3 * triangles[4 * triangle + 1];
    const c = 3 * triangles[4 * triangle + 2];
    let squared = 0;
    let sides = 0;
    for (let k = 0; k < 3; k++) {
      const i = (k + 1) % 3;
      const j = (k + 2) % 3;
      const ui = positions[b + i] - positions[a + i];
      const vi = positions[c + i] - positions[a + i];
      const component = ui * (positions[c + j] - positions[a + j]) - (positions[b + j] - positions[a + j]) * vi;
      normals[3 * triangle + k] = component;
      squared += component * component;
      sides += ui * ui + vi * vi;
    }
    const scale = squared > 1e-20 * sides * sides ? 1 / Math.sqrt(squared) : 0;
    for (let k = 0; k < 3; k++) normals[3 * triangle + k] *= scale;
  }
  return normals;
}
