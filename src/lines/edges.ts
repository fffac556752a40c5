// Chooses the edges that a drawing shows.

import type { View } from "../camera/view.js";
import { MATERIAL_BITS } from "../kernel/records.js";
import type { EdgeKind } from "../options/values.js";
import { creasesOf, windingAt } from "./creases.js";
import { KIND } from "./segments.js";
import type { Topology } from "./topology.js";

/** A face this nearly edge-on counts as a back face, so that rounding does not scatter silhouettes over it. */
const EDGE_ON = 1e-6;

/** The sine of the angle at which the eye sees each triangle: positive for a front face. */
export function facings({ stage, projection }: View, { normals }: Topology): Float32Array {
  const { perspective, eye, ray } = projection;
  const sines = new Float32Array(stage.triangleCount);
  for (let triangle = 0; triangle < sines.length; triangle++) {
    const corner = 3 * stage.triangles[4 * triangle];
    let along = 0;
    let squared = 0;
    for (let k = 0; k < 3; k++) {
      const toEye = perspective ? eye[k] - stage.positions[corner + k] : -ray[k];
      along += normals[3 * triangle + k] * toEye;
      squared += toEye * toEye;
    }
    sines[triangle] = along / Math.sqrt(squared);
  }
  return sines;
}

/** Calls back with each chosen edge's two vertices, and the first of the chosen kinds that it is. */
export function chooseEdges(
  { stage, culled }: View,
  { edgeCount, ends, sides, uses, faces }: Topology,
  sines: Float32Array,
  kinds: readonly EdgeKind[],
  visit: (from: number, to: number, kind: number) => void,
): void {
  const wants = (kind: EdgeKind): boolean => kinds.includes(kind) || kinds.includes("all");
  const [silhouette, boundary, crease, material, mesh] = (
    ["silhouette", "boundary", "crease", "material", "mesh"] as const
  ).map(wants);
  const isCrease = crease ? creasesOf(stage) : undefined;
  const isKept = (triangle: number): boolean => (sines[triangle] > EDGE_ON ? culled >= 0 : culled <= 0);
  const materialOf = (triangle: number): number => stage.triangles[4 * triangle + 3] & MATERIAL_BITS;

  for (let edge = 0; edge < edgeCount; edge++) {
    const left = sides[2 * edge] >> 1;
    const right = sides[2 * edge + (uses[edge] > 1 ? 1 : 0)] >> 1;
    if (!isKept(left) && !isKept(right)) continue;
    let kind = -1;
    if (uses[edge] === 1) kind = boundary ? KIND.boundary : silhouette ? KIND.silhouette : mesh ? KIND.mesh : -1;
    else if (silhouette && sines[left] > EDGE_ON !== windingAt(sides, edge) * sines[right] > EDGE_ON)
      kind = KIND.silhouette;
    else if (uses[edge] === 2 && faces[left] === faces[right]) continue;
    else if (isCrease?.[edge]) kind = KIND.crease;
    else if (material && materialOf(left) !== materialOf(right)) kind = KIND.material;
    else if (mesh) kind = KIND.mesh;
    if (kind >= 0) visit(ends[2 * edge], ends[2 * edge + 1], kind);
  }
}
