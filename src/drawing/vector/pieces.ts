// The parts of a view's triangles that are on the page.

import { RECORD, type ScreenTriangles } from "../../camera/view/screen-triangles.js";
import type { View } from "../../camera/view/view.js";
import { Paths } from "../../math/paths.js";
import { Polygon } from "../../math/polygon.js";
import { IntList } from "../../util/arrays.js";
import type { Painting } from "../../visibility/painting/painting.js";
import { cornersOf } from "../drawing.js";
import { Outliner } from "./outliner.js";
import { onPage, type Page } from "./page.js";

/** Convex polygons in painting order, and the screen triangle of each. */
export interface Pieces {
  readonly outlines: Paths;
  readonly triangles: IntList;
}

/** In square pixels: less than a file's coordinates can show. */
const LEAST_AREA = 1e-5;

export function noPieces(): Pieces {
  return { outlines: new Paths(), triangles: new IntList() };
}

export function addPiece(pieces: Pieces, points: ArrayLike<number>, size: number, triangle: number): void {
  pieces.outlines.addPath(points, size);
  pieces.triangles.push(triangle);
}

export function paintedPieces(painting: Painting, view: View): Pieces {
  const pieces = noPieces();
  const polygon = new Polygon();
  for (let piece = 0; piece < painting.pieces.length; piece++) {
    keepInView(painting.outline(piece, polygon), view);
    if (polygon.area() >= LEAST_AREA) addPiece(pieces, polygon.points, polygon.size, painting.pieces.items[piece]);
  }
  return pieces;
}

/** The loops around all that some of the triangles cover, on the page. This needs no order. */
export function silhouetteOf(
  triangles: ScreenTriangles,
  view: View,
  page: Page,
  includes: (triangle: number) => boolean,
): Paths {
  const outlines = new Paths();
  const polygon = new Polygon();
  for (let triangle = 0; triangle < triangles.count; triangle++) {
    if (!includes(triangle)) continue;
    keepInView(polygon.load(triangles.records, RECORD * triangle, 3), view);
    if (polygon.size > 2) outlines.addPath(polygon.points, polygon.size);
  }
  return new Outliner([onPage(outlines, page)]).outlineFrom(0);
}

export function cornersOfView({ width, height }: View): number[] {
  return cornersOf([-width / 2, -height / 2, width / 2, height / 2]);
}

function keepInView(polygon: Polygon, view: View): void {
  if (!polygon.isWithin(view.width / 2 - 1, view.height / 2 - 1)) polygon.keepInside(cornersOfView(view), 0, 4);
}
