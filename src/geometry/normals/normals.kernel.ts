// Corner normals, in the passes that geometry/normals/normals.ts makes. `normals` begins with one for each vertex, which serves
// all its corners unless the vertex is sharp. Those of a file and those of sharp corners lie elsewhere in memory.

import { add, dot3, mul, splat } from "../../kernel/lanes/simd.kernel";
import { intAt, rowTimes, setInt, setVector, slot, vectorAt } from "../../kernel/memory.kernel";
import { Bytes, Doubles, Floats, Ints } from "../../kernel/types.kernel";
import { directionAndLength, faceNormal, findAreaVectors, normalAndArea, Run } from "../faces.kernel";
import { OWN_NORMALS } from "../geometry.kernel";

/** A vertex's state is 0 at first, then SHARP or SHARP plus the smoothing group of all its faces. Group 0 is not smoothed. */
const SHARP = 1;
/** Around a sharp vertex with more faces than this, an even selection stands for them, so cost stays linear. */
const MOST_NEIGHBOURS = 512;
/** A ring holds, for each face at a sharp vertex, its normal and its smoothing group. */
export const RING_BYTES: usize = 20;
export const NOTE_BYTES: usize = offsetof<Note>();

/** What is known of a vertex while its normals are found. */
@unmanaged
class Note {
  state: i32;
  ringStart: i32;
  ringSize: i32;
}

@unmanaged
export class Smoother {
  normals: Floats;
  /** One for each vertex of the stage, which start as zeros. */
  notes: Ints;
  /** For each vertex, the first at the same place. Without this, each vertex has its own normal. */
  firsts: Ints;
  rings: Floats;
  /** Once the rings are sized, for each of the stage's triangles that begins a face: whether that has a sharp vertex. */
  sharpFaces: Bytes;

  @inline sharpFace(run: Run, face: i32): usize {
    return this.sharpFaces + usize(run.firstTriangle + run.trianglesBefore(face));
  }

  @inline welded(vertex: i32): i32 {
    return this.firsts ? intAt(this.firsts, vertex) : vertex;
  }

  @inline note(vertex: i32): Note {
    return changetype<Note>(this.notes + usize(vertex) * NOTE_BYTES);
  }

  /** It may be below `normals`, which the wrapping of addresses takes care of. */
  @inline indexOf(normal: usize): i32 {
    return i32((normal - this.normals) >> 4);
  }
}

/** Transforms a file's normals into `to`. One with no direction becomes zero. */
export function placeNormals(given: Floats, count: i32, matrix: Doubles, to: Floats): void {
  for (let n = 0; n < count; n++) {
    const x = f64(load<f32>(given + usize(n) * 12));
    const y = f64(load<f32>(given + usize(n) * 12, 4));
    const z = f64(load<f32>(given + usize(n) * 12, 8));
    const placedX = rowTimes(matrix, x, y, z);
    const unit = directionAndLength(placedX, rowTimes(matrix + 32, x, y, z), rowTimes(matrix + 64, x, y, z));
    setVector(to, n, f32x4.replace_lane(unit, 3, 0));
  }
}

/** Makes corners' indices into `placed` index `normals`. Returns how many have none to use, and are left at −1. */
export function adoptNormals(smoother: Smoother, indices: Ints, count: i32, placed: Floats): i32 {
  let missing = 0;
  for (let c = 0; c < count; c++) {
    const n = intAt(indices, c);
    const usable = n >= 0 && v128.any_true(vectorAt(placed, n));
    setInt(indices, c, usable ? smoother.indexOf(placed) + n : -1);
    missing += usable ? 0 : 1;
  }
  return missing;
}

/** Replaces the vertex at each of a run's corners by the first at the same place, less the run's first vertex. */
function weldCorners(smoother: Smoother, run: Run): void {
  if (!smoother.firsts) return;
  const firstVertex = run.firstVertex;
  const firsts = smoother.firsts + (usize(firstVertex) << 2);
  for (let at = run.corners, end = run.cornersEnd(run.faceCount - 1); at < end; at += 4)
    store<i32>(at, intAt(firsts, load<i32>(at)) - firstVertex);
}

