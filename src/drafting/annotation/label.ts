// A label: a dot on a point, a slanting leader, and words that stand clear of the view.

import { overlap, type Point, rectangle, type Shape, step } from "../../drawing/plane.js";
import { textWidth } from "../../drawing/text/text.js";
import { cosDegrees, sinDegrees } from "../../math/trig.js";
import { cheapest } from "./dimension.js";
import { collides, crossings, depthOf, FIGURE, type Mark, words } from "./notation.js";
import { distanceOut, isClearOf, type Outline } from "./outline.js";

/** A leader slants, so that it is not taken for an edge. */
const WAYS = [-60, -120, 60, 120, -30, -150, 30, 150].map((angle): Point => [cosDegrees(angle), sinDegrees(angle)]);
const [SHORTEST, SHOULDER, CLEARANCE, DOT] = [7, 3, 3, 0.45];
/** What it is worth to avoid crossing lettering, a line and a millimetre of the view, in millimetres of leader. */
const [BREAK_COST, CROSSING_COST, OVER_COST] = [40, 12, 2];

export function placeLabel(point: Point, text: string, view: Outline, others: readonly Mark[]): Mark {
  const width = textWidth(text, FIGURE);
  const lines = others.flatMap(({ crossers = [], areas = [] }) => [...crossers, ...areas]);
  const choices: { mark: Mark; cost: number }[] = [];
  let leastCost = Number.POSITIVE_INFINITY;
  for (const way of WAYS) {
    const sideways: Point = [Math.sign(way[0]), 0];
    const over = distanceOut(view, point, way);
    for (let far = over + SHORTEST; far < leastCost; far += 2 + far / 25) {
      const elbow = step(point, way, far);
      const [x, y] = step(elbow, sideways, SHOULDER + 1 + width / 2);
      const lettering = words(text, [x, y + (FIGURE - depthOf(text)) / 2]);
      const shoulder = rectangle(elbow, sideways, [-1, -1, SHOULDER + 1, 1]);
      const mark: Mark = {
        kind: "leaders",
        crossers: [[point, elbow]],
        lines: [[elbow, step(elbow, sideways, SHOULDER)], dot(point)],
        words: [lettering],
        areas: [shoulder],
      };
      if (!isClearOf(view, lettering.area, CLEARANCE) || collides(mark, others)) continue;
      if (lines.some((line) => overlap(line, shoulder))) continue;
      const crossed = lines.filter((line) => overlap([point, elbow], line)).length;
      const cost = far + OVER_COST * over + BREAK_COST * crossings(mark, others) + CROSSING_COST * crossed;
      choices.push({ mark, cost });
      leastCost = Math.min(leastCost, cost);
      break;
    }
  }
  return cheapest(choices).mark;
}

/** A spiral that fills it. */
function dot(centre: Point): Shape {
  return Array.from({ length: 25 }, (_, k) =>
    step(centre, [cosDegrees(45 * k), sinDegrees(45 * k)], DOT * Math.min(1, k / 16)),
  );
}
