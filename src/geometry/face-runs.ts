// Feeds a mesh's polygons to the kernel a run at a time, so that a pass over a large mesh needs no copy of all of it.

import { type Arena, withScratch } from "../kernel/arena.js";
import type { Kernel } from "../kernel/kernel.js";
import { inRanges } from "../kernel/ranges.js";
import { type Geometry, Run } from "../kernel/records.js";
import type { Struct } from "../kernel/struct.js";
import { isMirrored } from "../math/affine.js";
import type { Crease } from "../options/values.js";
import { faceCount, faceStart, type MeshPart, trianglesBefore, vertexCount } from "../scene/mesh.js";
import type { SceneObject } from "../scene/scene.js";
import { triangulate } from "./triangulate.js";

/** An object, and where its vertices and triangles are among the stage's. */
export interface Placed extends SceneObject {
  readonly crease: Crease;
  /** Whether someone asked for that angle, so that it alone says which edges are creases. */
  readonly isCreaseGiven: boolean;
  readonly firstVertex: number;
  readonly firstTriangle: number;
}

export interface FaceRun {
  readonly record: Struct<Run>;
  /** It is freed after each run. */
  readonly scratch: Arena;
  readonly part: MeshPart;
  /** The range of the mesh's corners. */
  readonly from: number;
  readonly to: number;
  /** Copies in three corners for each triangle, unless all the mesh's faces are triangles. */
  triangulation(): Int32Array | undefined;
}

/** The kernel's record of a stage's triangles. */
export interface Triangles {
  readonly kernel: Kernel;
  readonly geometry: Struct<Geometry>;
}

export function forEachRun({ kernel, geometry }: Triangles, object: Placed, visit: (run: FaceRun) => void): void {
  const { mesh, firstVertex, firstTriangle } = object;
  const side = isMirrored(object.worldFromModel) ? -1 : 1;
  const visitFaces = (scratch: Arena, part: MeshPart, first: number, end: number): void => {
    const [from, to] = [faceStart(mesh, first), faceStart(mesh, end)];
    const record = scratch.roomFor(Run, 1).set({
      geometry,
      faceCount: end - first,
      firstVertex,
      firstTriangle: firstTriangle + trianglesBefore(mesh, first),
      smoothingGroup: part.smoothingGroup,
      side,
      firstCorner: from,
      starts: mesh.faceStarts && scratch.copy(Int32Array, mesh.faceStarts.subarray(first, end + 1)),
      corners: scratch.copy(Int32Array, mesh.corners.subarray(from, to)),
    });
    const triangulation = (): Int32Array | undefined => {
      const corners = triangulate(mesh)?.subarray(3 * trianglesBefore(mesh, first), 3 * trianglesBefore(mesh, end));
      return corners && scratch.copy(Int32Array, corners);
    };
    visit({ record, scratch, part, from, to, triangulation });
  };
  for (const [index, part] of mesh.parts.entries()) {
    inRanges(part.firstFace, mesh.parts[index + 1]?.firstFace ?? faceCount(mesh), (first, end) =>
      withScratch(kernel, (scratch) => visitFaces(scratch, part, first, end)),
    );
  }
}

export function forVerticesOf({ mesh, firstVertex }: Placed, visit: (from: number, to: number) => void): void {
  inRanges(firstVertex, firstVertex + vertexCount(mesh), visit);
}
