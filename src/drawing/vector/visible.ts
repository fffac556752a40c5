// Drops the polygons that later ones cover wholly.
//
// Subtraction decides exactly, but takes a step for each polygon in view over a hidden one, which is quadratic on slivers
// and stacks. Where it costs more than a Cover would, one is built to settle all but the close calls.

import type { View } from "../../camera/view.js";
import { withScratch } from "../../kernel/arena.js";
import { Verdict } from "../../kernel/records.js";
import { Paths } from "../../math/paths.js";
import { Polygon } from "../../math/polygon.js";
import { IntList } from "../../util/arrays.js";
import type { Progress } from "../../util/progress.js";
import type { Painting } from "../../visibility/painting.js";
import { cornersOf } from "../drawing.js";
import { Cover } from "./cover.js";
import { Subtraction } from "./subtraction.js";

/** Convex polygons in painting order, and the screen triangle of each. */
export interface Pieces {
  readonly outlines: Paths;
  readonly triangles: IntList;
}

/** In square pixels: less than a file's coordinates can show. */
const LEAST_AREA = 1e-5;

export function visiblePieces(painting: Painting, view: View, progress: Progress): Pieces {
  const { width, height, threads } = view;
  const all: Pieces = { outlines: new Paths(), triangles: new IntList() };
  const page = cornersOf([-width / 2, -height / 2, width / 2, height / 2]);
  const polygon = new Polygon();
  for (let piece = 0; piece < painting.pieces.length; piece++) {
    painting.outline(piece, polygon);
    if (!polygon.isWithin(width / 2 - 1, height / 2 - 1)) polygon.keepInside(page, 0, 4);
    if (polygon.area() < LEAST_AREA) continue;
    all.outlines.addPath(polygon.points, polygon.size);
    all.triangles.push(painting.pieces.items[piece]);
  }

  const { outlines } = all;
  const visible: Pieces = { outlines: new Paths(), triangles: new IntList() };
  if (outlines.count === 0) return visible;
  withScratch(view.arena.kernel, (scratch) => {
    const subtraction = new Subtraction(scratch, outlines, threads);
    const { verdicts } = subtraction;
    subtraction.settleWhileCheap(progress.part(0, 0.3));
    if (verdicts.includes(Verdict.unknown)) settleRest(subtraction, new Cover(outlines), progress.part(0.3, 1));
    for (let piece = 0; piece < outlines.count; piece++) {
      if (verdicts[piece] === Verdict.hidden) continue;
      visible.outlines.addPath(outlines.path(piece), outlines.size(piece));
      visible.triangles.push(all.triangles.items[piece]);
    }
  });
  return visible;
}

function settleRest(subtraction: Subtraction, cover: Cover, progress: Progress): void {
  const { verdicts } = subtraction;
  for (let piece = verdicts.length - 1; piece >= 0; piece--) {
    if (verdicts[piece] !== Verdict.unknown) continue;
    verdicts[piece] = (cover.shows(piece) ?? subtraction.shows(piece)) ? Verdict.shown : Verdict.hidden;
    progress.reach(1 - piece / verdicts.length);
  }
}
