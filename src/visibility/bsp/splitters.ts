// Chooses a node's plane. Face planes alone make a list of a convex mesh, since each has all the other faces behind it.
// So a long list is halved by a plane that holds no face: along an axis, or failing that upright on an edge, which suits
// fans and slanted strips. A short list takes the face plane that cuts least.

import { BEHIND, type Fragments, IN_FRONT, SPANNING } from "./fragments.js";

const NO_FACE = -1;
const SHORT_LIST = 24;
/** A candidate is scored on this many of the list's fragments at most. */
const SAMPLE = 48;
const FACE_CANDIDATES = 4;
/** A plane with no face must leave no more than this share on either side. */
const LARGEST_SHARE = 0.8;

export class Splitters {
  /** The latest choice. */
  readonly plane = new Float64Array(4);
  private readonly candidate = new Float64Array(4);
  private readonly sample = new Int32Array(SAMPLE);
  private readonly coordinates = new Float64Array(SAMPLE);
  private readonly tally = new Int32Array(4);
  private readonly fragments: Fragments;
  private size = 0;
  private leastCost = 0;

  constructor(fragments: Fragments) {
    this.fragments = fragments;
  }

  /** Sets `plane` for the list from..to, and returns the fragment whose plane it is, if any. */
  choose(list: Int32Array, from: number, to: number): number {
    const { sample } = this;
    const size = Math.min(SAMPLE, to - from);
    for (let k = 0; k < size; k++) sample[k] = list[from + Math.floor(((k + 0.5) * (to - from)) / size)];
    this.size = size;
    this.leastCost = Number.POSITIVE_INFINITY;

    if (size > SHORT_LIST) {
      let isHalved = false;
      for (let axis = 0; axis < 3; axis++) isHalved = this.tryHalving(this.medianPlane(axis)) || isHalved;
      for (let k = 0; k < 12 && !isHalved; k++)
        isHalved = this.tryHalving(this.edgePlane(sample[(k * 7) % size], k % 3));
      if (isHalved) return NO_FACE;
    }

    let chosen = NO_FACE;
    const candidates = Math.min(size, FACE_CANDIDATES);
    for (let k = 0; k < candidates && this.leastCost >= 4 * size; k++) {
      const fragment = sample[Math.floor(((k + 0.5) * size) / candidates)];
      const tally = this.count(this.facePlane(fragment));
      // Any plane that cuts nothing will do.
      if (this.adoptIfBetter(4 * size * tally[SPANNING] + Math.max(tally[BEHIND], tally[IN_FRONT]))) chosen = fragment;
    }
    return chosen;
  }

  private tryHalving(plane: Float64Array): boolean {
    const tally = this.count(plane);
    const larger = Math.max(tally[BEHIND], tally[IN_FRONT]) + tally[SPANNING];
    return larger <= LARGEST_SHARE * this.size && this.adoptIfBetter(larger + 2 * tally[SPANNING]);
  }

  private count(plane: Float64Array): Int32Array {
    const { tally } = this;
    for (let side = 0; side < 4; side++) tally[side] = 0;
    for (let k = 0; k < this.size; k++) tally[this.fragments.sideOf(this.sample[k], plane)]++;
    return tally;
  }

  private adoptIfBetter(cost: number): boolean {
    if (cost >= this.leastCost) return false;
    this.leastCost = cost;
    for (let k = 0; k < 4; k++) this.plane[k] = this.candidate[k];
    return true;
  }

  /** Through a corner, so that on a regular mesh it runs along edges and cuts nothing. */
  private medianPlane(axis: number): Float64Array {
    const { points, starts } = this.fragments;
    const { coordinates, size } = this;
    for (let k = 0; k < size; k++) coordinates[k] = points[starts.items[this.sample[k]] + axis];
    this.candidate.fill(0)[axis] = 1;
    this.candidate[3] = -coordinates.subarray(0, size).sort()[size >> 1];
    return this.candidate;
  }

  /** From the whole triangle, which is more precise than a sliver of it. One with no area gets any plane. */
  private facePlane(fragment: number): Float64Array {
    const { positions } = this.fragments.stage;
    const [a, b, c] = [this.corner(fragment, 0), this.corner(fragment, 1), this.corner(fragment, 2)];
    return this.planeAlong(
      a,
      b,
      positions[c] - positions[a],
      positions[c + 1] - positions[a + 1],
      positions[c + 2] - positions[a + 2],
    );
  }

  private edgePlane(fragment: number, edge: number): Float64Array {
    const normal = this.facePlane(fragment);
    return this.planeAlong(
      this.corner(fragment, edge),
      this.corner(fragment, (edge + 1) % 3),
      normal[0],
      normal[1],
      normal[2],
    );
  }

  private corner(fragment: number, k: number): number {
    return 3 * this.fragments.stage.triangles[4 * this.fragments.triangle(fragment) + k];
  }

  /** The plane through two of the stage's vertices and along a vector. */
  private planeAlong(a: number, b: number, vx: number, vy: number, vz: number): Float64Array {
    const { positions } = this.fragments.stage;
    const plane = this.candidate;
    const ux = positions[b] - positions[a];
    const uy = positions[b + 1] - positions[a + 1];
    const uz = positions[b + 2] - positions[a + 2];
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    const length = Math.sqrt(x * x + y * y + z * z);
    plane[0] = length > 0 ? x / length : 1;
    plane[1] = length > 0 ? y / length : 0;
    plane[2] = length > 0 ? z / length : 0;
    plane[3] = -(plane[0] * positions[a] + plane[1] * positions[a + 1] + plane[2] * positions[a + 2]);
    return plane;
  }
}
