// Watkins's scan-line algorithm (1970). Between two edge crossings a scan line passes through one set of triangles.
// The nearest of them shows, as far as the next crossing or the point where another comes through it, so visibility is
// decided a span at a time and no depth is stored. The cost is the crossings times the depth of the pile at each.

import { ROUNDING, ScreenTriangles } from "../camera/screen-triangles.js";
import type { View } from "../camera/view.js";
import { IntList, ints } from "../util/arrays.js";
import type { Algorithm } from "./algorithm.js";
import { EdgeTables } from "./edge-tables.js";
import { INK, type Sketch } from "./sketch.js";
import type { Strip } from "./strip.js";
import type { Counts } from "./visibility.js";

export const watkins: Algorithm = { see: (view, sketch) => new Watkins(view, sketch) };

class Watkins {
  private readonly triangles: ScreenTriangles;
  private readonly tables: EdgeTables;
  /** The triangles that the scan is inside, and each one's place in that list plus 1. */
  private readonly inside = new IntList();
  private readonly places: Int32Array;
  private readonly sketch: Sketch | undefined;
  private spans = 0;
  private divisions = 0;

  constructor(view: View, sketch?: Sketch) {
    this.triangles = new ScreenTriangles(view);
    this.tables = new EdgeTables(this.triangles, view.width, view.height);
    this.places = ints(this.triangles.count);
    this.sketch = sketch;
  }

  fill(strip: Strip): void {
    this.tables.scan(strip, (row, sample) => this.scanLine(strip, row, sample));
  }

  counts(): Counts {
    const { edgeCount, mostActive } = this.tables;
    return { edges: edgeCount, mostActiveEdges: mostActive, spans: this.spans, spanDivisions: this.divisions };
  }

  private scanLine(strip: Strip, row: number, sample: number): void {
    const { crossingCount, crossedTriangles, crossedColumns } = this.tables;
    const line = strip.lineStart(row, sample);
    const y = row + strip.firstY[sample];
    for (let crossing = 0, shown = 0; crossing < crossingCount; crossing++) {
      this.toggle(crossedTriangles[crossing]);
      if (this.inside.length === 0) continue;
      const right = crossedColumns[crossing + 1];
      for (let left = crossedColumns[crossing]; left < right; ) {
        const x = left + strip.firstX[sample];
        const front = this.frontmost(x, y);
        const end = left + this.lead(front, x, y, right - left);
        strip.fillSpan(line, left, end, this.triangles.id(front));
        if (this.sketch?.showsRow(row)) this.sketch.drawSpan(row, left, end, shown++ % 2 ? INK.red : INK.blue);
        this.spans++;
        if (end < right) this.divisions++;
        left = end;
      }
    }
  }

  private toggle(triangle: number): void {
    const { inside, places } = this;
    if (places[triangle] === 0) {
      inside.push(triangle);
      places[triangle] = inside.length;
      return;
    }
    const last = inside.pop();
    inside.items[places[triangle] - 1] = last;
    places[last] = places[triangle];
    places[triangle] = 0;
  }

  private frontmost(x: number, y: number): number {
    const { items, length } = this.inside;
    let front = items[0];
    let nearest = this.triangles.nearness(front, x, y);
    for (let at = 1; at < length; at++) {
      const nearness = this.triangles.nearness(items[at], x, y);
      if (nearness < nearest || (nearness === nearest && items[at] > front)) continue;
      front = items[at];
      nearest = nearness;
    }
    return front;
  }

  /** For how many of `length` samples from x the triangle in front is sure to stay there. At least 1. */
  private lead(front: number, x: number, y: number, length: number): number {
    const { triangles, inside } = this;
    const slope = triangles.slope(front);
    const base = triangles.rowNearness(front, y);
    const widest = Math.abs(x) + length;
    let lead = length;
    for (let at = 0; at < inside.length && lead > 1; at++) {
      const otherSlope = triangles.slope(inside.items[at]);
      const otherBase = triangles.rowNearness(inside.items[at], y);
      // One plane ties all the way, and the tie has been decided.
      if (otherSlope === slope && otherBase === base) continue;
      const doubt =
        ROUNDING * ((Math.abs(slope) + Math.abs(otherSlope)) * widest + Math.abs(base) + Math.abs(otherBase));
      const gap = (slope - otherSlope) * x + (base - otherBase) - doubt;
      if (gap <= 0) return 1;
      if (otherSlope > slope) lead = Math.min(lead, Math.ceil(gap / (otherSlope - slope)));
    }
    return lead | 0;
  }
}
