// Gives every corner of an object a normal on the stage: its file's if it has one, or else a computed one.

import { allocate, copyIn, scoped } from "../kernel/heap.js";
import { call } from "../kernel/kernel.js";
import { isMirrored, normalTransform } from "../math/affine.js";
import { cosDegrees } from "../math/trig.js";
import { faceCount, fillByPart, type Mesh, vertexCount } from "../scene/mesh.js";
import type { SceneObject } from "../scene/scene.js";

/** Where an object is on the stage, and its polygons on the heap. */
interface Staged {
  readonly firstVertex: number;
  readonly firstNormal: number;
  readonly corners: Int32Array;
  readonly faceStarts: Int32Array;
  /** Receives each corner's index into the stage's normals. */
  readonly cornerNormals: Int32Array;
}

export function mostNormals(mesh: Mesh): number {
  return (mesh.normals?.values.length ?? 0) / 3 + vertexCount(mesh) + mesh.corners.length;
}

/** Returns the index of the next free normal. */
export function addNormals({ mesh, worldFromModel }: SceneObject, staged: Staged, crease: number): number {
  const { corners, cornerNormals } = staged;
  return scoped(() => {
    let next = staged.firstNormal;
    if (mesh.normals) {
      cornerNormals.set(mesh.normals.indices);
      const given = copyIn(Float32Array, mesh.normals.values);
      const matrix = copyIn(Float64Array, normalTransform(worldFromModel));
      const missing = call("placeNormals", given, given.length / 3, matrix, next, cornerNormals, corners.length);
      next += given.length / 3;
      if (missing === 0) return next;
    } else {
      cornerNormals.fill(-1);
    }
    const faces = faceCount(mesh);
    const vertices = vertexCount(mesh);
    return call(
      "computeNormals",
      staged.firstVertex,
      vertices,
      corners,
      staged.faceStarts,
      fillByPart(mesh, allocate(Int32Array, faces), (part) => part.smoothingGroup),
      faces,
      isMirrored(worldFromModel) ? -1 : 1,
      cosDegrees(crease),
      next,
      cornerNormals,
      allocate(Float32Array, 4 * faces),
      allocate(Int32Array, vertices),
      allocate(Int32Array, vertices),
      allocate(Int32Array, corners.length),
    );
  });
}
