// Gives every corner of an object a normal on the stage: its file's if it has one, or else a computed one.

import { type Arena, withScratch } from "../../kernel/arena.js";
import { inRanges, RUN } from "../../kernel/ranges.js";
import { loops, NOTE_BYTES, RING_BYTES, Smoother } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import { normalTransform } from "../../math/affine.js";
import { cosDegrees } from "../../math/trig.js";
import { frontNormals } from "../../scene/facing.js";
import { vertexCount } from "../../scene/mesh.js";
import { clear, fillBytes } from "../../util/bytes.js";
import { type FaceRun, forEachRun, forVerticesOf, type Placed, type Triangles } from "../face-runs.js";
import { type Points, WELD, weld } from "../weld.js";
import { creaseAngleOf } from "./crease-angle.js";

/** The stage so far. Its arena takes the normals beyond the one for each vertex. */
export interface Unsmoothed extends Triangles {
  readonly arena: Arena;
  readonly positions: Float64Array;
  readonly normals: Float32Array;
  readonly used: Uint8Array;
}

interface Smoothing extends Unsmoothed, Omit<Points, "used"> {
  readonly smoother: Struct<Smoother>;
  readonly sharpFaces: Uint8Array;
  /** Room for a run's faces. */
  readonly vectors: Float32Array;
  triangleNormals?: Int32Array;
}

const NOTE_INTS = NOTE_BYTES / 4;
/** What `addNormals` needs for each vertex while it works. */
export const SMOOTHING_INTS = NOTE_INTS + 1;

/** Returns the stage's `triangleNormals`, if any corner may have another normal than its vertex's. */
export function addNormals(stage: Unsmoothed, objects: readonly Placed[], room: Int32Array): Int32Array | undefined {
  const notes = room.subarray(0, NOTE_INTS * stage.used.length);
  clear(notes);
  return withScratch(stage.kernel, (scratch) => {
    const smoother = scratch.record(Smoother, { normals: stage.normals, notes });
    const sharpFaces = scratch.allocate(Uint8Array, stage.geometry.get("triangleCount"));
    const vectors = scratch.allocate(Float32Array, 4 * RUN);
    const smoothing: Smoothing = {
      ...stage,
      smoother,
      sharpFaces,
      vectors,
      points: stage.positions,
      firsts: room.subarray(notes.length),
    };
    for (const object of objects) addNormalsOf(smoothing, object);
    return smoothing.triangleNormals;
  });
}

function addNormalsOf(stage: Smoothing, object: Placed): void {
  const { kernel, smoother } = stage;
  const given = placeGivenNormals(stage.arena, object);
  smoother.set({ sharpFaces: undefined });
  const cornerNormals = ({ from, to, scratch }: FaceRun): { indices: Int32Array; missing: number } => {
    const indices = scratch.allocate(Int32Array, to - from);
    if (!given) return { indices: fillWithNone(indices), missing: to - from };
    indices.set(given.indices.subarray(from, to));
    return { indices, missing: kernel.call(loops.adoptNormals, smoother, indices, indices.length, given.placed) };
  };
  let isComplete = given !== undefined;
  if (given) forEachRun(stage, object, (run) => (isComplete &&= cornerNormals(run).missing === 0));

  const sharpCorners = isComplete ? 0 : smoothVertices(stage, object);
  if (sharpCorners === 0 && !given) return;
  stage.triangleNormals ??= stage.arena.allocate(Int32Array, 4 * stage.geometry.get("triangleCount"));
  stage.geometry.set({ triangleNormals: stage.triangleNormals });
  const cosCrease = sharpCorners > 0 ? cosDegrees(creaseAngleOf(stage, object)) : 1;
  let extras = stage.arena.allocate(Float32Array, 4 * sharpCorners);
  withScratch(kernel, (scratch) => {
    smoother.set({ rings: scratch.allocate(Float32Array, (RING_BYTES / 4) * sharpCorners) });
    if (sharpCorners > 0) forEachRun(stage, object, (run) => kernel.call(loops.fillRings, smoother, run.record));
    forEachRun(stage, object, (run) => {
      const { indices } = cornerNormals(run);
      const added = kernel.call(loops.chooseNormals, smoother, run.record, indices, cosCrease, extras);
      extras = extras.subarray(4 * added);
      kernel.call(loops.assignNormals, run.record, run.triangulation(), indices);
    });
  });
}

function placeGivenNormals(
  arena: Arena,
  { mesh, worldFromModel }: Placed,
): { placed: Float32Array; indices: Int32Array } | undefined {
  const normals = frontNormals(mesh);
  if (!normals) return undefined;
  const { values, indices } = normals;
  const placed = arena.allocate(Float32Array, (4 * values.length) / 3);
  inRanges(0, values.length / 3, (from, to) =>
    withScratch(arena.kernel, (scratch) => {
      const matrix = scratch.copy(Float64Array, normalTransform(worldFromModel));
      const given = scratch.copy(Float32Array, values.subarray(3 * from, 3 * to));
      arena.kernel.call(loops.placeNormals, given, to - from, matrix, placed.subarray(4 * from));
    }),
  );
  return { placed, indices };
}

/** Finds each vertex's mean normal, and returns how many corners are at vertices where one normal will not do. */
function smoothVertices(stage: Smoothing, object: Placed): number {
  const { kernel, smoother, sharpFaces, vectors } = stage;
  const { firstVertex, mesh } = object;
  const end = firstVertex + vertexCount(mesh);
  const eachRun = (visit: (run: FaceRun) => void): void => forEachRun(stage, object, visit);
  // With no crease angle to keep edges sharp, a file's separate vertices are all that can, so they stay separate.
  const isWelded = object.crease !== 180;
  smoother.set({ firsts: isWelded ? stage.firsts : undefined });
  if (isWelded) weld(kernel, stage, firstVertex, end, WELD.equal);
  const crease = creaseAngleOf(stage, object, stage.firsts);
  clear(stage.normals.subarray(4 * firstVertex, 4 * end));
  eachRun((run) => kernel.call(loops.sumFaceNormals, smoother, run.record, vectors));
  if (mesh.parts.some(({ smoothingGroup }) => smoothingGroup === 0 || smoothingGroup !== mesh.parts[0].smoothingGroup))
    eachRun((run) => kernel.call(loops.markGroups, smoother, run.record));
  let isAnySharp = 0;
  forVerticesOf(object, (from, to) => (isAnySharp |= kernel.call(loops.averageNormals, smoother, from, to)));
  if (crease < 180) {
    const cosHalfCrease = cosDegrees(crease / 2);
    eachRun((run) => (isAnySharp |= kernel.call(loops.markCreases, smoother, run.record, vectors, cosHalfCrease)));
  }
  if (!isAnySharp) return 0;
  smoother.set({ sharpFaces });
  eachRun((run) => kernel.call(loops.sizeRings, smoother, run.record));
  let sharpCorners = 0;
  forVerticesOf(object, (from, to) => {
    sharpCorners = kernel.call(loops.layOutRings, smoother, from, to, sharpCorners);
  });
  return sharpCorners;
}

function fillWithNone(indices: Int32Array): Int32Array {
  fillBytes(indices, 0xff);
  return indices;
}