/** `vectors` has room for one for each face. It spoils the run. */
export function sumFaceNormals(smoother: Smoother, run: Run, vectors: Floats): void {
  findAreaVectors(run, vectors);
  weldCorners(smoother, run);
  const normals = slot(smoother.normals, run.firstVertex);
  for (let f = 0, count = run.faceCount, at = run.corners; f < count; f++) {
    const vector = vectorAt(vectors, f);
    for (const end = run.cornersEnd(f); at < end; at += 4) {
      const sum = slot(normals, load<i32>(at));
      v128.store(sum, add(v128.load(sum), vector));
    }
  }
}

/** Marks as sharp the vertices where smoothing groups meet. */
export function markGroups(smoother: Smoother, run: Run): void {
  const wanted = SHARP + run.smoothingGroup;
  for (let c = run.firstCorner, end = run.start(run.faceCount); c < end; c++) {
    const note = smoother.note(smoother.welded(run.vertex(c)));
    note.state = note.state === 0 || note.state === wanted ? wanted : SHARP;
  }
}

/** Returns whether any vertex is sharp. */
export function averageNormals(smoother: Smoother, from: i32, to: i32): bool {
  const normals = smoother.normals;
  let isAnySharp = false;
  for (let v = from; v < to; v++) {
    const sum = vectorAt(normals, v);
    const mean = smoother.welded(v) < v ? vectorAt(normals, smoother.welded(v)) : meanDirection(sum);
    setVector(normals, v, mean);
    if (!v128.any_true(mean) && v128.any_true(sum)) smoother.note(v).state = SHARP;
    if (smoother.note(v).state === SHARP) isAnySharp = true;
  }
  return isAnySharp;
}

/**
 * If every face at a vertex is within half the crease angle of their mean, any two are within the whole angle, and
 * one normal serves them all. That settles nearly every vertex of a smooth mesh; the rest are marked sharp.
 * It spoils the run.
 */
export function markCreases(smoother: Smoother, run: Run, vectors: Floats, cosHalfCrease: f32): bool {
  findAreaVectors(run, vectors);
  weldCorners(smoother, run);
  const count = run.faceCount;
  for (let f = 0; f < count; f++) setVector(vectors, f, normalAndArea(vectorAt(vectors, f)));
  const normals = slot(smoother.normals, run.firstVertex);
  let isAnySharp = false;
  for (let f = 0, at = run.corners; f < count; f++) {
    const normal = vectorAt(vectors, f);
    for (const end = run.cornersEnd(f); at < end; at += 4) {
      if (dot3(normal, vectorAt(normals, load<i32>(at))) >= cosHalfCrease || !v128.any_true(normal)) continue;
      smoother.note(run.firstVertex + load<i32>(at)).state = SHARP;
      isAnySharp = true;
    }
  }
  return isAnySharp;
}

/** It spoils the run. */
export function sizeRings(smoother: Smoother, run: Run): void {
  weldCorners(smoother, run);
  const notes = changetype<usize>(smoother.note(run.firstVertex));
  for (let f = 0, count = run.faceCount, at = run.corners; f < count; f++) {
    let isSharp = 0;
    for (const end = run.cornersEnd(f); at < end; at += 4) {
      const note = changetype<Note>(notes + load<usize>(at) * NOTE_BYTES);
      note.ringSize++;
      isSharp |= i32(note.state === SHARP);
    }
    store<u8>(smoother.sharpFace(run, f), isSharp);
  }
}

/** Gives each sharp vertex an empty ring, from place `next`. Returns the place after the last. */
export function layOutRings(smoother: Smoother, from: i32, to: i32, next: i32): i32 {
  let total = next;
  for (let v = from; v < to; v++) {
    const note = smoother.note(v);
    note.ringStart = total;
    if (note.state === SHARP) total += note.ringSize;
    note.ringSize = 0;
  }
  return total;
}

