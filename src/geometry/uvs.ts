import { type Mesh, triangleCount } from "../scene/mesh.js";
import { triangulate } from "./triangulate.js";

/**
 * Writes u, v of the three corners of each of a mesh's triangles. A mesh with no texture coordinates gets its own
 * coordinates, along whichever two axes lie most nearly in each triangle.
 */
export function writeTriangleUvs(mesh: Mesh, isMirrored: boolean, to: Float32Array): void {
  const { positions, corners, uvs } = mesh;
  const triangulation = triangulate(mesh);
  const cornerAt = (at: number): number => (triangulation ? triangulation[at] : at);
  for (let first = 0; first < 3 * triangleCount(mesh); first += 3) {
    const axis = uvs
      ? 0
      : facingAxis(
          positions,
          3 * corners[cornerAt(first)],
          3 * corners[cornerAt(first + 1)],
          3 * corners[cornerAt(first + 2)],
        );
    for (let k = 0; k < 3; k++) {
      const corner = cornerAt(first + (isMirrored && k > 0 ? 3 - k : k));
      to[2 * (first + k)] = uvs
        ? (uvs.values[2 * uvs.indices[corner]] ?? 0)
        : positions[3 * corners[corner] + (axis === 0 ? 2 : 0)];
      to[2 * (first + k) + 1] = uvs
        ? (uvs.values[2 * uvs.indices[corner] + 1] ?? 0)
        : positions[3 * corners[corner] + (axis === 1 ? 2 : 1)];
    }
  }
}

function facingAxis(positions: Float64Array, a: number, b: number, c: number): number {
  const area = (i: number, j: number): number =>
    Math.abs(
      (positions[b + i] - positions[a + i]) * (positions[c + j] - positions[a + j]) -
        (positions[b + j] - positions[a + j]) * (positions[c + i] - positions[a + i]),
    );
  return area(1, 2) > Math.max(area(2, 0), area(0, 1)) ? 0 : area(2, 0) > area(0, 1) ? 1 : 2;
}
