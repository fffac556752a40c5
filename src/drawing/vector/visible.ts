// Drops the polygons that later ones cover wholly. The test is exact: take a point inside what is left of a polygon,
// find a later one over that point, subtract it, and go on until a point is uncovered or nothing is left.

import { Grid } from "../../math/grid.js";
import { Paths } from "../../math/paths.js";
import { Polygon } from "../../math/polygon.js";
import { IntList } from "../../util/arrays.js";
import type { Painting } from "../../visibility/painting.js";
import { cornersOf } from "../drawing.js";

/** Convex polygons in painting order, and the screen triangle of each. */
export interface Pieces {
  readonly outlines: Paths;
  readonly triangles: IntList;
}

/** In square pixels: less than a file's coordinates can show. */
const LEAST_AREA = 1e-5;
/** After this many subtractions a polygon is kept, which is always safe. */
const MOST_STEPS = 50_000;

export function visiblePieces(painting: Painting, width: number, height: number): Pieces {
  const all: Pieces = { outlines: new Paths(), triangles: new IntList() };
  const page = cornersOf([-width / 2, -height / 2, width / 2, height / 2]);
  const polygon = new Polygon();
  for (let piece = 0; piece < painting.pieces.length; piece++) {
    if (painting.outline(piece, polygon).keepInside(page, 0, 4).area() < LEAST_AREA) continue;
    all.outlines.addPath(polygon.points, polygon.size);
    all.triangles.push(painting.pieces.items[piece]);
  }

  const { outlines } = all;
  const lastFirst = Int32Array.from({ length: outlines.count }, (_, at) => outlines.count - 1 - at);
  const grid = new Grid(lastFirst, { values: outlines.boxes(), stride: 4 }, width, height);
  const visible: Pieces = { outlines: new Paths(), triangles: new IntList() };
  const shows = showsTest(outlines, grid);
  for (let piece = 0; piece < outlines.count; piece++) {
    if (!shows(piece)) continue;
    visible.outlines.addPath(outlines.path(piece), outlines.size(piece));
    visible.triangles.push(all.triangles.items[piece]);
  }
  return visible;
}

function showsTest(outlines: Paths, grid: Grid): (piece: number) => boolean {
  const { points } = outlines;
  const [rest, outside] = [new Polygon(), new Polygon()];
  const parts = new Paths();

  const coverAt = (x: number, y: number, piece: number): number => {
    const cell = grid.row(y) * grid.columns + grid.column(x);
    for (let at = grid.starts[cell]; at < grid.starts[cell + 1] && grid.entries[at] > piece; at++) {
      let to = 2 * outlines.start(grid.entries[at]);
      const end = to + 2 * outlines.size(grid.entries[at]);
      for (let from = end - 2; to < end; from = to, to += 2) {
        if (
          (points[to] - points[from]) * (y - points[from + 1]) -
            (points[to + 1] - points[from + 1]) * (x - points[from]) <
          -1e-9
        )
          break;
      }
      if (to === end) return grid.entries[at];
    }
    return -1;
  };

  return (piece) => {
    parts.truncate(0);
    rest.load(points, 2 * outlines.start(piece), outlines.size(piece));
    for (let step = 0; step < MOST_STEPS; step++) {
      const cover = coverAt(rest.middle(0), rest.middle(1), piece);
      if (cover < 0) return true;
      for (
        let to = 2 * outlines.start(cover), end = to + 2 * outlines.size(cover), from = end - 2;
        to < end;
        from = to, to += 2
      ) {
        const dx = points[to] - points[from];
        const dy = points[to + 1] - points[from + 1];
        const c = dy * points[from] - dx * points[from + 1];
        if (rest.least(-dy, dx) + c > -1e-9) continue;
        if (!outside.load(rest.points, 0, rest.size).keep(dy, -dx, -c).isSliver())
          parts.addPath(outside.points, outside.size);
        rest.keep(-dy, dx, c);
      }
      if (parts.count === 0) return false;
      rest.load(parts.points, 2 * parts.start(parts.count - 1), parts.size(parts.count - 1));
      parts.truncate(parts.count - 1);
    }
    return true;
  };
}
