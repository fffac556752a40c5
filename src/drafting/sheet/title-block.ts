// A sheet's frame, and the block in its corner that says what the drawing is of and how to read it.

import type { Box } from "../../drawing/drawing.js";
import { ellipsePoints } from "../../drawing/ellipse.js";
import { type Point, rectangle, type Shape, widthOf } from "../../drawing/plane.js";
import { textWidth } from "../../drawing/text/text.js";
import { FIGURE, type Mark, type Words, words } from "../annotation/notation.js";

export interface Titles {
  readonly name: string;
  /** Absent if the sheet has no true scale. */
  readonly scale?: string;
  readonly units: string;
  readonly isFirstAngle: boolean;
}

export const BLOCK_HEIGHT = 16;
const [NAME, HEADING, PADDING] = [5, 1.8, 3];
const WIDTHS = { name: 62, longName: 110, scale: 24, units: 18, projection: 28 };

export function blockWidth({ name, scale }: Titles, most = Number.POSITIVE_INFINITY): number {
  const forName = Math.min(Math.max(WIDTHS.name, textWidth(oneLine(name), NAME) + 2 * PADDING), WIDTHS.longName);
  return Math.min(most, forName + (scale ? WIDTHS.scale : 0) + WIDTHS.units + WIDTHS.projection);
}

export function frameMark(frame: Box): Mark {
  const corners = rectangle([0, 0], [1, 0], frame);
  return { kind: "frame", lines: [[...corners, corners[0]]] };
}

export function titleBlock(titles: Titles, frame: Box, notes: string[]): Mark[] {
  const [, , right, bottom] = frame;
  const [left, top] = [right - blockWidth(titles, widthOf(frame)), bottom - BLOCK_HEIGHT];
  const cells: [heading: string, text: string, width: number][] = [
    ["UNITS", titles.units, WIDTHS.units],
    [titles.isFirstAngle ? "FIRST ANGLE" : "THIRD ANGLE", "", WIDTHS.projection],
  ];
  if (titles.scale) cells.unshift(["SCALE", titles.scale, WIDTHS.scale]);
  cells.unshift(["TITLE", oneLine(titles.name), cells.reduce((rest, cell) => rest - cell[2], right - left)]);

  const lines: Shape[] = [
    [
      [left, top],
      [right, top],
    ],
  ];
  const lettering: Words[] = [];
  let x = left;
  for (const [heading, whole, width] of cells) {
    const { text, size } = fitted(whole, heading === "TITLE" ? NAME : FIGURE, width - 2 * PADDING);
    if (text !== whole) notes.push(`the ${heading.toLowerCase()} is too long for the title block, and is cut short`);
    lines.push([
      [x, top],
      [x, bottom],
    ]);
    lettering.push(
      words(heading, [x + 1.5 + textWidth(heading, HEADING) / 2, top + 1.5 + HEADING], HEADING),
      words(text, [x + width / 2, top + 9.7 + size / 2], size),
    );
    x += width;
  }
  const symbol = projectionSymbol([right - WIDTHS.projection / 2, top + 10], titles.isFirstAngle);
  return [
    { kind: "block", lines, words: lettering },
    { kind: "symbol", lines: symbol },
  ];
}

function oneLine(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}

/** Smaller if need be, and shorter only when it would be too small to read. */
function fitted(text: string, largest: number, width: number): { text: string; size: number } {
  const size = Math.min(largest, width / textWidth(text, 1));
  if (size >= HEADING) return { text, size };
  let kept = "";
  for (const character of text) {
    if (textWidth(`${kept}${character}...`, HEADING) > width) break;
    kept += character;
  }
  return { text: `${kept}...`, size: HEADING };
}

/** ISO 5456-2: a truncated cone, and the view of its small end where that projection would put it. */
function projectionSymbol([x, y]: Point, isFirstAngle: boolean): Shape[] {
  const [cone, end] = isFirstAngle ? [x - 5, x + 5] : [x + 5, x - 5];
  const radius = 3.5;
  const circle = (size: number): Shape => {
    // They are worked out large, since the corners are spaced for points and not millimetres.
    const points = ellipsePoints([0, 0], [4 * size, 4 * size]);
    return Array.from({ length: points.length / 2 }, (_, k) => [end + points[2 * k] / 4, y + points[2 * k + 1] / 4]);
  };
  const side = (across: number, down: number): Point => [cone + across * radius, y + down * radius];
  const axis = (centre: Point, way: Point): Shape[] =>
    [
      [-4.7, -1.2],
      [-0.4, 0.4],
      [1.2, 4.7],
    ].map((dash) => dash.map((far) => [centre[0] + way[0] * far, centre[1] + way[1] * far]));
  return [
    [side(-1, -0.5), side(1, -1), side(1, 1), side(-1, 0.5), side(-1, -0.5)],
    circle(radius),
    circle(radius / 2),
    ...axis([cone, y], [1, 0]),
    ...axis([end, y], [1, 0]),
    ...axis([end, y], [0, 1]),
  ];
}
