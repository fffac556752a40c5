// A mesh with normals says twice which side of a face is its front: by them, and by the order of its corners. This finds
// the faces where the two disagree, as they do when an exporter mirrors a model and turns only one of them.

import { type CornerValues, faceCount, faceStart, type Mesh } from "./mesh.js";

/** The cosine of 60°. Normals that are further than that from both sides of a face are askew. */
const ALIGNED = 0.5;
/** A larger mesh is judged by so many of its faces. */
const MOST_SAMPLES = 2048;
const GOLDEN_RATIO = 0.6180339887498949;
/** Less of the area than this is slivers, whose winding rounding has decided. */
const LEAST_SHARE = 0.001;

const known = new WeakMap<CornerValues, Int32Array | undefined>();

/** The faces whose normals point out of their backs, if that is a fault of the mesh's. */
export function opposedFaces(mesh: Mesh): Int32Array | undefined {
  const { normals } = mesh;
  if (!normals) return undefined;
  if (!known.has(normals)) known.set(normals, findOpposed(mesh, normals));
  return known.get(normals);
}

function findOpposed(mesh: Mesh, normals: CornerValues): Int32Array | undefined {
  const [faces, vector] = [faceCount(mesh), new Float64Array(4)];
  let [whole, opposed, askew] = [0, 0, 0];
  for (let k = 0; k < Math.min(faces, MOST_SAMPLES); k++) {
    const face = faces > MOST_SAMPLES ? Math.floor(((k * GOLDEN_RATIO) % 1) * faces) : k;
    const cosine = agreementOf(mesh, normals, face, vector);
    whole += vector[3];
    if (cosine < -ALIGNED) opposed += vector[3];
    else if (cosine < ALIGNED) askew += vector[3];
  }
  // Where more are askew than opposed, the normals are meant to ignore their faces, as those of foliage are.
  if (!(opposed > Math.max(askew, LEAST_SHARE * whole))) return undefined;
  return new Int32Array(faces).map((_, face) => face).filter((face) => agreementOf(mesh, normals, face, vector) < 0);
}

/** The cosine between a face's front and its corners' mean normal, or NaN. `vector` is left as `areaVector` leaves it. */
function agreementOf(mesh: Mesh, { values, indices }: CornerValues, face: number, vector: Float64Array): number {
  areaVector(mesh, face, vector);
  let x = 0;
  let y = 0;
  let z = 0;
  for (let corner = faceStart(mesh, face), end = faceStart(mesh, face + 1); corner < end; corner++) {
    const at = 3 * indices[corner];
    if (at < 0) continue;
    x += values[at];
    y += values[at + 1];
    z += values[at + 2];
  }
  return (x * vector[0] + y * vector[1] + z * vector[2]) / (Math.sqrt(x * x + y * y + z * z) * vector[3]);
}

/** Writes the normal that a face's winding gives, times its doubled area, and then that area. */
export function areaVector(mesh: Mesh, face: number, to: Float64Array): void {
  const { positions, corners } = mesh;
  const first = faceStart(mesh, face);
  const a = 3 * corners[first];
  to[0] = to[1] = to[2] = 0;
  for (let corner = first + 2, end = faceStart(mesh, face + 1); corner < end; corner++) {
    const b = 3 * corners[corner - 1];
    const c = 3 * corners[corner];
    for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++)
      to[k] +=
        (positions[b + i] - positions[a + i]) * (positions[c + j] - positions[a + j]) -
        (positions[b + j] - positions[a + j]) * (positions[c + i] - positions[a + i]);
  }
  to[3] = Math.sqrt(to[0] * to[0] + to[1] * to[1] + to[2] * to[2]);
}

/** The mesh's normals, with those of its opposed faces reversed. Lighting takes a normal to be that of the front. */
export function frontNormals(mesh: Mesh): CornerValues | undefined {
  const [{ normals }, opposed] = [mesh, opposedFaces(mesh)];
  if (!normals || !opposed) return normals;
  const { length } = normals.values;
  const values = new Float32Array(2 * length).map((_, at) =>
    at < length ? normals.values[at] : -normals.values[at - length],
  );
  const indices = normals.indices.slice();
  for (const face of opposed)
    for (let corner = faceStart(mesh, face); corner < faceStart(mesh, face + 1); corner++)
      if (indices[corner] >= 0) indices[corner] += length / 3;
  return { values, indices };
}
