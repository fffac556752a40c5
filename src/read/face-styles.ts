// Colours and materials that a file gives face by face, in the terms of a mesh: colours at vertices, and runs of faces.

import type { LinearColor } from "../math/color.js";
import { DEFAULT_MATERIAL, type Material, withDefaults } from "../scene/material.js";
import { type CornerValues, faceCount, faceStart, type Mesh, type MeshPart, vertexCount } from "../scene/mesh.js";
import { Growable } from "../util/arrays.js";
import { checkVertices } from "./mesh-builder.js";

/** For a face with no colour among faces that have one. */
export const UNPAINTED: LinearColor = withDefaults(DEFAULT_MATERIAL, false).diffuse;

/** `colors` is linear r, g, b, and `indexAt` chooses among them and any `alphas`. A vertex is split where its corners disagree. */
export function withCornerColors(
  mesh: Mesh,
  colors: Float32Array,
  indexAt: (face: number, corner: number) => number,
  file: string,
  alphas?: Float32Array,
): Mesh {
  const opacities = new Growable(Float32Array);
  if (alphas) opacities.padTo(vertexCount(mesh), 1);
  const [positions, painted] = [new Growable(Float64Array), new Growable(Float32Array)];
  positions.append(mesh.positions);
  if (mesh.colors) painted.append(mesh.colors);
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
        if (alphas) opacities.items[copy] = alphas[from / 3];
      } else if (
        !isSame(painted.items, 3 * copy, colors, from) ||
        (alphas && opacities.items[copy] !== alphas[from / 3])
      ) {
        if (alphas) opacities.push(alphas[from / 3]);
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
  return {
    ...mesh,
    positions: positions.finish(),
    colors: painted.finish(),
    alphas: alphas && opacities.finish(),
    corners,
  };
}

/** Makes the faces' materials take the alphas of the mesh's vertices, if it has any. */
export function withVertexAlpha(mesh: Mesh): Mesh {
  if (!mesh.alphas) return mesh;
  const parts = mesh.parts.map((part) => ({
    ...part,
    material: { ...(part.material ?? DEFAULT_MATERIAL), hasVertexAlpha: true },
  }));
  return { ...mesh, parts };
}

/** A scanner that writes a texture often leaves the same colours at the vertices, where they would multiply it. */
export function withUntintedTextures(mesh: Mesh, file: string, note: (text: string) => void): Mesh {
  const { colors, alphas, parts, corners } = mesh;
  const isTextured = ({ material }: MeshPart): boolean => material?.diffuseMap !== undefined;
  if (!parts.some(isTextured) || !colors?.some((value) => value < 1)) return mesh;
  note("the texture is drawn, and not the vertices' colours");
  if (parts.every(isTextured) && !mesh.marks && !alphas) return { ...mesh, colors: undefined };
  // Each vertex's colour, and after them white as often.
  const count = vertexCount(mesh);
  const choices = new Float32Array(6 * count).fill(1);
  choices.set(colors);
  const firstChoice = new Int32Array(faceCount(mesh));
  for (const [at, part] of parts.entries())
    if (isTextured(part)) firstChoice.fill(count, part.firstFace, parts[at + 1]?.firstFace);
  const twice = alphas && new Float32Array(2 * count).map((_, at) => alphas[at % count]);
  return withCornerColors(mesh, choices, (face, corner) => firstChoice[face] + corners[corner], file, twice);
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
