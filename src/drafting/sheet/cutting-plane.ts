// Where a section is taken, as ISO 128 marks it: a chain line with thick ends, and lettered arrows that show the way to look.

import { dot2, greatest, least, type Point, rectangle, type Shape, step, times, turned } from "../../drawing/plane.js";
import { arrowhead, type Mark, words } from "../annotation/notation.js";
import type { Outline } from "../annotation/outline.js";

/** A plane that is seen edge on. */
export interface Trace {
  readonly through: Point;
  /** Each section's letter, and the way that its view looks, which is square to the plane. */
  readonly sights: readonly { readonly letter: string; readonly way: Point }[];
}

export const LETTER = 5;
/** A thick end begins and ends this far from the view. */
const [NEAR, FAR] = [2, 7.5];
const [SHAFT, HEAD] = [9, 4.2];
const [DASH, SPACE, DOT] = [9, 1.2, 0.6];

export function markCuttingPlane({ through, sights }: Trace, { box }: Outline): Mark[] {
  const along = turned(sights[0].way);
  const corners = rectangle([0, 0], [1, 0], box);
  const at = (far: number): Point => step(through, along, far - dot2(through, along));
  const [first, last] = [least(corners, along), greatest(corners, along)];
  const ends = [
    [at(first - NEAR), times(along, -1)],
    [at(last + NEAR), along],
  ];
  const arrows = sights.flatMap(({ letter, way }) =>
    ends.map(([start, outwards]): Mark => {
      const tip = step(step(start, outwards, FAR - NEAR - 1.5), way, -0.5);
      const [x, y] = step(tip, way, -SHAFT - LETTER / 2 - 1.2);
      return {
        kind: "cutline",
        lines: [[step(tip, way, -SHAFT), tip], arrowhead(tip, way, HEAD)],
        words: [words(letter, [x, y + LETTER / 2], LETTER)],
        areas: [rectangle(tip, way, [-SHAFT, -1, 0, 1])],
      };
    }),
  );
  return [
    { kind: "cutline", lines: chain(first - NEAR, last + NEAR, at) },
    {
      kind: "cutends",
      lines: ends.map(([start, outwards]) => [start, step(start, outwards, FAR - NEAR)]),
      areas: ends.map(([start, outwards]) => rectangle(start, outwards, [0, -1, FAR - NEAR, 1])),
    },
    ...arrows,
  ];
}

/** Dots and long dashes, stretched to begin and end with a dot. */
function chain(from: number, to: number, at: (far: number) => Point): Shape[] {
  const lead = 2 * SPACE + DOT;
  const count = Math.max(1, Math.round((to - from - lead) / (DASH + lead)));
  const period = (to - from - lead) / count;
  return Array.from({ length: count + 1 }, (_, k) => from + k * period).flatMap((start, k) => [
    [at(start + SPACE), at(start + SPACE + DOT)],
    ...(k < count && period > lead ? [[at(start + lead), at(start + period)]] : []),
  ]);
}
