// Colours and materials that a file gives face by face, in the terms of a mesh: colours at vertices, and runs of faces.

import type { LinearColor } from "../math/color.js";
import { DEFAULT_MATERIAL, type Material, withDefaults } from "../scene/material.js";
import { type CornerValues, faceCount, faceStart, type Mesh, type MeshPart, vertexCount } from "../scene/mesh.js";
import { Growable } from "../util/arrays.js";
import { checkVertices } from "./mesh-builder.js";

/** For a face with no colour among faces that have one. */
export const UNPAINTED: LinearColor = withDefaults(DEFAULT_MATERIAL, false).diffuse;

/** `colors` is linear r, g, b, and `indexAt` chooses among them. A vertex is split where its corners disagree. */
export function withCornerColors(
  mesh: Mesh,
  colors: Float32Array,
  indexAt: (face: number, corner: number) => number,
  file: string,
): Mesh {
  const [positions, painted] = [new Growable(Float64Array), new Growable(Float32Array)];
  positions.append(mesh.positions);
  painted.padTo(positions.length, 1);
  // Only a vertex's latest copy is tried, so that a fan of many colours takes linear time.
  const latest = new Int32Array(vertexCount(mesh)).fill(-1);
  const corners = new Int32Array(mesh.corners.length);
  for (let face = 0, faces = faceCount(mesh), at = 0; face < faces; face++) {
    for (const end = faceStart(mesh, face + 1); at < end; at++) {
      const vertex = mesh.corners[at];
      const from = 3 * indexAt(face, at);
      let copy = latest[vertex];
      if (copy < 0) {
        copy = vertex;
        for (let k = 0; k < 3; k++) painted.items[3 * copy + k] = colors[from + k];
      } else if (!isSame(painted.items, 3 * copy, colors, from)) {
        copy = positions.length / 3;
        checkVertices(copy + 1, file);
        for (let k = 0; k < 3; k++) {
          positions.push(mesh.positions[3 * vertex + k]);
          painted.push(colors[from + k]);
        }
      }
      latest[vertex] = corners[at] = copy;
    }
  }
  return { ...mesh, positions: positions.finish(), colors: painted.finish(), corners };
}

function isSame(a: Float32Array, at: number, b: Float32Array, from: number): boolean {
  return a[at] === b[from] && a[at + 1] === b[from + 1] && a[at + 2] === b[from + 2];
}

/** Sorts the faces by material, so that each has one run. `choices` has each face's index into `materials`. */
export function withFaceMaterials(mesh: Mesh, materials: readonly (Material | undefined)[], choices: Int32Array): Mesh {
  const firsts = new Int32Array(materials.length + 1);
  for (const choice of choices) firsts[choice + 1]++;
  const parts: MeshPart[] = [];
  for (const [index, material] of materials.entries()) {
    if (firsts[index + 1] > 0) parts.push({ ...mesh.parts[0], firstFace: firsts[index], material });
    firsts[index + 1] += firsts[index];
  }
  if (parts.length < 2) return { ...mesh, parts };
  const order = new Int32Array(choices.length);
  for (let face = 0; face < choices.length; face++) order[firsts[choices[face]]++] = face;
  return { ...withFaces(mesh, order), parts };
}

/** The mesh with only these faces, in this order. Its parts are the caller's to put right. */
export function withFaces(mesh: Mesh, faces: Int32Array): Mesh {
  const starts = new Int32Array(faces.length + 1);
  for (let at = 0; at < faces.length; at++)
    starts[at + 1] = starts[at] + faceStart(mesh, faces[at] + 1) - faceStart(mesh, faces[at]);
  const picked = (values: Int32Array): Int32Array => {
    const result = new Int32Array(starts[faces.length]);
    for (let at = 0; at < faces.length; at++)
      for (let from = faceStart(mesh, faces[at]), to = starts[at]; to < starts[at + 1]; ) result[to++] = values[from++];
    return result;
  };
  const pickedValues = (given?: CornerValues): CornerValues | undefined =>
    given && { values: given.values, indices: picked(given.indices) };
  return {
    ...mesh,
    corners: picked(mesh.corners),
    faceStarts: starts[faces.length] > 3 * faces.length ? starts : undefined,
    normals: pickedValues(mesh.normals),
    uvs: pickedValues(mesh.uvs),
  };
}
