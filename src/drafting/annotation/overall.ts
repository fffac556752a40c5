// Which view gives each of a part's overall sizes, and how.

import { heightOf, norm, span, widthOf } from "../../drawing/plane.js";
import type { Stage } from "../../geometry/stage.js";
import type { Basis } from "../../math/axes.js";
import { add, dot } from "../../math/vec3.js";
import type { UnitLength } from "../../scene/units.js";
import { type Candidate, SLIGHT } from "./allot.js";
import { figureOf } from "./figures.js";
import { boxOf, nominalSizes, sizeAlong } from "./measure.js";

/** What is measured: the part before any section, and put together. */
export interface WholePart {
  readonly stage: Stage;
  /** Whether the views show it in pieces. */
  readonly isExploded: boolean;
}

const NAMES = ["WIDTH", "HEIGHT", "DEPTH"];
/** A view that lacks less than this share of a size shows all of it. */
const UNNOTICED = 1e-3;
/** A size that is foreshortened to less than twice this share has no room for a dimension. */
const END_ON = 0.05;
/** Slanting dimensions run along the box of the whole, so a section must leave this share of it each way. */
const LEAST_LEFT = 0.45;

/**
 * Gives each size of the part along its own axes once, in the first view that shows it best. One whose ends are cut
 * away or moved has nothing for a dimension to point at, so it is written under the view.
 */
export function allotSizes(
  views: readonly Candidate[],
  { stage, isExploded }: WholePart,
  { right, up, forward }: Basis,
  unit: UnitLength,
): void {
  const axes = [right, up, forward];
  const figures = nominalSizes(stage, axes).map((size) => figureOf(size * unit.figure));
  const isSquare = ({ camera }: Candidate): boolean =>
    !camera.shear && axes.some((own) => Math.abs(dot(own, camera.forward)) > 1 - SLIGHT);
  const suggestsBox = (view: Candidate): boolean =>
    !isExploded && axes.every((axis) => sizeAlong(view.stage, axis) >= LEAST_LEFT * sizeAlong(stage, axis));
  for (const [k, axis] of axes.entries()) {
    const [size, figure] = [sizeAlong(stage, axis), figures[k]];
    if (size <= (SLIGHT * stage.radius) / stage.scale) continue;
    const { middle, halves } = boxOf(stage, [axis, axes[(k + 1) % 3], axes[(k + 2) % 3]]);
    const facing = views.filter(
      ({ outline: { project } }) => norm(span(project(middle), project(add(middle, halves[0])))) > END_ON * size,
    );
    const wayIn = (view: Candidate): number =>
      [view.camera.right, view.camera.up].findIndex((own) => isSquare(view) && Math.abs(dot(own, axis)) > 1 - SLIGHT);
    const isFull = (shown: number): boolean => Math.abs(shown - size) < UNNOTICED * size;
    const square = facing.find(
      (view) => wayIn(view) >= 0 && isFull([widthOf, heightOf][wayIn(view)](view.outline.box)),
    );
    const slanting = facing.find((view) => wayIn(view) < 0 && suggestsBox(view));
    if (square) square.sizes.push({ figure, side: square.sides[wayIn(square)] });
    else if (slanting) slanting.sizes.push({ figure, middle, halves });
    else facing[0]?.sizes.push({ figure, name: `${isExploded ? "ASSEMBLED" : "OVERALL"} ${NAMES[k]}` });
  }
}
