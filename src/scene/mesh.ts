import type { Material } from "./material.js";

/** Polygons as their file wrote them. Every face has at least three corners. */
export interface Mesh {
  /** x, y, z of each vertex. */
  readonly positions: Float64Array;
  /** Linear r, g, b of each vertex. */
  readonly colors?: Float32Array;
  /** The vertex at each corner, face after face. */
  readonly corners: Int32Array;
  /** Face f has the corners from faceStarts[f] up to faceStarts[f + 1]. */
  readonly faceStarts: Int32Array;
  /** Three numbers each. */
  readonly normals?: CornerValues;
  /** Two numbers each. */
  readonly uvs?: CornerValues;
  /** Runs of faces, in order. The first starts at face 0. */
  readonly parts: readonly MeshPart[];
}

export interface CornerValues {
  readonly values: Float32Array;
  /** Each corner's index into the values, or −1. */
  readonly indices: Int32Array;
}

export interface MeshPart {
  readonly firstFace: number;
  readonly object?: string;
  readonly groups?: readonly string[];
  readonly material?: Material;
  /** Faces are smoothed only with others of the same positive number. 0 is not smoothed. */
  readonly smoothingGroup: number;
}

export function vertexCount(mesh: Mesh): number {
  return mesh.positions.length / 3;
}

export function faceCount(mesh: Mesh): number {
  return mesh.faceStarts.length - 1;
}

/** A face of n corners makes n − 2 triangles. */
export function triangleCount(mesh: Mesh): number {
  return mesh.corners.length - 2 * faceCount(mesh);
}

/** Fills an array that has an element for each face with a number for the face's part. */
export function fillByPart(mesh: Mesh, perFace: Int32Array, number: (part: MeshPart) => number): Int32Array {
  for (const [index, part] of mesh.parts.entries()) {
    perFace.fill(number(part), part.firstFace, mesh.parts[index + 1]?.firstFace);
  }
  return perFace;
}
