// Chooses a node's plane. Face planes alone make a list of a convex mesh, since each has all the other faces behind it.
// So a long list is halved by a plane that holds no face: along an axis, or failing that upright on an edge, which suits
// fans and slanted strips. A short list takes the face plane that cuts least.

import { doubleAt, intAt, Point, setDouble, setInt } from "../core/memory";
import { Doubles, Ints } from "../core/types";
import { BspFragments, BspPlane, BspSide } from "./bsp-fragments";
import { GrowingList } from "./list";

/** A candidate is scored on this many of the list's fragments at most. */
export const BSP_SAMPLE = 48;
const NO_FACE = -1;
const SHORT_LIST = 24;
const FACE_CANDIDATES = 4;
/** A plane with no face must leave no more than this share on either side. */
const LARGEST_SHARE = 0.8;

@unmanaged
export class BspSplitters {
  fragments: BspFragments;
  /** The latest choice. */
  plane: BspPlane;
  candidate: BspPlane;
  sample: Ints;
  coordinates: Doubles;
  size: i32;
  leastCost: i32;
  /** Of the sample, how many the latest candidate cuts, and how many it leaves whole on its fuller side. */
  spanning: i32;
  fuller: i32;

  /** Sets `plane` for the list from..to, and returns the fragment whose plane it is, if any. */
  choose(list: GrowingList, from: i32, to: i32): i32 {
    if (to - from === 1) {
      this.adopt(this.facePlane(list.at(from)));
      return list.at(from);
    }
    const sample = this.sample;
    const size = min(BSP_SAMPLE, to - from);
    for (let k = 0; k < size; k++) setInt(sample, k, list.at(from + spread(k, size, to - from)));
    this.size = size;
    this.leastCost = i32.MAX_VALUE;

    if (size > SHORT_LIST) {
      let isHalved = false;
      for (let axis = 0; axis < 3; axis++) isHalved = this.tryHalving(this.medianPlane(axis)) || isHalved;
      for (let k = 0; k < 12 && !isHalved; k++)
        isHalved = this.tryHalving(this.edgePlane(intAt(sample, (k * 7) % size), k % 3));
      if (isHalved) return NO_FACE;
    }

    let chosen = NO_FACE;
    const candidates = min(size, FACE_CANDIDATES);
    // Any plane that cuts nothing will do.
    for (let k = 0; k < candidates && this.leastCost >= 4 * size; k++) {
      const fragment = intAt(sample, spread(k, candidates, size));
      this.count(this.facePlane(fragment));
      if (this.adoptIfBetter(4 * size * this.spanning + this.fuller)) chosen = fragment;
    }
    return chosen;
  }

  tryHalving(plane: BspPlane): bool {
    this.count(plane);
    const larger = this.fuller + this.spanning;
    return f64(larger) <= LARGEST_SHARE * f64(this.size) && this.adoptIfBetter(larger + 2 * this.spanning);
  }

  count(plane: BspPlane): void {
    const fragments = this.fragments;
    // A byte for each side.
    let tally = 0;
    for (let k = 0; k < this.size; k++) tally += 1 << (8 * fragments.sideOf(intAt(this.sample, k), plane));
    this.spanning = tally >> (8 * BspSide.spanning);
    this.fuller = max((tally >> (8 * BspSide.behind)) & 255, (tally >> (8 * BspSide.inFront)) & 255);
  }

  @inline adoptIfBetter(cost: i32): bool {
    if (cost >= this.leastCost) return false;
    this.leastCost = cost;
    this.adopt(this.candidate);
    return true;
  }

  @inline adopt(plane: BspPlane): void {
    this.plane.set(plane.a, plane.b, plane.c, plane.d);
  }

  /** Through a corner, so that on a regular mesh it runs along edges and cuts nothing. */
  medianPlane(axis: i32): BspPlane {
    for (let k = 0; k < this.size; k++) {
      const corner = this.fragments.corner(intAt(this.sample, k), 0);
      setDouble(this.coordinates, k, doubleAt(changetype<usize>(corner), axis));
    }
    return this.candidate.set(f64(axis === 0), f64(axis === 1), f64(axis === 2), -median(this.coordinates, this.size));
  }

  /** From the whole triangle, which is more precise than a sliver of it. One with no area gets any plane. */
  facePlane(fragment: i32): BspPlane {
    const shared = this.fragments.geometry.sharedPlane(this.fragments.triangle(fragment));
    if (changetype<usize>(shared)) return this.candidate.set(shared.x, shared.y, shared.z, -shared.offset);
    const a = this.corner(fragment, 0);
    const c = this.corner(fragment, 2);
    return this.planeAlong(a, this.corner(fragment, 1), c.x - a.x, c.y - a.y, c.z - a.z);
  }

  edgePlane(fragment: i32, edge: i32): BspPlane {
    const face = this.facePlane(fragment);
    return this.planeAlong(this.corner(fragment, edge), this.corner(fragment, (edge + 1) % 3), face.a, face.b, face.c);
  }

  @inline corner(fragment: i32, k: i32): Point {
    return this.fragments.triangleCorner(this.fragments.triangle(fragment), k);
  }

  /** The plane through two points and along a vector. */
  planeAlong(from: Point, to: Point, vx: f64, vy: f64, vz: f64): BspPlane {
    const ux = to.x - from.x;
    const uy = to.y - from.y;
    const uz = to.z - from.z;
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    const length = sqrt(x * x + y * y + z * z);
    const a = length > 0 ? x / length : 1;
    const b = length > 0 ? y / length : 0;
    const c = length > 0 ? z / length : 0;
    return this.candidate.set(a, b, c, -from.dot(a, b, c));
  }
}

/** The kth of `count` places that are spread evenly over a list. @inline */
function spread(k: i32, count: i32, length: i32): i32 {
  return count === length ? k : i32(((f64(k) + 0.5) * f64(length)) / f64(count));
}

/** The value that sorting would put at size / 2, by Hoare's selection. */
function median(values: usize, size: i32): f64 {
  const middle = size >> 1;
  for (let low = 0, high = size - 1; low < high; ) {
    const pivot = doubleAt(values, middle);
    let up = low;
    let down = high;
    while (up <= down) {
      while (doubleAt(values, up) < pivot) up++;
      while (pivot < doubleAt(values, down)) down--;
      if (up > down) break;
      const value = doubleAt(values, up);
      setDouble(values, up++, doubleAt(values, down));
      setDouble(values, down--, value);
    }
    if (down < middle) low = up;
    if (middle < up) high = down;
  }
  return doubleAt(values, middle);
}
