// Sorts visible pieces into strata, to be painted in turn: pictures, polygons, pictures, polygons, pictures. A piece lies
// in the lowest stratum of its kind that is under nothing which it covers, so no piece is cut.
//
// A picture shows the whole scene, and so is right wherever it is painted. The top stratum can thus take all that is left.

import { ABSENT } from "./hidden/hull-tree.js";
import { Overlaps } from "./overlaps.js";
import { addPiece, noPieces, type Pieces } from "./pieces.js";

const TOP = 4;

/** From the bottom up. Polygons have the odd places. `isCarried` is asked about screen triangles. */
export function intoStrata({ outlines, triangles }: Pieces, isCarried: (triangle: number) => boolean): Pieces[] {
  const strata = Array.from({ length: TOP + 1 }, noPieces);
  const earlier = new Overlaps(outlines);
  for (let piece = 0; piece < outlines.count; piece++) {
    const triangle = triangles.items[piece];
    // A key is minus a stratum.
    const key = earlier.leastKey(piece);
    const under = key === ABSENT ? 0 : -key;
    const stratum = (under % 2 === 1) === isCarried(triangle) ? under : Math.min(TOP, under + 1);
    if (stratum > 0) earlier.setKey(piece, -stratum);
    addPiece(strata[stratum], outlines.path(piece), outlines.size(piece), triangle);
  }
  return strata;
}
