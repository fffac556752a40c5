// Morph targets and skins, which move a mesh's vertices and turn its normals and tangents.

import type { GLTF } from "@gltf-transform/core";
import type { Affine } from "../../math/affine.js";
import type { Mesh } from "../../scene/mesh.js";
import { accessorOf, type Document, valuesOf } from "./document.js";

/** What a pose changes of a mesh. */
interface Vertices {
  readonly POSITION: Float64Array;
  readonly NORMAL?: Float32Array;
  readonly TANGENT?: Float32Array;
}

const STRIDES = { POSITION: 3, NORMAL: 3, TANGENT: 4 } as const;
const NAMES = ["POSITION", "NORMAL", "TANGENT"] as const;

/** `joints` takes the mesh to the world for each joint. */
export function deformed(
  document: Document,
  primitive: GLTF.IMeshPrimitive,
  mesh: Mesh,
  weights: readonly number[],
  joints: readonly Affine[] | undefined,
): Mesh {
  const targets = (primitive.targets ?? []).flatMap((target, at) =>
    weights[at] ? [[target, weights[at]] as const] : [],
  );
  if (targets.length === 0 && !joints) return mesh;
  const vertices = {
    POSITION: mesh.positions.slice(),
    NORMAL: mesh.normals?.values.slice(),
    TANGENT: mesh.tangents?.slice(),
  };
  for (const [target, weight] of targets) morph(document, vertices, target, weight);
  if (joints) skin(document, primitive, vertices, joints);
  const { POSITION: positions, NORMAL: values, TANGENT: tangents } = vertices;
  if (!positions.every(Number.isFinite))
    throw new Error("a pose gives a vertex a coordinate that is not a finite number");
  return { ...mesh, positions, tangents, precision: undefined, normals: values && { values, indices: mesh.corners } };
}

export function isSkinned({ attributes }: GLTF.IMeshPrimitive): boolean {
  return attributes.JOINTS_0 !== undefined && attributes.WEIGHTS_0 !== undefined;
}

function morph(document: Document, vertices: Vertices, target: Record<string, number>, weight: number): void {
  for (const name of NAMES) {
    const values = vertices[name];
    if (!values || target[name] === undefined) continue;
    const moves = perVertex(document, target[name], vertices, 3);
    for (let at = 0; at < moves.length; at++)
      values[STRIDES[name] * Math.floor(at / 3) + (at % 3)] += weight * moves[at];
  }
}

/** Each vertex takes the mean of its joints' matrices, by their weights. */
function skin(
  document: Document,
  { attributes }: GLTF.IMeshPrimitive,
  vertices: Vertices,
  joints: readonly Affine[],
): void {
  const sets: [indices: Float64Array, weights: Float64Array][] = [];
  for (let set = 0; attributes[`JOINTS_${set}`] !== undefined && attributes[`WEIGHTS_${set}`] !== undefined; set++)
    sets.push([
      perVertex(document, attributes[`JOINTS_${set}`], vertices, 4),
      perVertex(document, attributes[`WEIGHTS_${set}`], vertices, 4),
    ]);
  const matrix = new Float64Array(12);
  for (let vertex = 0; vertex < vertices.POSITION.length / 3; vertex++) {
    let total = 0;
    matrix.fill(0);
    for (const [indices, weights] of sets) {
      for (let at = 4 * vertex; at < 4 * vertex + 4; at++) {
        if (!(weights[at] > 0)) continue;
        const joint = joints[indices[at]];
        if (!joint) throw new Error(`a vertex names joint ${indices[at]}, and its skin has ${joints.length}`);
        for (let k = 0; k < 12; k++) matrix[k] += weights[at] * joint[k];
        total += weights[at];
      }
    }
    if (total === 0) continue;
    for (const name of NAMES)
      transform(vertices[name], STRIDES[name] * vertex, matrix, total, name === "POSITION" ? 1 : 0);
  }
}

function transform(
  values: Float32Array | Float64Array | undefined,
  at: number,
  matrix: Float64Array,
  total: number,
  w: number,
): void {
  if (!values) return;
  const [x, y, z] = [values[at], values[at + 1], values[at + 2]];
  for (let k = 0; k < 3; k++)
    values[at + k] =
      (matrix[4 * k] * x + matrix[4 * k + 1] * y + matrix[4 * k + 2] * z + matrix[4 * k + 3] * w) / total;
}

function perVertex(document: Document, index: number, { POSITION }: Vertices, size: number): Float64Array {
  if (accessorOf(document, index).count !== POSITION.length / 3)
    throw new Error(`accessor ${index} does not have an entry for each vertex`);
  return valuesOf(document, index, Float64Array, size);
}
