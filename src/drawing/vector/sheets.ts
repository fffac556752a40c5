// Sorts visible pieces into a few sheets, by how many others lie over each. No two pieces of an upper sheet overlap.

import { RECORD, type ScreenTriangles } from "../../camera/screen-triangles.js";
import { Grid } from "../../math/grid.js";
import { Paths } from "../../math/paths.js";
import { Polygon } from "../../math/polygon.js";
import { IntList, ints } from "../../util/arrays.js";
import type { Pieces } from "./visible.js";

/** The bottom sheet takes all that is deeper, in painting order. */
const DEEPEST = 4;

/** From the bottom up. */
export function intoSheets(
  { outlines, triangles }: Pieces,
  whole: ScreenTriangles,
  width: number,
  height: number,
): Pieces[] {
  const depths = depthsOf(outlines, width, height);
  const polygon = new Polygon();
  const uncovered = new Map<number, number>();
  for (let piece = 0; piece < outlines.count; piece++) {
    const area = depths[piece] === 0 ? polygon.load(outlines.path(piece), 0, outlines.size(piece)).area() : 0;
    uncovered.set(triangles.items[piece], (uncovered.get(triangles.items[piece]) ?? 0) + area);
  }

  const sheets = Array.from(
    { length: DEEPEST + 1 },
    (): Pieces => ({ outlines: new Paths(), triangles: new IntList() }),
  );
  const rejoined = new Set<number>();
  for (let piece = 0; piece < outlines.count; piece++) {
    const triangle = triangles.items[piece];
    if (rejoined.has(triangle)) continue;
    // A triangle with nothing over any of its pieces need not have been cut.
    const isWhole =
      depths[piece] === 0 &&
      polygon.load(whole.records, RECORD * triangle, 3).area() - (uncovered.get(triangle) ?? 0) < 1e-4;
    if (isWhole) rejoined.add(triangle);
    else polygon.load(outlines.path(piece), 0, outlines.size(piece));
    sheets[depths[piece]].outlines.addPath(polygon.points, polygon.size);
    sheets[depths[piece]].triangles.push(triangle);
  }
  return sheets.filter((sheet) => sheet.outlines.count > 0).reverse();
}

function depthsOf(outlines: Paths, width: number, height: number): Int32Array {
  const boxes = outlines.boxes();
  const lastFirst = Int32Array.from({ length: outlines.count }, (_, at) => outlines.count - 1 - at);
  const grid = new Grid(lastFirst, { values: boxes, stride: 4 }, width, height);
  const [depths, testedFor] = [ints(outlines.count), ints(outlines.count).fill(-1)];
  const overlap = new Polygon();
  for (const piece of lastFirst) {
    const [left, top, right, bottom] = boxes.subarray(4 * piece, 4 * piece + 4);
    for (let row = grid.row(top); row <= grid.row(bottom); row++) {
      for (let cell = row * grid.columns + grid.column(left); cell <= row * grid.columns + grid.column(right); cell++) {
        for (
          let at = grid.starts[cell];
          at < grid.starts[cell + 1] && grid.entries[at] > piece && depths[piece] < DEEPEST;
          at++
        ) {
          const over = grid.entries[at];
          if (depths[over] < depths[piece] || testedFor[over] === piece) continue;
          testedFor[over] = piece;
          if (
            boxes[4 * over] >= right ||
            boxes[4 * over + 1] >= bottom ||
            boxes[4 * over + 2] <= left ||
            boxes[4 * over + 3] <= top
          )
            continue;
          overlap.load(outlines.points, 2 * outlines.start(piece), outlines.size(piece));
          if (!overlap.keepInside(outlines.points, 2 * outlines.start(over), outlines.size(over)).isSliver()) {
            depths[piece] = Math.min(DEEPEST, depths[over] + 1);
          }
        }
      }
    }
  }
  return depths;
}
