// The curves where surfaces pass through each other. Two triangles that do so overlap on the screen and in depth, so
// the occluders' grid finds the pairs. Each cuts a segment from the other's plane, and they share what the two have in common.

import type { Stage } from "../geometry/stage.js";
import { ints } from "../util/arrays.js";
import { LEAST_DEPTH, MOST_DEPTH, type Occluders, STRIDE } from "./occluders.js";

const IN_PLANE = 1e-9;

/** Calls back with the two ends, x, y, z each, of every piece of such a curve. */
export function findIntersections(
  stage: Stage,

  occluders: Occluders,
  visit: (ends: Float64Array) => void,
): void {
  const { grid, records, sources } = occluders;
  const { positions, triangles } = stage;
  const [first, second, distances] = [new Float64Array(6), new Float64Array(6), new Float64Array(3)];

  const corners = ints(3 * sources.length);
  for (let at = 0; at < corners.length; at++) corners[at] = triangles[4 * sources.items[(at / 3) | 0] + (at % 3)];
  const areNeighbours = (a: number, b: number): boolean => {
    for (let at = 3 * a; at < 3 * a + 3; at++) {
      if (corners[at] === corners[3 * b] || corners[at] === corners[3 * b + 1] || corners[at] === corners[3 * b + 2])
        return true;
    }
    return false;
  };

  // A corner in the plane counts as in front of it, so a curve along an edge is found from one side.
  const cut = (triangle: number, record: number, ends: Float64Array): boolean => {
    for (let k = 0; k < 3; k++) {
      const distance = occluders.distance(record, positions, 3 * triangles[4 * triangle + k]);
      distances[k] = Math.abs(distance) < IN_PLANE ? 0 : distance;
    }
    let written = 0;
    for (let to = 0, from = 2; to < 3; from = to++) {
      if (distances[from] < 0 === distances[to] < 0) continue;
      const share = distances[from] / (distances[from] - distances[to]);
      const p = 3 * triangles[4 * triangle + from];
      const q = 3 * triangles[4 * triangle + to];
      for (let k = 0; k < 3; k++) ends[written++] = (1 - share) * positions[p + k] + share * positions[q + k];
    }
    return written > 0;
  };

  for (let cell = 0; cell < grid.columns * grid.rows; cell++) {
    for (let i = grid.starts[cell], end = grid.starts[cell + 1]; i < end; i++) {
      const p = STRIDE * grid.entries[i];
      for (let j = i + 1; j < end; j++) {
        const q = STRIDE * grid.entries[j];
        if (records[q + LEAST_DEPTH] > records[p + MOST_DEPTH]) break;
        if (areNeighbours(grid.entries[i], grid.entries[j])) continue;
        const left = Math.max(records[p], records[q]);
        const top = Math.max(records[p + 1], records[q + 1]);
        if (left > Math.min(records[p + 2], records[q + 2]) || top > Math.min(records[p + 3], records[q + 3])) continue;
        const a = sources.items[grid.entries[i]];
        const b = sources.items[grid.entries[j]];
        // A pair may share many cells, and is taken in the first.
        if (grid.row(top) * grid.columns + grid.column(left) !== cell) continue;
        if (cut(a, q, first) && cut(b, p, second) && keepShared(first, second)) visit(first);
      }
    }
  }
}

/** Shortens one segment to what it shares with another on the same line. */
function keepShared(ends: Float64Array, other: Float64Array): boolean {
  let squared = 0;
  let from = 0;
  let to = 0;
  for (let k = 0; k < 3; k++) {
    const step = ends[3 + k] - ends[k];
    squared += step * step;
    from += step * (other[k] - ends[k]);
    to += step * (other[3 + k] - ends[k]);
  }
  const low = Math.max(0, Math.min(from, to) / squared);
  const high = Math.min(1, Math.max(from, to) / squared);
  for (let k = 0; k < 3; k++) {
    const step = ends[3 + k] - ends[k];
    ends[3 + k] = ends[k] + high * step;
    ends[k] += low * step;
  }
  return low < high;
}
