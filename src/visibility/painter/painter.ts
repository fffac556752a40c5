// The painter's algorithm of Newell, Newell and Sancha (1972). Polygons are sorted by their farthest point. Before the
// farthest is painted, it is tested against each one that it might hide; one that it does hide goes first, and is
// marked. Meeting a marked polygon again shows a cycle, and a polygon is split by another's plane to break it.
// A grid over the picture finds the polygons to test, so the cost is about that of the sort.

import { ScreenTriangles } from "../../camera/screen-triangles.js";
import type { View } from "../../camera/view.js";
import { Grid } from "../../math/grid.js";
import { IntList, sortedByKey } from "../../util/arrays.js";
import type { Algorithm } from "../algorithm.js";
import { Painting } from "../painting.js";
import { CROSSES, HIDES, MARKED, PAINTED, Polygons, SPLIT, WAITING } from "./polygons.js";

export const painter: Algorithm = {
  order: (view) => new Painter(view).run(),
  see: (view, sketch) => new Painter(view).run().visibility(sketch),
};

class Painter {
  private readonly painting: Painting;
  private readonly polygons: Polygons;
  private readonly farToNear: Int32Array;
  private readonly grid: Grid;
  /** For each cell, where its polygons that are not yet painted begin. */
  private readonly unpainted: Int32Array;
  /** The marked polygons. Each hides the next, and so waits for it. */
  private readonly marked = new IntList();
  /** The polygons that each marked one has still to be tested against, and where each one's share begins. */
  private readonly rivals = new IntList();
  private readonly firstRivals = new IntList();
  private readonly tally = { tests: 0, reorderings: 0, cycles: 0, splits: 0 };

  constructor(view: View) {
    this.painting = new Painting(new ScreenTriangles(view));
    this.polygons = new Polygons(this.painting);
    this.farToNear = sortedByKey(this.polygons.count, (polygon) => this.polygons.farthest(polygon));
    this.grid = new Grid(this.farToNear, this.polygons.boxes(), view.width, view.height);
    this.unpainted = this.grid.starts.slice();
  }

  run(): Painting {
    const { rivals, marked, firstRivals, polygons } = this;
    for (let next = 0; next < this.farToNear.length; next++) {
      rivals.push(this.farToNear[next]);
      while (rivals.length > 0) {
        if (marked.length === 0 || rivals.length > firstRivals.items[marked.length - 1]) {
          this.consider(rivals.pop());
        } else {
          firstRivals.pop();
          polygons.paint(marked.pop());
        }
      }
    }
    Object.assign(this.painting.counts, this.tally);
    return this.painting;
  }

  /** Decides whether `rival` must go before the latest marked polygon. */
  private consider(rival: number): void {
    const { polygons, marked, rivals } = this;
    const state = polygons.state(rival);
    if (state === PAINTED) return;
    if (marked.length > 0 && !polygons.extentsOverlap(marked.items[marked.length - 1], rival)) return;
    if (state === SPLIT) {
      rivals.push(polygons.firstPart(rival) + 1);
      rivals.push(polygons.firstPart(rival));
      return;
    }
    if (marked.length > 0) {
      const current = marked.items[marked.length - 1];
      this.tally.tests++;
      const relation = polygons.relation(current, rival);
      if (relation === CROSSES) {
        rivals.push(rival);
        // Cutting the smaller one keeps a floor from being diced by everything that stands in it.
        if (polygons.size(rival) < polygons.size(current)) this.split(rival, current);
        else this.split(current, rival);
      }
      if (relation !== HIDES) return;
      if (state === MARKED) {
        this.breakCycle(rival);
        return;
      }
      this.tally.reorderings++;
    }
    // It stays in the list too, so that it is seen again if it is split.
    rivals.push(rival);
    this.mark(rival);
  }

  private mark(polygon: number): void {
    const { grid, polygons, rivals, unpainted } = this;
    polygons.setState(polygon, MARKED);
    this.marked.push(polygon);
    this.firstRivals.push(rivals.length);
    const left = grid.column(polygons.extent(polygon, 0));
    const top = grid.row(polygons.extent(polygon, 1));
    const right = grid.column(polygons.extent(polygon, 2));
    for (let row = top, bottom = grid.row(polygons.extent(polygon, 3)); row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const cell = row * grid.columns + column;
        const end = grid.starts[cell + 1];
        while (unpainted[cell] < end && polygons.state(grid.entries[unpainted[cell]]) === PAINTED) unpainted[cell]++;
        for (let at = unpainted[cell]; at < end; at++) {
          const rival = grid.entries[at];
          // The cell is sorted by depth, so the rest are wholly nearer too.
          if (polygons.farthest(rival) > polygons.nearest(polygon)) break;
          if (polygons.state(rival) === PAINTED || !polygons.extentsOverlap(polygon, rival)) continue;
          // Two polygons may share many cells. Only the first of those counts.
          const isFirstColumn = column === left || column === grid.column(polygons.extent(rival, 0));
          if (isFirstColumn && (row === top || row === grid.row(polygons.extent(rival, 1)))) rivals.push(rival);
        }
      }
    }
  }

  /**
   * If a member's plane cut no other member, the cycle could not get back across it. So a cut exists, unless the cycle
   * hangs on a sliver that rounding has left. Then its thinnest link is let go.
   */
  private breakCycle(first: number): void {
    const { marked, polygons } = this;
    const cycle = marked.items.subarray(marked.items.lastIndexOf(first, marked.length - 1), marked.length);
    this.tally.cycles++;
    for (let knife = cycle.length - 1; knife >= 0; knife--) {
      const victim = cycle.findLast((polygon) => polygons.straddles(polygon, cycle[knife]));
      if (victim === undefined) continue;
      this.split(victim, cycle[knife]);
      return;
    }
    const areas = Array.from(cycle, (polygon, at) => polygons.overlap(cycle[(at || cycle.length) - 1], polygon).area());
    const thinnest = areas.reduce((best, area, at) => (area < areas[best] ? at : best), 0);
    if (thinnest === 0) return;
    this.unmark(cycle[thinnest]);
    this.rivals.pop();
  }

  private split(victim: number, knife: number): void {
    this.unmark(victim);
    this.polygons.split(victim, knife);
    this.tally.splits++;
  }

  /** Also unmarks those that it waits for. */
  private unmark(polygon: number): void {
    while (this.polygons.state(polygon) === MARKED) {
      this.polygons.setState(this.marked.pop(), WAITING);
      this.rivals.length = this.firstRivals.pop();
    }
  }
}
