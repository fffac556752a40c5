import type { Material } from "./material.js";

/** Polygons as their file wrote them. Every face has at least three corners. */
export interface Mesh {
  /** x, y, z of each vertex. */
  readonly positions: Float64Array;
  /** How far a coordinate may be from what was meant, by the rounding in its file. Absent if it is exact. */
  readonly precision?: number;
  /** Linear r, g, b of each vertex. */
  readonly colors?: Float32Array;
  /** The opacity of each vertex, for materials that take it. */
  readonly alphas?: Float32Array;
  /** The vertex at each corner, face after face. */
  readonly corners: Int32Array;
  /** Face f has the corners from faceStarts[f] up to faceStarts[f + 1]. Absent if all are triangles. */
  readonly faceStarts?: Int32Array;
  /** Where polygons have been cut into triangles: 1 for each that is of the same polygon as the one before. */
  readonly continuesFace?: Uint8Array;
  /** Three numbers each. */
  readonly normals?: CornerValues;
  /** Two numbers each. */
  readonly uvs?: CornerValues;
  /** Further sets, for textures that ask for them. */
  readonly moreUvs?: readonly (CornerValues | undefined)[];
  /** Those that follow them when a job shades with `pbr`. */
  readonly deferredUvs?: readonly (CornerValues | undefined)[];
  /** For each vertex, the way that a normal map's red leans, and the sign that makes normal × that the way of its green. */
  readonly tangents?: Float32Array;
  /** Its back faces are not drawn, unless a scene gives it another material or the options choose what to cull. */
  readonly isOneSided?: boolean;
  /** Runs of faces, in order. The first starts at face 0. */
  readonly parts: readonly MeshPart[];
  /** If the faces stand for a true sphere around the origin. */
  readonly sphereRadius?: number;
  readonly marks?: readonly Marks[];
  /** If it is the cut face of a body in a section. */
  readonly cap?: Cap;
}

/** Its vertices go round its outline, loop after loop. */
export interface Cap {
  /** The world axis that it faces along. */
  readonly axis: number;
  /** The vertex after each loop's last. */
  readonly loopEnds: readonly number[];
  /** In degrees on the picture, counter-clockwise from level. */
  readonly hatchAngle: number;
}

/** Points and line segments. */
export interface Marks {
  /** Two vertices for each, which for a point are the same. */
  readonly ends: Int32Array;
  readonly material?: Material;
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
  return mesh.faceStarts ? mesh.faceStarts.length - 1 : mesh.corners.length / 3;
}

export function faceStart(mesh: Mesh, face: number): number {
  return mesh.faceStarts ? mesh.faceStarts[face] : 3 * face;
}

/** A face of n corners makes n − 2 triangles. */
export function trianglesBefore(mesh: Mesh, face: number): number {
  return faceStart(mesh, face) - 2 * face;
}

export function triangleCount(mesh: Mesh): number {
  return trianglesBefore(mesh, faceCount(mesh));
}

/** The longest side of the box around some points. */
export function extentOf(positions: Float64Array): number {
  const [low, high] = [positions.slice(0, 3), positions.slice(0, 3)];
  for (let at = 0; at < positions.length; at++) {
    low[at % 3] = Math.min(low[at % 3], positions[at]);
    high[at % 3] = Math.max(high[at % 3], positions[at]);
  }
  return Math.max(0, ...high.map((value, axis) => value - low[axis]));
}

export interface MeshSize {
  readonly triangles: number;
  readonly vertices: number;
}

export function sizeOf(mesh: Mesh): MeshSize {
  return { triangles: triangleCount(mesh), vertices: vertexCount(mesh) };
}
