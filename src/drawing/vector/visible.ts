// Drops the polygons that later ones cover wholly. The test is exact: take a point inside what is left of a polygon,
// find a later one over that point, subtract it, and go on until a point is uncovered or nothing is left.
//
// That takes a step for each polygon in view over a hidden one, which is quadratic on slivers and stacks. Once it has
// cost more than a plain mesh would, a Cover is built to settle all but the close calls.

import { Grid } from "../../math/grid.js";
import { Paths } from "../../math/paths.js";
import { Polygon } from "../../math/polygon.js";
import { IntList, ints } from "../../util/arrays.js";
import type { Painting } from "../../visibility/painting.js";
import { cornersOf } from "../drawing.js";
import { Cover } from "./cover.js";
import type { Progress } from "./progress.js";
import { contains, Remainder } from "./remainder.js";

/** Convex polygons in painting order, and the screen triangle of each. */
export interface Pieces {
  readonly outlines: Paths;
  readonly triangles: IntList;
}

/** In square pixels: less than a file's coordinates can show. */
const LEAST_AREA = 1e-5;
/** After this many subtractions a polygon is kept, which is always safe. */
const MOST_STEPS = 50_000;
/** Work is counted in tests of a point against a polygon. */
const STEP_WORK = 20;
const WORK_PER_PIECE = 300;
const LEAST_WORK = 500_000;

export function visiblePieces(painting: Painting, width: number, height: number, progress: Progress): Pieces {
  const all: Pieces = { outlines: new Paths(), triangles: new IntList() };
  const page = cornersOf([-width / 2, -height / 2, width / 2, height / 2]);
  const polygon = new Polygon();
  for (let piece = 0; piece < painting.pieces.length; piece++) {
    if (painting.outline(piece, polygon).keepInside(page, 0, 4).area() < LEAST_AREA) continue;
    all.outlines.addPath(polygon.points, polygon.size);
    all.triangles.push(painting.pieces.items[piece]);
  }

  const { outlines } = all;
  const subtraction = new Subtraction(outlines, width, height);
  const shows = ints(outlines.count);
  let cover: Cover | undefined;
  for (let piece = outlines.count - 1; piece >= 0; piece--) {
    if (subtraction.work > LEAST_WORK + WORK_PER_PIECE * outlines.count) cover ??= new Cover(outlines);
    shows[piece] = Number(cover?.shows(piece) ?? subtraction.shows(piece));
    progress.reach(1 - piece / outlines.count);
  }

  const visible: Pieces = { outlines: new Paths(), triangles: new IntList() };
  for (let piece = 0; piece < outlines.count; piece++) {
    if (!shows[piece]) continue;
    visible.outlines.addPath(outlines.path(piece), outlines.size(piece));
    visible.triangles.push(all.triangles.items[piece]);
  }
  return visible;
}

export class Subtraction {
  /** Spent on the polygons that were settled. One large polygon behind a dense mesh does not make a scene hard. */
  work = 0;
  private tests = 0;
  private readonly outlines: Paths;
  private readonly grid: Grid;
  private readonly remainder: Remainder;

  constructor(outlines: Paths, width: number, height: number) {
    const lastFirst = ints(outlines.count).map((_, at) => outlines.count - 1 - at);
    this.outlines = outlines;
    this.grid = new Grid(lastFirst, { values: outlines.boxes(), stride: 4 }, width, height);
    this.remainder = new Remainder(outlines, isSliver);
  }

  shows(piece: number): boolean {
    const { remainder } = this;
    remainder.start(piece);
    this.tests = 0;
    for (let step = 1; step <= MOST_STEPS; step++) {
      const cover = this.topmostAt(remainder.part.middle(0), remainder.part.middle(1), piece);
      if (cover >= 0) remainder.subtract(cover);
      if (cover < 0 || !remainder.next()) {
        this.work += this.tests + STEP_WORK * step;
        return cover < 0;
      }
    }
    return true;
  }

  private topmostAt(x: number, y: number, piece: number): number {
    const { grid, outlines } = this;
    const cell = grid.row(y) * grid.columns + grid.column(x);
    for (let at = grid.starts[cell]; at < grid.starts[cell + 1] && grid.entries[at] > piece; at++) {
      this.tests++;
      if (contains(outlines, grid.entries[at], x, y)) return grid.entries[at];
    }
    return -1;
  }
}

function isSliver(part: Polygon): boolean {
  return part.isSliver();
}
