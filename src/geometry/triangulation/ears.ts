// Ear clipping (Meisters 1975) for a face of thousands of corners. It goes round the ring as earcut does, and decides by
// the same arithmetic, so it cuts the same triangles in the same order. Two things that are quadratic there are not here:
// a tree of the reflex corners finds one that blocks an ear, and a corner that was no ear is passed over until its
// neighbours change or its blocker goes.

import { ABSENT, HullTree } from "../../math/hull-tree.js";
import { Paths } from "../../math/paths.js";
import { IndexSet } from "./index-set.js";

/** Of the outline's size: far more than rounding can move a point across an ear's side. */
const MARGIN = 1e-10;

/** Three corners for each triangle of a counter-clockwise outline, or undefined if it crosses itself and runs out of ears. */
export function clipEars(outline: Float64Array): number[] | undefined {
  const size = outline.length / 2;
  if (!(twiceArea(outline) > 0)) return undefined;
  const ring = new Ring(outline);
  const { before, after, untried } = ring;
  const triangles: number[] = [];
  let ear = size - 1;
  if (ring.coincide(ear, 0)) ear = ring.remove(ear);
  let isConvex = ring.isConvex();
  while (ring.size > 2) {
    const corner = untried.nextAround(ear);
    if (corner < 0) {
      const sizeBefore = ring.size;
      ear = ring.dropFlatCorners(ear);
      if (ring.size === sizeBefore) return undefined;
    } else if (ring.turn(corner) < 0 && (isConvex || !ring.isBlocked(corner))) {
      triangles.push(before[corner], corner, after[corner]);
      ear = ring.remove(corner);
    } else {
      isConvex = false;
      untried.delete(corner);
    }
  }
  return triangles;
}

function twiceArea(outline: Float64Array): number {
  let sum = 0;
  for (let to = 0, from = outline.length - 2; to < outline.length; from = to, to += 2)
    sum += (outline[from] - outline[to]) * (outline[to + 1] + outline[from + 1]);
  return sum;
}

/** The corners that are left. */
class Ring {
  size: number;
  readonly before: Int32Array;
  readonly after: Int32Array;
  /** Those that may be ears. */
  readonly untried: IndexSet;
  private readonly outline: Float64Array;
  /** Each reflex or flat corner has the key 0. */
  private readonly reflex: HullTree;
  /** The corners that each reflex one has kept from being ears. */
  private readonly blocked = new Map<number, number[]>();
  private readonly isRemoved: Uint8Array;
  private readonly margin: number;
  private readonly triangle = new Float64Array(6);

  constructor(outline: Float64Array) {
    const size = outline.length / 2;
    const points = new Paths();
    for (let at = 0; at < outline.length; at += 2) {
      points.addPoint(outline[at], outline[at + 1]);
      points.endPath();
    }
    this.size = size;
    this.outline = outline;
    this.before = new Int32Array(size).map((_, corner) => (corner + size - 1) % size);
    this.after = new Int32Array(size).map((_, corner) => (corner + 1) % size);
    this.untried = new IndexSet(size);
    this.isRemoved = new Uint8Array(size);
    this.reflex = new HullTree(points, "everywhere");
    this.margin = MARGIN * outline.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    for (let corner = 0; corner < size; corner++) this.review(corner);
  }

  /** Negative at a convex corner. */
  turn(corner: number): number {
    const { outline } = this;
    const a = 2 * this.before[corner];
    const b = 2 * corner;
    const c = 2 * this.after[corner];
    return (
      (outline[b + 1] - outline[a + 1]) * (outline[c] - outline[b]) -
      (outline[b] - outline[a]) * (outline[c + 1] - outline[b + 1])
    );
  }

  coincide(a: number, b: number): boolean {
    const { outline } = this;
    return outline[2 * a] === outline[2 * b] && outline[2 * a + 1] === outline[2 * b + 1];
  }

  isConvex(): boolean {
    return this.isRemoved.every((isRemoved, corner) => isRemoved || this.turn(corner) < 0);
  }

  isBlocked(corner: number): boolean {
    const { outline, triangle } = this;
    const first = this.before[corner];
    const last = this.after[corner];
    for (let axis = 0; axis < 2; axis++) {
      triangle[axis] = outline[2 * first + axis];
      triangle[2 + axis] = outline[2 * corner + axis];
      triangle[4 + axis] = outline[2 * last + axis];
    }
    const blocks = (other: number): boolean => {
      if (other === last || this.coincide(other, first) || !isInside(triangle, outline, other)) return false;
      const waiting = this.blocked.get(other) ?? [];
      waiting.push(corner);
      this.blocked.set(other, waiting);
      return true;
    };
    return this.reflex.leastKey(triangle, 3, -this.margin, blocks) !== ABSENT;
  }

  /** Returns the next corner. */
  remove(corner: number): number {
    const { before, after } = this;
    after[before[corner]] = after[corner];
    before[after[corner]] = before[corner];
    this.size--;
    this.isRemoved[corner] = 1;
    this.untried.delete(corner);
    this.release(corner);
    this.review(before[corner]);
    this.review(after[corner]);
    return after[corner];
  }

  /** Goes round until every corner turns, and returns where it stopped. */
  dropFlatCorners(start: number): number {
    let corner = start;
    let end = start;
    for (let isDone = false; !isDone && this.size > 2; ) {
      if (this.coincide(corner, this.after[corner]) || this.turn(corner) === 0) {
        end = this.before[corner];
        this.remove(corner);
        corner = end;
      } else {
        corner = this.after[corner];
        isDone = corner === end;
      }
    }
    return end;
  }

  /** For a corner whose neighbours are new. */
  private review(corner: number): void {
    this.untried.add(corner);
    if (this.turn(corner) >= 0) this.reflex.setKey(corner, 0);
    else this.release(corner);
  }

  private release(blocker: number): void {
    this.reflex.setKey(blocker, ABSENT);
    const waiting = this.blocked.get(blocker);
    if (!waiting) return;
    for (const corner of waiting) if (!this.isRemoved[corner]) this.untried.add(corner);
    this.blocked.delete(blocker);
  }
}

/** The edges count as inside. */
function isInside(triangle: Float64Array, outline: Float64Array, corner: number): boolean {
  for (let axis = 0; axis < 2; axis++) {
    const value = outline[2 * corner + axis];
    if (value < Math.min(triangle[axis], triangle[2 + axis], triangle[4 + axis])) return false;
    if (value > Math.max(triangle[axis], triangle[2 + axis], triangle[4 + axis])) return false;
  }
  const x = outline[2 * corner];
  const y = outline[2 * corner + 1];
  for (let to = 0, from = 4; to < 6; from = to, to += 2)
    if ((triangle[from] - x) * (triangle[to + 1] - y) < (triangle[to] - x) * (triangle[from + 1] - y)) return false;
  return true;
}
