// Orders polylines for a plotter: after each, the pen goes to the nearest end of one that is still to draw.

import { Grid } from "../math/grid.js";
import { Paths } from "../math/paths.js";
import { doubles } from "../util/arrays.js";

export function inPenOrder(paths: Paths, width: number, height: number): Paths {
  // Path p has the ends 2·p and 2·p + 1, each a box of no size.
  const boxes = doubles(8 * paths.count);
  for (let at = 0; at < boxes.length; at++) {
    const path = at >> 3;
    boxes[at] = paths.points[2 * (paths.start(path) + (at & 4 ? paths.size(path) - 1 : 0)) + (at & 1)];
  }
  const isDrawn = new Uint8Array(paths.count);
  const ordered = new Paths();
  let waiting = Int32Array.from({ length: 2 * paths.count }, (_, end) => end);
  let [x, y] = [-width / 2, -height / 2];
  while (waiting.length > 0) {
    // A fresh grid whenever half are done keeps the search from crossing ever more empty cells.
    const grid = new Grid(waiting, { values: boxes, stride: 4 }, width, height);
    for (let left = Math.ceil(waiting.length / 4); left > 0; left--) {
      const end = nearestEnd(grid, boxes, isDrawn, x, y);
      const [first, size] = [paths.start(end >> 1), paths.size(end >> 1)];
      for (let k = 0; k < size; k++) {
        const at = 2 * (first + (end & 1 ? size - 1 - k : k));
        x = paths.points[at];
        y = paths.points[at + 1];
        ordered.addPoint(x, y);
      }
      ordered.endPath();
      isDrawn[end >> 1] = 1;
    }
    waiting = waiting.filter((end) => !isDrawn[end >> 1]);
  }
  return ordered;
}

/** Searches rings of cells until no farther ring can hold anything nearer. */
function nearestEnd(grid: Grid, boxes: Float64Array, isDrawn: Uint8Array, x: number, y: number): number {
  const [column, row] = [grid.column(x), grid.row(y)];
  let best = -1;
  let least = Number.POSITIVE_INFINITY;
  for (
    let ring = 0;
    ring <= Math.max(grid.columns, grid.rows) && Math.sqrt(least) > (ring - 1) * grid.cellSize;
    ring++
  ) {
    for (let j = Math.max(0, row - ring); j <= Math.min(grid.rows - 1, row + ring); j++) {
      for (let i = column - ring; i <= column + ring; i += Math.abs(j - row) === ring ? 1 : 2 * ring) {
        if (i < 0 || i >= grid.columns) continue;
        for (let at = grid.starts[j * grid.columns + i]; at < grid.starts[j * grid.columns + i + 1]; at++) {
          const end = grid.entries[at];
          const dx = boxes[4 * end] - x;
          const dy = boxes[4 * end + 1] - y;
          if (isDrawn[end >> 1] || dx * dx + dy * dy >= least) continue;
          best = end;
          least = dx * dx + dy * dy;
        }
      }
    }
  }
  return best;
}
