// Gives every corner of an object a normal on the stage: its file's if it has one, or else a computed one.

import { allocate, allocateZeros, copyIn, scoped } from "../kernel/heap.js";
import { bind, call } from "../kernel/kernel.js";
import { normalTransform } from "../math/affine.js";
import { cosDegrees } from "../math/trig.js";
import { vertexCount } from "../scene/mesh.js";
import { clear } from "../util/bytes.js";
import { type FaceRun, forEachRun, forVerticesOf, inRanges, type Placed } from "./face-runs.js";

/** No heap scope may be open, since normals beyond the one for each vertex are allocated here. */
export function addNormals(object: Placed, vertexNormals: Float32Array): void {
  const given = placeGivenNormals(object);
  const cornerNormals = ({ from, to }: FaceRun): { indices: Int32Array; missing: number } => {
    const indices = allocate(Int32Array, to - from);
    if (!given) return { indices: indices.fill(-1), missing: to - from };
    indices.set(given.indices.subarray(from, to));
    return { indices, missing: call("adoptNormals", indices, indices.length, given.placed) };
  };
  let isComplete = given !== undefined;
  if (given) forEachRun(object, (run) => (isComplete &&= cornerNormals(run).missing === 0));

  const sharpCorners = isComplete ? 0 : smoothVertices(object, vertexNormals);
  if (sharpCorners === 0 && !given) return;
  let extras = allocate(Float32Array, 4 * sharpCorners);
  scoped(() => {
    const rings = allocate(Float32Array, 5 * sharpCorners);
    if (sharpCorners > 0) forEachRun(object, (run) => call("fillRings", run.header, rings));
    forEachRun(object, (run) => {
      const { indices } = cornerNormals(run);
      extras = extras.subarray(
        4 * call("chooseNormals", run.header, indices, rings, cosDegrees(object.crease), extras),
      );
      call("assignNormals", run.header, run.triangulation(), indices);
    });
  });
}

function placeGivenNormals({
  mesh,
  worldFromModel,
}: Placed): { placed: Float32Array; indices: Int32Array } | undefined {
  if (!mesh.normals) return undefined;
  const { values, indices } = mesh.normals;
  const placed = allocate(Float32Array, (4 * values.length) / 3);
  inRanges(0, values.length / 3, (from, to) => {
    const matrix = copyIn(Float64Array, normalTransform(worldFromModel));
    const given = copyIn(Float32Array, values.subarray(3 * from, 3 * to));
    call("placeNormals", given, to - from, matrix, placed.subarray(4 * from));
  });
  return { placed, indices };
}

/** Finds each vertex's mean normal, and returns how many corners are at vertices where one normal will not do. */
function smoothVertices(object: Placed, vertexNormals: Float32Array): number {
  const { firstVertex, mesh, crease } = object;
  // With no crease angle to keep edges sharp, a file's separate vertices are all that can, so they stay separate.
  bind({ isWelded: crease < 180 });
  if (crease < 180) {
    scoped(() => {
      const table = allocateZeros(Int32Array, 1 << (32 - Math.clz32(1.5 * vertexCount(mesh))));
      forVerticesOf(object, (from, to) => call("findTwins", from, to, table, table.length - 1));
    });
  }
  clear(vertexNormals.subarray(4 * firstVertex, 4 * (firstVertex + vertexCount(mesh))));
  forEachRun(object, (run) => call("sumFaceNormals", run.header, allocate(Float32Array, 4 * (run.to - run.from))));
  if (
    mesh.parts.some(({ smoothingGroup }) => smoothingGroup === 0 || smoothingGroup !== mesh.parts[0].smoothingGroup)
  ) {
    forEachRun(object, (run) => call("markGroups", run.header));
  }
  let isAnySharp = 0;
  forVerticesOf(object, (from, to) => (isAnySharp |= call("averageNormals", from, to)));
  if (crease < 180)
    forEachRun(object, (run) => (isAnySharp |= call("markCreases", run.header, cosDegrees(crease / 2))));
  if (!isAnySharp) return 0;
  forEachRun(object, (run) => call("sizeRings", run.header));
  let sharpCorners = 0;
  forVerticesOf(object, (from, to) => {
    sharpCorners = call("layOutRings", from, to, sharpCorners);
  });
  return sharpCorners;
}
