// A viewer that anti-aliases lets some of what is underneath through the seam between two polygons. Widening them would
// move their edges. Instead a rough, widened copy lies under them, clipped to what is still to be painted, so it shows
// only in the seams. Each sheet has its own, so that neither the paper nor a surface behind shows through.

import { Paths } from "../../math/paths.js";
import { IntList, ints } from "../../util/arrays.js";
import type { Clipped, Fills } from "../drawing.js";
import { levelsApart } from "../ramp.js";
import { SharedEdges } from "./edges.js";

const BLEED = 3;
/** A small polygon's corners move to the centres of cells, which their bleed then covers for its neighbours too. */
const CELL = 2;
const SMALL = 4;
const NEAR_ENOUGH = 24;
/** Corners are compared as a file writes them. */
const GRAIN = 100;

/** The loops around the polygons of some sheets: their edges, less those that two of them share. */
export class Outliner {
  private readonly shared: SharedEdges;

  constructor(sheets: readonly Paths[]) {
    this.shared = new SharedEdges(sheets, GRAIN);
  }

  /** Around one sheet and all those after it. */
  outlineFrom(firstSheet: number): Paths {
    const { nodes } = this.shared;
    const ways = this.unsharedEdges(firstSheet);
    // Each node has a stack of the ways that leave it, numbered from 1.
    const latest = ints(nodes.count);
    const earlier = ints(ways.length / 2 + 1);
    for (let way = 1; way < earlier.length; way++) {
      earlier[way] = latest[ways[2 * way - 2]];
      latest[ways[2 * way - 2]] = way;
    }
    const loops = new Paths();
    for (let at = 0; at < ways.length; at += 2) {
      const start = ways[at];
      while (latest[start] > 0) {
        let node = start;
        do {
          loops.addPoint(nodes.pairs.items[2 * node] / GRAIN, nodes.pairs.items[2 * node + 1] / GRAIN);
          const way = latest[node];
          latest[node] = earlier[way];
          node = ways[2 * way - 1];
        } while (node !== start);
        loops.endPath();
      }
    }
    return loops;
  }

  /** The nodes at which each begins and ends. As many reach a node as leave it, since polygons are closed. */
  private unsharedEdges(firstSheet: number): Int32Array {
    const { edges, ending } = this.shared;
    const sheets = ending.slice(firstSheet);
    const surplus = ints(edges.count + 1);
    for (const sheet of sheets)
      for (let corner = 0; corner < sheet.length; corner++)
        surplus[Math.abs(sheet[corner])] += Math.sign(sheet[corner]);
    const ways = new IntList();
    for (const sheet of sheets) {
      for (let corner = 0; corner < sheet.length; corner++) {
        const edge = Math.abs(sheet[corner]);
        const backwards = surplus[edge] < 0 ? 1 : 0;
        for (; surplus[edge] !== 0; surplus[edge] += 2 * backwards - 1) {
          ways.push(edges.pairs.items[2 * edge - 2 + backwards]);
          ways.push(edges.pairs.items[2 * edge - 1 - backwards]);
        }
      }
    }
    return ways.finish();
  }
}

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
