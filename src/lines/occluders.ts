// The faces that can hide a line, projected in double precision and filed in a grid, nearest first.

import { Clipper } from "../camera/clip.js";
import type { View } from "../camera/view.js";
import { Grid } from "../math/grid.js";
import { doubles, IntList, sortedByKey, withRoom } from "../util/arrays.js";

/** A record is a box, the least and greatest depth, three corners with a positive area, and a plane in stage space. */
export const STRIDE = 16;
export const LEAST_DEPTH = 4;
export const MOST_DEPTH = 5;
export const CORNERS = 6;
/** a, b, c, d: the distance a·x + b·y + c·z + d is positive on the eye's side. */
const PLANE = 12;

export class Occluders {
  records: Float64Array;
  /** Each one's triangle on the stage. */
  readonly sources = new IntList();
  readonly grid: Grid;

  constructor(view: View, normals: Float64Array, sines: Float32Array) {
    const { stage, projection, width, height, culled } = view;
    const clipper = new Clipper(stage, projection, width, height);
    this.records = doubles(STRIDE * (stage.triangleCount + 16));
    for (let triangle = 0; triangle < stage.triangleCount; triangle++) {
      if (sines[triangle] * culled < 0 || sines[triangle] === 0) continue;
      const count = clipper.clipTriangle(triangle);
      const { corners } = clipper;
      for (let at = 0; projection.perspective && at < 3 * count; at += 3) {
        corners[at] /= corners[at + 2];
        corners[at + 1] /= corners[at + 2];
      }
      const side = Math.sign(sines[triangle]);
      for (let k = 2; k < count; k++) {
        const record = this.add(triangle, corners, 3 * (side > 0 ? k : k - 1), 3 * (side > 0 ? k - 1 : k));
        this.records[record + PLANE + 3] = 0;
        for (let axis = 0; axis < 3; axis++) {
          const component = side * normals[3 * triangle + axis];
          this.records[record + PLANE + axis] = component;
          this.records[record + PLANE + 3] -= component * stage.positions[3 * stage.triangles[4 * triangle] + axis];
        }
      }
    }
    const order = sortedByKey(this.sources.length, (index) => this.records[STRIDE * index + LEAST_DEPTH]);
    this.grid = new Grid(order, { values: this.records, stride: STRIDE }, width, height);
  }

  /** How far a point is from a record's plane, towards the eye. */
  distance(record: number, points: Float64Array, at: number): number {
    const { records } = this;
    const plane = record + PLANE;
    return (
      records[plane] * points[at] +
      records[plane + 1] * points[at + 1] +
      records[plane + 2] * points[at + 2] +
      records[plane + 3]
    );
  }

  private add(triangle: number, corners: Float64Array, second: number, third: number): number {
    const record = STRIDE * this.sources.length;
    this.records = withRoom(this.records, record + STRIDE);
    const { records } = this;
    for (let axis = 0; axis < 2; axis++) {
      records[record + CORNERS + axis] = corners[axis];
      records[record + CORNERS + 2 + axis] = corners[second + axis];
      records[record + CORNERS + 4 + axis] = corners[third + axis];
      records[record + axis] = Math.min(corners[axis], corners[second + axis], corners[third + axis]) - 1e-6;
      records[record + 2 + axis] = Math.max(corners[axis], corners[second + axis], corners[third + axis]) + 1e-6;
    }
    // Rounded as the sort will round it.
    records[record + LEAST_DEPTH] = Math.fround(Math.min(corners[2], corners[second + 2], corners[third + 2]));
    records[record + MOST_DEPTH] = Math.fround(Math.max(corners[2], corners[second + 2], corners[third + 2]));
    this.sources.push(triangle);
    return record;
  }
}
