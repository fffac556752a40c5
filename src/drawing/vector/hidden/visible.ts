// Drops the polygons that later ones cover wholly.
//
// Subtraction decides exactly, but takes a step for each polygon in view over a hidden one, which is quadratic on slivers
// and stacks. Where it costs more than a cover would, one is built to settle all but the close calls.

import type { View } from "../../../camera/view/view.js";
import { withScratch } from "../../../kernel/arena.js";
import { Verdict } from "../../../kernel/records.js";
import type { Progress } from "../../../util/progress.js";
import { addPiece, noPieces, type Pieces } from "../pieces.js";
import { coverOf } from "./cover.js";
import { Subtraction } from "./subtraction.js";

export function visiblePieces({ outlines, triangles }: Pieces, view: View, progress: Progress): Pieces {
  const visible = noPieces();
  if (outlines.count === 0) return visible;
  withScratch(view.arena.kernel, (scratch) => {
    const subtraction = new Subtraction(scratch, outlines, view.threads);
    const { verdicts } = subtraction;
    subtraction.settleWhileCheap(progress.part(0, 0.3));
    if (verdicts.includes(Verdict.unknown))
      settleRest(subtraction, coverOf(scratch, outlines, subtraction.subtractors[0]), progress.part(0.3, 1));
    for (let piece = 0; piece < outlines.count; piece++) {
      if (verdicts[piece] !== Verdict.hidden)
        addPiece(visible, outlines.path(piece), outlines.size(piece), triangles.items[piece]);
    }
  });
  return visible;
}

function settleRest(subtraction: Subtraction, cover: (piece: number) => number, progress: Progress): void {
  const { verdicts } = subtraction;
  for (let piece = verdicts.length - 1; piece >= 0; piece--) {
    if (verdicts[piece] !== Verdict.unknown) continue;
    const verdict = cover(piece);
    verdicts[piece] = verdict === Verdict.unknown ? subtraction.settle(piece) : verdict;
    progress.reach(1 - piece / verdicts.length);
  }
}