export function fillRings(smoother: Smoother, run: Run): void {
  for (let f = 0; f < run.faceCount; f++) {
    if (!load<u8>(smoother.sharpFace(run, f))) continue;
    const end = run.start(f + 1);
    const normal = faceNormal(run, run.start(f), end);
    for (let c = run.start(f); c < end; c++) {
      const note = smoother.note(smoother.welded(run.vertex(c)));
      if (note.state !== SHARP) continue;
      const at = smoother.rings + usize(note.ringStart + note.ringSize++) * RING_BYTES;
      v128.store(at, normal);
      store<i32>(at, run.smoothingGroup, 16);
    }
  }
}

/**
 * Gives a normal to each of the run's corners that is still −1 in `indices`. That of a sharp corner is written to
 * `extras`; returns how many there were.
 */
export function chooseNormals(smoother: Smoother, run: Run, indices: Ints, cosCrease: f32, extras: Floats): i32 {
  const firstVertex = run.firstVertex;
  let written = 0;
  for (let f = 0; smoother.sharpFaces && f < run.faceCount; f++) {
    if (!load<u8>(smoother.sharpFace(run, f))) continue;
    const end = run.start(f + 1);
    const normal = faceNormal(run, run.start(f), end);
    for (let c = run.start(f); c < end; c++) {
      const note = smoother.note(smoother.welded(run.vertex(c)));
      if (intAt(indices, c - run.firstCorner) !== -1 || note.state !== SHARP) continue;
      setInt(indices, c - run.firstCorner, smoother.indexOf(extras) + written);
      const ring = smoother.rings + usize(note.ringStart) * RING_BYTES;
      setVector(extras, written++, ringNormal(normal, run.smoothingGroup, ring, note.ringSize, cosCrease));
    }
  }
  for (let at = run.corners, to = indices, end = run.cornersEnd(run.faceCount - 1); at < end; at += 4, to += 4)
    store<i32>(to, select<i32>(firstVertex + load<i32>(at), load<i32>(to), load<i32>(to) === -1));
  return written;
}

/** Writes the row of `triangleNormals` of each triangle whose corners do not all have their vertex's normal. */
export function assignNormals(run: Run, triangulation: Ints, indices: Ints): void {
  for (let t = 0, count = run.trianglesBefore(run.faceCount); t < count; t++) {
    const a = intAt(indices, run.cornerOf(triangulation, t, 0) - run.firstCorner);
    const b = intAt(indices, run.cornerOf(triangulation, t, 1) - run.firstCorner);
    const c = intAt(indices, run.cornerOf(triangulation, t, 2) - run.firstCorner);
    const row = run.geometry.row(run.firstTriangle + t);
    if (a === load<i32>(row) && b === load<i32>(row, 4) && c === load<i32>(row, 8)) continue;
    store<i32>(row, load<i32>(row, 12) | OWN_NORMALS, 12);
    setVector(run.geometry.triangleNormals, run.firstTriangle + t, i32x4(a, b, c, 0));
  }
}

/** The area-weighted mean of a ring's faces that share a face's smoothing group and lie within the crease angle. */
function ringNormal(own: v128, group: i32, ring: usize, size: i32, cosCrease: f32): v128 {
  if (group === 0) return own;
  let sum = splat(0);
  for (let k = 0, step = 1 + (size - 1) / MOST_NEIGHBOURS; k < size; k += step) {
    const at = ring + usize(k) * RING_BYTES;
    const normal = v128.load(at);
    // The slack lets faces that meet at exactly the crease angle count as smooth, however they round.
    if (load<i32>(at, 16) === group && dot3(own, normal) >= cosCrease - 1e-6) sum = add(sum, weighted(normal));
  }
  const mean = meanDirection(sum);
  return v128.any_true(mean) ? mean : own;
}

/** @inline */
function weighted(faceNormal: v128): v128 {
  return mul(f32x4.replace_lane(faceNormal, 3, 1), splat(f32x4.extract_lane(faceNormal, 3)));
}

/** Scales a sum of (area × normal, area) to unit length, or gives zero where its faces cancel. @inline */
function meanDirection(sum: v128): v128 {
  const mean = mul(sum, splat(1 / f32x4.extract_lane(sum, 3)));
  const squared = dot3(mean, mean);
  return squared > 1e-10 ? mul(mean, splat(1 / sqrt(squared))) : splat(0);
}
