// A viewer that anti-aliases lets some of what is underneath through the seam between two polygons. Widening them would
// move their edges. Instead a rough, widened copy lies under them, clipped to what is still to be painted, so it shows
// only in the seams. Each sheet has its own, so that neither the paper nor a surface behind shows through.

import { PairIndex } from "../../math/pairs.js";
import { Paths } from "../../math/paths.js";
import { IntList, ints } from "../../util/arrays.js";
import type { Clipped, Fills } from "../drawing.js";
import { levelsApart } from "../ramp.js";

const BLEED = 3;
/** A small polygon's corners move to the centres of cells, which their bleed then covers for its neighbours too. */
const CELL = 2;
const SMALL = 4;
const NEAR_ENOUGH = 24;
/** Corners are compared as a file writes them. */
const GRAIN = 100;

/** The loops around some polygons: their edges, less those that two of them share. */
export function outlineOf(sheets: readonly Paths[]): Paths {
  const total = sheets.reduce((sum, { pointCount }) => sum + pointCount, 0);
  const [nodes, edges] = [new PairIndex(total), new PairIndex(total)];
  const surplus = ints(total);
  for (const paths of sheets) {
    const nodeAt = (point: number): number =>
      nodes.indexOf(Math.round(paths.points[2 * point] * GRAIN), Math.round(paths.points[2 * point + 1] * GRAIN));
    for (let path = 0; path < paths.count; path++) {
      for (
        let point = paths.start(path), end = point + paths.size(path), from = nodeAt(end - 1);
        point < end;
        point++
      ) {
        const to = nodeAt(point);
        surplus[edges.indexOf(Math.min(from, to), Math.max(from, to))] += Math.sign(to - from);
        from = to;
      }
    }
  }
  const onwards = new Map<number, number[]>();
  for (let edge = 0; edge < edges.count; edge++) {
    const backwards = surplus[edge] < 0 ? 1 : 0;
    for (let times = Math.abs(surplus[edge]); times > 0; times--) {
      const from = edges.pairs.items[2 * edge + backwards];
      const ways = onwards.get(from) ?? [];
      ways.push(edges.pairs.items[2 * edge + 1 - backwards]);
      onwards.set(from, ways);
    }
  }
  const loops = new Paths();
  for (const [start, ways] of onwards) {
    while (ways.length > 0) {
      let node = start;
      do {
        loops.addPoint(nodes.pairs.items[2 * node] / GRAIN, nodes.pairs.items[2 * node + 1] / GRAIN);
        node = onwards.get(node)?.pop() ?? start;
      } while (node !== start);
      loops.endPath();
    }
  }
  return loops;
}

/** `fills` and `outline` are on the page already. */
export function underlay({ paths, colors }: Fills, outline: Paths, pageWidth: number): Clipped {
  const rough = new Paths();
  const roughColors = new IntList();
  const boxes = paths.boxes().map((value) => Math.floor(value / CELL));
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
    const points = paths.path(path);
    const isSmall = Math.max(boxes[4 * path + 2] - boxes[4 * path], boxes[4 * path + 3] - boxes[4 * path + 1]) < SMALL;
    for (let at = 0; at < points.length; at += 2) {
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
