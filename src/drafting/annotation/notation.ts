// What a draughtsman adds around a view: lines, arrows and lettering. Lengths are millimetres of a full-sized sheet.

import type { Box, Strokes } from "../../drawing/drawing.js";
import {
  boxAround,
  outside,
  overlap,
  type Point,
  rectangle,
  type Shape,
  step,
  turned,
  union,
} from "../../drawing/plane.js";
import { LINE_SPACING, PEN_WIDTH, textPaths, textWidth } from "../../drawing/text/text.js";
import { Paths } from "../../math/paths.js";
import { atan2Degrees } from "../../math/trig.js";

/** The height of figures, from ISO 3098. */
export const FIGURE = 3.5;
export const ARROW = 3.2;

/** The width of each kind of line, as a share of that of the part's edges. */
const WEIGHTS = { frame: 1.4, block: 0.7, symbol: 0.5, dimensions: 0.5, leaders: 0.5, cutline: 0.5, cutends: 1.4 };
type Kind = keyof typeof WEIGHTS;

export interface Words {
  readonly text: string;
  /** The middle of the first line's baseline. */
  readonly at: Point;
  /** The way that it reads. */
  readonly way: Point;
  readonly size: number;
  /** With the blank that it keeps around it. */
  readonly area: Shape;
}

/** One dimension, label or the like. */
export interface Mark {
  readonly kind: Kind;
  readonly lines?: readonly Shape[];
  /** Straight lines that may cross others, and are broken where they would cross lettering. */
  readonly crossers?: readonly Shape[];
  readonly words?: readonly Words[];
  /** What its lines claim for themselves. */
  readonly areas?: readonly Shape[];
}

/** How marks become strokes on a page. */
export interface Pen {
  /** The page's units to a millimetre. */
  readonly unit: number;
  /** That of the part's edges, and the least of any line, in the page's units. */
  readonly width: number;
  readonly leastWidth: number;
  readonly color: number;
  /** It gathers the characters that have no glyph. */
  readonly missing: string[];
}

export function words(text: string, at: Point, size = FIGURE, way: Point = [1, 0]): Words {
  const [half, blank] = [textWidth(text, size) / 2, size / 5];
  const tails = /^[\d. A-PR-Z]*$/.test(text) ? 0 : size / 3;
  const area = rectangle(at, way, [-half - blank, -size - blank, half + blank, depthOf(text, size) + tails + blank]);
  return { text, at, way, size, area };
}

/** From the first line's baseline to the last one's. */
export function depthOf(text: string, size = FIGURE): number {
  return (text.split(/\r\n?|\n/).length - 1) * LINE_SPACING * size;
}

/** A solid head in one stroke, so that a plotter and a CAD program fill it too. */
export function arrowhead(tip: Point, way: Point, length = ARROW): Shape {
  const heel = (aside: number): Point => step(step(tip, way, -length), turned(way), (aside * length) / 7.5);
  return [tip, heel(1), heel(-1), tip, heel(0.5), heel(0), tip, heel(-0.5)];
}

/** Whether a mark would lie on one of those that are there already. */
export function collides(mark: Mark, others: readonly Mark[]): boolean {
  const lettering = (mark.words ?? []).map(({ area }) => area);
  const solids = [...lettering, ...(mark.areas ?? [])];
  const meetsSolid = (shape: Shape): boolean => solids.some((own) => overlap(own, shape));
  const meetsLettering = (shape: Shape): boolean => lettering.some((own) => overlap(own, shape));
  // The latest are the farthest out, and so the likeliest.
  return (
    others.findLast(
      (other) =>
        other.areas?.some(meetsSolid) ||
        other.words?.some(({ area }) => meetsSolid(area)) ||
        other.crossers?.some(meetsLettering),
    ) !== undefined
  );
}

/** How many times a mark's lines would have to be broken for the lettering of others. */
export function crossings({ crossers = [] }: Mark, others: readonly Mark[]): number {
  let count = 0;
  for (const other of others)
    for (const { area } of other.words ?? []) for (const line of crossers) if (overlap(line, area)) count++;
  return count;
}

export function boundsOfMarks(view: Box, marks: readonly Mark[]): Box {
  const shapesOf = (mark: Mark): Shape[] => [
    ...(mark.lines ?? []),
    ...(mark.crossers ?? []),
    ...(mark.words ?? []).map(({ area }) => area),
  ];
  return union([view, ...marks.flatMap(shapesOf).map(boxAround)]);
}

/** A layer for each kind of line and one for the lettering, with `origin` in the page's units. */
export function strokesOfMarks(marks: readonly Mark[], prefix: string, origin: Point, pen: Pen): Strokes[] {
  const lettering = marks.flatMap((mark) => mark.words ?? []);
  const layer = (name: string, shapes: readonly ArrayLike<number>[], width: number): Strokes => {
    const paths = new Paths();
    for (const points of shapes) paths.addPath(points, points.length / 2);
    paths.transform(pen.unit, ...origin);
    return { kind: "strokes", name: prefix + name, paths, color: pen.color, width: Math.max(width, pen.leastWidth) };
  };
  const broken = (lines: readonly Shape[] = []): readonly Shape[] =>
    lettering.reduce((left, { area }) => left.flatMap((line) => outside(line, area)), lines);
  const lines = Object.entries(WEIGHTS).map(([kind, weight]) => {
    const shapes = marks.flatMap((mark) =>
      mark.kind === kind ? [...broken(mark.crossers), ...(mark.lines ?? [])] : [],
    );
    return layer(
      kind,
      shapes.map((shape) => shape.flat()),
      weight * pen.width,
    );
  });
  // Each size of letter has its own pen.
  const sizes = [...new Set(lettering.map(({ size }) => size))].sort(
    (a, b) => Number(b === FIGURE) - Number(a === FIGURE),
  );
  const texts = sizes.map((size, k) => {
    const strokes = lettering.flatMap(({ text, at, way, size: own }) => {
      if (own !== size) return [];
      const { paths, missing } = textPaths(text, { at, size, align: "center", angle: atan2Degrees(-way[1], way[0]) });
      pen.missing.push(...missing);
      return Array.from({ length: paths.count }, (_, path) => paths.path(path));
    });
    const text = lettering.flatMap((own) => (own.size === size && own.text) || []).join("; ");
    return { ...layer(k === 0 ? "text" : `${k + 1}-text`, strokes, PEN_WIDTH * size * pen.unit), text };
  });
  return [...lines, ...texts].filter(({ paths }) => paths.count > 0);
}
