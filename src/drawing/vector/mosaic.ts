// Cuts a polygon along a grid into tiles of one colour each, and joins again those that are nearly alike.

import { Polygon } from "../../math/polygon.js";
import { channel } from "../drawing.js";
import { levelsApart } from "../ramp.js";

/** In place of a colour: there is to be no tile. */
export const NO_TILE = -1;

export interface Tile {
  readonly polygon: Polygon;
  readonly color: number;
  /** The most by which its cells' colours may differ from it. */
  readonly error: number;
}

/** Along the picture's longer side. */
const CELLS = 200;
const LEAST_AREA = 1e-5;

export class Mosaic {
  private readonly cell: number;
  private readonly tolerance: number;

  /** `tolerance` is in sRGB levels. */
  constructor({ width, height }: { readonly width: number; readonly height: number }, tolerance: number) {
    this.tolerance = tolerance;
    this.cell = Math.max(2, Math.max(width, height) / CELLS);
  }

  /** A tile may be the polygon itself. */
  tilesOf(polygon: Polygon, colorOf: (cell: Polygon) => number): Tile[] {
    return this.divide(polygon, colorOf).filter(({ color }) => color !== NO_TILE);
  }

  private divide(polygon: Polygon, colorOf: (cell: Polygon) => number): Tile[] {
    const { cell } = this;
    const [left, right] = [polygon.least(1, 0), polygon.greatest(1, 0)];
    const [top, bottom] = [polygon.least(0, 1), polygon.greatest(0, 1)];
    if (Math.max(right - left, bottom - top) < 1.25 * cell) return [{ polygon, color: colorOf(polygon), error: 0 }];
    const [a, b, middle] = right - left > bottom - top ? [1, 0, (left + right) / 2] : [0, 1, (top + bottom) / 2];
    const line = cell * Math.round(middle / cell);
    const tiles = [1, -1]
      .map((side) => new Polygon().load(polygon.points, 0, polygon.size).keep(side * a, side * b, -side * line))
      .flatMap((half) => (half.area() < LEAST_AREA ? [] : this.divide(half, colorOf)));
    return tiles.length === 2 ? joined(polygon, tiles[0], tiles[1], this.tolerance) : tiles;
  }
}

function joined(polygon: Polygon, first: Tile, second: Tile, tolerance: number): Tile[] {
  if (first.color === second.color)
    return [{ polygon, color: first.color, error: Math.max(first.error, second.error) }];
  const share = first.polygon.area() / polygon.area();
  const apart = levelsApart(first.color, second.color);
  const error = Math.max(first.error + (1 - share) * apart, second.error + share * apart);
  if (error > tolerance || first.color === NO_TILE || second.color === NO_TILE) return [first, second];
  let color = 0;
  for (let k = 0; k < 3; k++)
    color = (color << 8) | Math.round(share * channel(first.color, k) + (1 - share) * channel(second.color, k));
  return [{ polygon, color, error }];
}
