// Feeds a mesh's polygons to the kernel a run at a time. A pass over a large mesh then needs no copy of all of it,
// and the engine can optimise the kernel's function between runs, which it cannot do within one long call.

import { allocate, copyIn, scoped } from "../kernel/heap.js";
import { isMirrored } from "../math/affine.js";
import { faceCount, faceStart, type MeshPart, trianglesBefore, vertexCount } from "../scene/mesh.js";
import type { SceneObject } from "../scene/scene.js";
import { triangulate } from "./triangulate.js";

/** An object, and where its vertices and triangles are among the stage's. */
export interface Placed extends SceneObject {
  readonly crease: number;
  readonly firstVertex: number;
  readonly firstTriangle: number;
}

export interface FaceRun {
  /** The kernel's Run. */
  readonly header: Int32Array;
  readonly part: MeshPart;
  /** The range of the mesh's corners. */
  readonly from: number;
  readonly to: number;
  /** Copies in three corners for each triangle, unless all the mesh's faces are triangles. */
  triangulation(): Int32Array | undefined;
}

const RUN = 4096;

/** What `visit` allocates is freed after each run. */
export function forEachRun(object: Placed, visit: (run: FaceRun) => void): void {
  const { mesh, firstVertex, firstTriangle } = object;
  const side = isMirrored(object.worldFromModel) ? -1 : 1;
  for (const [index, part] of mesh.parts.entries()) {
    inRanges(part.firstFace, mesh.parts[index + 1]?.firstFace ?? faceCount(mesh), (first, end) => {
      const [from, to] = [faceStart(mesh, first), faceStart(mesh, end)];
      const starts = mesh.faceStarts && copyIn(Int32Array, mesh.faceStarts.subarray(first, end + 1));
      const corners = copyIn(Int32Array, mesh.corners.subarray(from, to));
      const header = allocate(Int32Array, 8);
      header.set([end - first, firstVertex, firstTriangle + trianglesBefore(mesh, first), part.smoothingGroup, side]);
      header.set([from, starts?.byteOffset ?? 0, corners.byteOffset - 4 * from], 5);
      const triangulation = (): Int32Array | undefined => {
        const all = triangulate(mesh);
        return (
          all && copyIn(Int32Array, all.subarray(3 * trianglesBefore(mesh, first), 3 * trianglesBefore(mesh, end)))
        );
      };
      visit({ header, part, from, to, triangulation });
    });
  }
}

export function forVerticesOf({ mesh, firstVertex }: Placed, visit: (from: number, to: number) => void): void {
  inRanges(firstVertex, firstVertex + vertexCount(mesh), visit);
}

export function inRanges(from: number, to: number, visit: (from: number, to: number) => void): void {
  for (let first = from; first < to; first += RUN) scoped(() => visit(first, Math.min(first + RUN, to)));
}
