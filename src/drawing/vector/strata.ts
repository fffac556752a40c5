// Sorts visible pieces into strata, to be painted in turn: pictures, polygons, pictures, polygons, pictures. A piece lies
// in the lowest stratum of its kind that is under nothing which it covers, so no piece is cut.
//
// A picture shows the whole scene, and so is right wherever it is painted. The top stratum can thus take all that is left.

import type { Arena } from "../../kernel/arena.js";
import { ABSENT, loops } from "../../kernel/records.js";
import { keyedTreeOf } from "./hidden/keyed-tree.js";
import { addPiece, noPieces, type Pieces } from "./pieces.js";

const TOP = 4;

/** From the bottom up. Polygons have the odd places. `isCarried` is asked about screen triangles. */
export function intoStrata(
  arena: Arena,
  { outlines, triangles }: Pieces,
  isCarried: (triangle: number) => boolean,
): Pieces[] {
  const strata = Array.from({ length: TOP + 1 }, noPieces);
  const earlier = keyedTreeOf(arena, outlines);
  for (let piece = 0; piece < outlines.count; piece++) {
    const triangle = triangles.items[piece];
    // A key is minus a stratum.
    const key = arena.kernel.call(loops.leastKeyOver, earlier, piece);
    const under = key === ABSENT ? 0 : -key;
    const stratum = (under % 2 === 1) === isCarried(triangle) ? under : Math.min(TOP, under + 1);
    if (stratum > 0) arena.kernel.call(loops.setShapeKey, earlier, piece, -stratum);
    addPiece(strata[stratum], outlines.path(piece), outlines.size(piece), triangle);
  }
  return strata;
}
