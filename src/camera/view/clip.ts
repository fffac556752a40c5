// Sutherland-Hodgman clipping (1974) in homogeneous coordinates, before the division by w.
// A polygon passes one plane at a time: each edge keeps its inside end, and adds the point where it crosses.

import type { Stage } from "../../geometry/stage.js";
import { MOST_CORNERS } from "../../kernel/records.js";
import { GUARD_BAND, type Projection, toClipSpace } from "./projection.js";

export class Clipper {
  /** Clip x, y and depth of each corner of the latest result. */
  corners = new Float64Array(6 * MOST_CORNERS);
  private spare = new Float64Array(6 * MOST_CORNERS);
  private readonly planes: number[][];
  private readonly stage: Stage;
  private readonly halfWidth: number;
  private readonly halfHeight: number;
  private readonly projection: Projection;

  /** Clips to the near plane, and to this many pixels either side of the picture's centre. */
  constructor(stage: Stage, projection: Projection, halfWidth = GUARD_BAND, halfHeight = GUARD_BAND) {
    this.stage = stage;
    this.halfWidth = halfWidth;
    this.halfHeight = halfHeight;
    this.projection = projection;
    this.planes = clipPlanes(projection, halfWidth, halfHeight);
  }

  /** Returns how many corners are left. */
  clipTriangle(triangle: number): number {
    const { positions, triangles } = this.stage;
    let isWhole = true;
    for (let k = 0; k < 3; k++) {
      toClipSpace(this.projection, positions, triangles[4 * triangle + k], this.corners, 3 * k);
      isWhole &&= isInside(this.projection, this.halfWidth, this.halfHeight, this.corners, 3 * k);
    }
    if (isWhole) return 3;
    let count = 3;
    for (const plane of this.planes) {
      count = clipPolygon(this.corners, count, plane, this.spare);
      const result = this.spare;
      this.spare = this.corners;
      this.corners = result;
    }
    return count < 3 ? 0 : Math.min(count, MOST_CORNERS);
  }
}

/** Whether a point in clip space is on the inner side of all the `clipPlanes`. */
export function isInside(
  { perspective, near }: Projection,
  halfWidth: number,
  halfHeight: number,
  points: Float64Array,
  at: number,
): boolean {
  const w = perspective ? points[at + 2] : 1;
  return points[at + 2] >= near && Math.abs(points[at]) <= halfWidth * w && Math.abs(points[at + 1]) <= halfHeight * w;
}

/** a, b, c, d of the near plane and the four sides. A point is inside where a·x + b·y + c·depth + d ≥ 0. */
export function clipPlanes({ perspective, near }: Projection, halfWidth: number, halfHeight: number): number[][] {
  const timesW = (pixels: number): number[] => (perspective ? [pixels, 0] : [0, pixels]);
  return [
    [0, 0, 1, -near],
    [1, 0, ...timesW(halfWidth)],
    [-1, 0, ...timesW(halfWidth)],
    [0, 1, ...timesW(halfHeight)],
    [0, -1, ...timesW(halfHeight)],
  ];
}

function clipPolygon(input: Float64Array, count: number, plane: number[], output: Float64Array): number {
  let written = 0;
  for (let to = 0, from = 3 * (count - 1); to < 3 * count; from = to, to += 3) {
    const fromSide = distance(plane, input, from);
    const toSide = distance(plane, input, to);
    if (fromSide >= 0 !== toSide >= 0) {
      // Going from the inside end, two triangles that share the edge get the very same point.
      const inside = fromSide >= 0 ? from : to;
      const outside = fromSide >= 0 ? to : from;
      const share = Math.max(fromSide, toSide) / Math.abs(fromSide - toSide);
      for (let k = 0; k < 3; k++)
        output[written++] = input[inside + k] + share * (input[outside + k] - input[inside + k]);
    }
    if (toSide >= 0) for (let k = 0; k < 3; k++) output[written++] = input[to + k];
  }
  return written / 3;
}

export function distance(plane: number[], corners: Float64Array, at: number): number {
  return plane[0] * corners[at] + plane[1] * corners[at + 1] + plane[2] * corners[at + 2] + plane[3];
}
