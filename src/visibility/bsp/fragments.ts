// The convex parts of triangles, in stage space, that a tree is being built from.

import type { Stage } from "../../geometry/stage.js";
import { doubles, IntList, withRoom } from "../../util/arrays.js";
import { UNCUT } from "../painting.js";

export const IN_PLANE = 0;
export const BEHIND = 1;
export const IN_FRONT = 2;
export const SPANNING = BEHIND | IN_FRONT;

/** A point this near a plane is in it. The stage is about 1 across. */
const THICKNESS = 1e-10;

export class Fragments {
  count = 0;
  splits = 0;
  /** x, y, z of each fragment's corners in turn. Fragment f has from starts[f] up to starts[f + 1]. */
  points: Float64Array;
  readonly starts = new IntList();
  /** As a Tree has them. */
  readonly cuts = new IntList();
  readonly stage: Stage;
  /** Each fragment's triangle and latest cut. */
  private readonly origins = new IntList();

  constructor(stage: Stage) {
    const { positions, triangles, triangleCount } = stage;
    this.stage = stage;
    this.points = doubles(Math.ceil(9.5 * triangleCount) + 1024);
    this.starts.push(0);
    for (let triangle = 0, at = 0; triangle < triangleCount; triangle++) {
      for (let corner = 4 * triangle; corner < 4 * triangle + 3; corner++) {
        for (let k = 0; k < 3; k++) this.points[at++] = positions[3 * triangles[corner] + k];
      }
      this.close(at, triangle, UNCUT);
    }
  }

  triangle(fragment: number): number {
    return this.origins.items[2 * fragment];
  }

  latestCut(fragment: number): number {
    return this.origins.items[2 * fragment + 1];
  }

  sideOf(fragment: number, plane: Float64Array): number {
    let side = IN_PLANE;
    for (let at = this.starts.items[fragment], end = this.starts.items[fragment + 1]; at < end; at += 3) {
      const distance = this.distance(at, plane);
      side |= (distance < -THICKNESS ? BEHIND : 0) | (distance > THICKNESS ? IN_FRONT : 0);
    }
    return side;
  }

  /** Adds the parts behind and in front of a node's plane, and returns the first of them. */
  split(fragment: number, plane: Float64Array, node: number): number {
    const start = this.starts.items[fragment];
    const end = this.starts.items[fragment + 1];
    let written = this.starts.items[this.count];
    this.points = withRoom(this.points, written + 4 * (end - start));
    const { points } = this;
    for (let side = -1; side <= 1; side += 2) {
      for (let to = start, from = end - 3; to < end; from = to, to += 3) {
        const fromDistance = this.distance(from, plane);
        const toDistance = this.distance(to, plane);
        if (Math.min(fromDistance, toDistance) < -THICKNESS && Math.max(fromDistance, toDistance) > THICKNESS) {
          const share = fromDistance / (fromDistance - toDistance);
          for (let k = 0; k < 3; k++)
            points[written++] = points[from + k] + share * (points[to + k] - points[from + k]);
        }
        if (side * toDistance >= -THICKNESS) for (let k = 0; k < 3; k++) points[written++] = points[to + k];
      }
      this.close(written, this.triangle(fragment), this.cuts.length);
      this.cuts.push(2 * node + (side > 0 ? 1 : 0));
      this.cuts.push(this.latestCut(fragment));
    }
    this.splits++;
    return this.count - 2;
  }

  /** Frees the fragments of a finished subtree. */
  forgetFrom(count: number): void {
    this.count = count;
    this.starts.length = count + 1;
    this.origins.length = 2 * count;
  }

  private close(end: number, triangle: number, cut: number): void {
    this.count++;
    this.starts.push(end);
    this.origins.push(triangle);
    this.origins.push(cut);
  }

  private distance(at: number, plane: Float64Array): number {
    const { points } = this;
    return plane[0] * points[at] + plane[1] * points[at + 1] + plane[2] * points[at + 2] + plane[3];
  }
}
