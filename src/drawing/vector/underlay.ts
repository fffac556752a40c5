// A viewer that anti-aliases lets some of what is underneath through the seam between two polygons. Widening them would
// move their edges. Instead a rough, widened copy lies under them, clipped to what is still to be painted, so it shows
// only in the seams. Each depth layer has its own, so that neither the paper nor a surface behind shows through.

import { Paths } from "../../math/paths.js";
import { IntList } from "../../util/arrays.js";
import type { Clipped, Fills } from "../drawing.js";
import { levelsApart } from "../ramp.js";

const BLEED = 3;
/** A small polygon's corners move to the centres of cells, which their bleed then covers for its neighbours too. */
const CELL = 2;
const SMALL = 4;
const NEAR_ENOUGH = 24;

/** `fills` and `outline` are on the page already. */
export function underlay({ paths, colors }: Fills, outline: Paths, pageWidth: number): Clipped {
  const rough = new Paths();
  const roughColors = new IntList();
  const { points } = paths;
  const boxes = paths.boxes();
  for (let at = 0; at < boxes.length; at++) boxes[at] = Math.floor(boxes[at] / CELL);
  const laid = new Map<number, number>();
  const isLaid = (path: number): boolean => {
    for (let row = boxes[4 * path + 1]; row <= boxes[4 * path + 3]; row++) {
      for (let column = boxes[4 * path]; column <= boxes[4 * path + 2]; column++) {
        const color = laid.get(row * pageWidth + column);
        if (color === undefined || levelsApart(color, colors[path]) > NEAR_ENOUGH) return false;
      }
    }
    return true;
  };
  for (let path = 0; path < paths.count; path++) {
    if (isLaid(path)) continue;
    const isSmall = Math.max(boxes[4 * path + 2] - boxes[4 * path], boxes[4 * path + 3] - boxes[4 * path + 1]) < SMALL;
    for (let at = 2 * paths.start(path); at < 2 * paths.start(path + 1); at += 2) {
      const column = Math.floor(points[at] / CELL);
      const row = Math.floor(points[at + 1] / CELL);
      if (isSmall) laid.set(row * pageWidth + column, colors[path]);
      if (isSmall) rough.addPoint((column + 0.5) * CELL, (row + 0.5) * CELL);
      else rough.addPoint(Math.round(points[at]), Math.round(points[at + 1]));
    }
    rough.endPath();
    roughColors.push(colors[path]);
  }
  return {
    kind: "clipped",
    outline,
    layers: [{ kind: "fills", paths: rough, colors: roughColors.items, bleed: BLEED }],
  };
}
