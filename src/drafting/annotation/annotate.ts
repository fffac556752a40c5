// Everything that is written around one view, from the inside out: the cutting plane, dimensions, labels and captions.

import type { Box } from "../../drawing/drawing.js";
import { dot2, middleOf, norm, type Point, span, times, turned, unit } from "../../drawing/plane.js";
import { add, length, subtract, type Vec3 } from "../../math/vec3.js";
import type { Annotation } from "../../scene/annotation.js";
import { markCuttingPlane, type Trace } from "../sheet/cutting-plane.js";
import { type Measure, placeDimension } from "./dimension.js";
import { placeLabel } from "./label.js";
import { boundsOfMarks, FIGURE, type Mark, words } from "./notation.js";
import { type Outline, scaledOutline } from "./outline.js";

/** A view, and what is to be said on it. */
export interface Annotated {
  readonly outline: Outline;
  readonly annotations: (Annotation & { readonly text: string })[];
  readonly sizes: OverallSize[];
  trace?: Omit<Trace, "through"> & { readonly through: Vec3 };
  caption?: string;
}

export type OverallSize = { readonly figure: string } & (
  | { /** It is square to the view, and goes on this side of it. */ readonly side: Side }
  | {
      /** It is foreshortened: the middle of the part's box, and from there to a side along this axis and the others. */
      readonly middle: Vec3;
      readonly halves: readonly Vec3[];
    }
  | { /** The view does not show its ends, so it is written out under this name. */ readonly name: string }
);

const SIDES = { right: 0, below: 1, left: 2, above: 3 } as const;
export type Side = keyof typeof SIDES;

const OUTWARDS: readonly Point[] = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];
const [CAPTION_GAP, CAPTION_ROW] = [5, 6];

/** The marks with the view at `factor` millimetres to its unit, and the box around them and the view. */
export function annotate(view: Annotated, factor: number): { marks: Mark[]; bounds: Box } {
  const outline = scaledOutline(view.outline, factor);
  const { trace, annotations, sizes, caption } = view;
  const marks = trace ? markCuttingPlane({ ...trace, through: outline.project(trace.through) }, outline) : [];
  // Short dimensions go nearest, so that extension lines do not cross dimension lines.
  const dimensions = annotations
    .flatMap((item) => (item.type === "dimension" ? { ...item, size: length(subtract(item.to, item.from)) } : []))
    .sort((a, b) => a.size - b.size);
  for (const { from, to, text } of dimensions) {
    const measures = eitherSide(outline.project(from), outline.project(to));
    marks.push(placeDimension(measures, text, outline, marks));
  }
  for (const overall of sizes) {
    if ("name" in overall) continue;
    const measures = "side" in overall ? squareMeasures(outline, overall.side) : [edgeMeasure(outline, overall)];
    marks.push(placeDimension(measures, overall.figure, outline, marks));
  }
  for (const item of annotations)
    if (item.type === "label") marks.push(placeLabel(outline.project(item.at), item.text, outline, marks));
  const captions = [caption ?? [], sizes.flatMap((own) => ("name" in own ? `${own.name} ${own.figure}` : []))].flat();
  if (captions.length > 0) {
    const [x, y] = [middleOf(outline.box)[0], boundsOfMarks(outline.box, marks)[3] + CAPTION_GAP + FIGURE];
    marks.push({ kind: "cutline", words: captions.map((text, row) => words(text, [x, y + row * CAPTION_ROW])) });
  }
  return { marks, bounds: boundsOfMarks(outline.box, marks) };
}

/** Nearly the largest factor in a range at which something fits, or the least if there is none. */
export function largestFitting(low: number, high: number, fits: (factor: number) => boolean): number {
  if (!(low < high) || fits(high)) return high;
  if (!fits(low)) return low;
  let [small, large] = [low, high];
  while (large > 1.02 * small) {
    const middle = Math.sqrt(small) * Math.sqrt(large);
    if (fits(middle)) small = middle;
    else large = middle;
  }
  return small;
}

function eitherSide(from: Point, to: Point): Measure[] {
  const along = unit(span(from, to));
  return [-1, 1].map((sign) => ({ feet: [from, to], along, away: times(turned(along), sign) }));
}

/** The extension lines start from the part itself, at the ends of its extremes that are nearest to that side. */
function squareMeasures({ extremes }: Outline, side: Side): Measure[] {
  return [SIDES[side], (SIDES[side] + 2) % 4].map((quarter, k) => ({
    feet: [extremes[(quarter + 3) % 4][1], extremes[(quarter + 1) % 4][0]],
    along: turned(OUTWARDS[quarter]),
    away: OUTWARDS[quarter],
    isUnusual: k > 0,
  }));
}

/** Along an edge on the outline of the part's box, the lower or left one, and in the plane of one of the box's faces. */
function edgeMeasure({ project }: Outline, { middle, halves }: { middle: Vec3; halves: readonly Vec3[] }): Measure {
  const centre = project(middle);
  const [half, ...others] = halves.map((way) => span(centre, project(add(middle, way))));
  const along = unit(half);
  const square = turned(along);
  const outwards = times(square, (Math.abs(square[1]) > 1e-6 ? square[1] > 0 : square[0] < 0) ? 1 : -1);
  const [first, second] = others.map((way) => times(way, dot2(way, outwards) < 0 ? -1 : 1));
  const end = (sign: number): Point => [
    centre[0] + first[0] + second[0] + sign * half[0],
    centre[1] + first[1] + second[1] + sign * half[1],
  ];
  // Level extension lines look as if they lay on the ground.
  const slanting = [first, second]
    .filter((way) => norm(way) > 0 && dot2(unit(way), outwards) > 0.5)
    .map(unit)
    .sort((a, b) => Math.abs(a[1]) - Math.abs(b[1]));
  return { feet: [end(-1), end(1)], along, away: slanting[0] ?? outwards };
}
