// How one mesh bends at its edges, and whether each bend is a crease or a step of a curve. geometry/normals/crease-angle.ts
// makes the passes. Half-edge 4t + k runs from corner k of the mesh's triangle t to the next.

import { dot3, sub } from "../../kernel/lanes/simd.kernel";
import { doubleAt, intAt, setDouble, setInt, setVector, vectorAt } from "../../kernel/memory.kernel";
import { Bytes, Doubles, Floats, Ints } from "../../kernel/types.kernel";
import { triangleNormal } from "../faces.kernel";
import { Geometry } from "../geometry.kernel";

/** A bend is the distance between two unit normals, from 0 to 2, in this many steps. */
export const BEND_STEPS = 64;
/** A third of a degree. */
const FLAT: f32 = 0.006;
/** About 9°. A lesser bend is never taken for a crease. */
const SLIGHT = 5;
/** About 44°. Nobody draws a curve in larger steps beside a flat face. */
const STEEP = 24;
/** The search for a twin gives up after this many, so that a fan's cost stays linear. */
const MOST_TRIES = 32;

@unmanaged
export class Bends {
  geometry: Geometry;
  firstTriangle: i32;
  firstVertex: i32;
  /** For each of the stage's vertices, the first at the same place. */
  firsts: Ints;
  /** The unit normal and doubled area of each triangle. */
  normals: Floats;
  /** For each vertex, the latest half-edge that leads to a higher vertex or from one and has no twin yet, plus 1. */
  heads: Ints;
  /** For a half-edge in such a list, the next, plus 1. For the later of two twins, −1 − the earlier. */
  links: Ints;
  /** 64 bits for each vertex: the bends of its edges. */
  around: Bytes;
  /** 1 for a triangle that lies in one plane with a neighbour. */
  flats: Bytes;
  /** For each step, the area beside the creases and then beside the curves that bend by that much. */
  tally: Doubles;

  @inline vertex(half: i32, ahead: i32): i32 {
    const row = this.geometry.row(this.firstTriangle + (half >> 2));
    return intAt(this.firsts, intAt(row, ((half & 3) + ahead) % 3)) - this.firstVertex;
  }

  @inline bend(half: i32, twin: i32): f32 {
    const change = sub(vectorAt(this.normals, half >> 2), vectorAt(this.normals, twin >> 2));
    return sqrt(dot3(change, change));
  }

  @inline area(half: i32): f32 {
    return f32x4.extract_lane(vectorAt(this.normals, half >> 2), 3);
  }

  @inline bendsAt(vertex: i32): usize {
    return this.around + (usize(vertex) << 3);
  }
}

/** Returns their doubled area. */
export function measureTriangles(bends: Bends, from: i32, to: i32): f64 {
  let area: f64 = 0;
  for (let t = from; t < to; t++) {
    const normal = triangleNormal(bends.geometry, bends.firstTriangle + t);
    setVector(bends.normals, t, normal);
    area += f32x4.extract_lane(normal, 3);
  }
  return area;
}

export function findBends(bends: Bends, from: i32, to: i32): void {
  for (let half = 4 * from; half < 4 * to; half++) {
    if ((half & 3) === 3 || bends.area(half) === 0) continue;
    const start = bends.vertex(half, 0);
    const end = bends.vertex(half, 1);
    const twin = takeTwin(bends, half, start, end);
    if (twin < 0) continue;
    const bend = bends.bend(half, twin);
    const bit = u64(1) << stepOf(bend);
    store<u64>(bends.bendsAt(start), load<u64>(bends.bendsAt(start)) | bit);
    store<u64>(bends.bendsAt(end), load<u64>(bends.bendsAt(end)) | bit);
    if (bend > FLAT) continue;
    store<u8>(bends.flats + usize(half >> 2), 1);
    store<u8>(bends.flats + usize(twin >> 2), 1);
  }
}

/**
 * A curve goes on bending at the far corners of an edge's two triangles. At a crease they are calm, or the triangles
 * are parts of flat faces. One of over `large` counts as a flat face by itself.
 */
export function tallyBends(bends: Bends, from: i32, to: i32, large: f32): void {
  for (let half = 4 * from; half < 4 * to; half++) {
    const twin = -1 - intAt(bends.links, half);
    if (twin < 0) continue;
    const step = stepOf(bends.bend(half, twin));
    if (step < SLIGHT) continue;
    const near = load<u64>(bends.bendsAt(bends.vertex(half, 2)));
    const far = load<u64>(bends.bendsAt(bends.vertex(twin, 2)));
    const alike = (~u64(0) << ((step * 5) / 8)) & (~u64(0) >> max(0, BEND_STEPS - 1 - (step * 8) / 5));
    const goesOn = (near & alike) !== 0 && (far & alike) !== 0;
    const isCalm = (near | far) >> ((step + 1) / 2) === 0;
    const flatSides = i32(isFlat(bends, half, large)) + i32(isFlat(bends, twin, large));
    const isCrease = isCalm || (step >= STEEP ? flatSides > 0 : flatSides === 2 && !goesOn);
    const at = 2 * step + i32(!isCrease);
    setDouble(bends.tally, at, doubleAt(bends.tally, at) + bends.area(half) + bends.area(twin));
  }
}

/** The earlier half-edge that runs the other way, or −1, in which case this one waits for a later. @inline */
function takeTwin(bends: Bends, half: i32, start: i32, end: i32): i32 {
  const head = bends.heads + (usize(min(start, end)) << 2);
  for (let link = head, tries = 0; load<i32>(link) > 0 && tries < MOST_TRIES; tries++) {
    const other = load<i32>(link) - 1;
    if (bends.vertex(other, 0) === end && bends.vertex(other, 1) === start) {
      store<i32>(link, intAt(bends.links, other));
      setInt(bends.links, half, -1 - other);
      return other;
    }
    link = bends.links + (usize(other) << 2);
  }
  setInt(bends.links, half, load<i32>(head));
  store<i32>(head, half + 1);
  return -1;
}

/** @inline */
function stepOf(bend: f32): i32 {
  return min(i32(bend * f32(BEND_STEPS / 2)), BEND_STEPS - 1);
}

/** @inline */
function isFlat(bends: Bends, half: i32, large: f32): bool {
  return load<u8>(bends.flats + usize(half >> 2)) !== 0 || bends.area(half) > large;
}
