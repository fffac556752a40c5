// What the painter's algorithm and the BSP tree produce: pieces of triangles, to be painted from first to last.
//
// A piece is its whole triangle's coverage, limited by the lines along which it was cut. The two sides of a cut share
// one line and take complementary samples, so cutting opens no crack and moves no silhouette.

import { RECORD, type ScreenTriangles } from "../camera/screen-triangles.js";
import { Polygon } from "../math/polygon.js";
import { doubles, IntList, withRoom } from "../util/arrays.js";
import { INK, type Sketch } from "./sketch.js";
import type { Strip, Window } from "./strip.js";
import type { Counts, Visibility } from "./visibility.js";

export const UNCUT = -1;

export class Painting {
  readonly triangles: ScreenTriangles;
  readonly counts: Counts = {};
  /** Each piece's screen triangle, and its latest cut. */
  readonly pieces = new IntList();
  private readonly latestCuts = new IntList();
  /** A cut keeps one side of the line a·x + b·y + c = 0, of what an earlier cut left: a, b, c, side, earlier cut. */
  private cuts: Float64Array = doubles(320);
  private cutsLength = 0;

  constructor(triangles: ScreenTriangles) {
    this.triangles = triangles;
  }

  /** `side` is 1 or −1. The line itself belongs to the positive side. */
  cut(earlier: number, a: number, b: number, c: number, side: number): number {
    const at = this.cutsLength;
    this.cutsLength += 5;
    this.cuts = withRoom(this.cuts, this.cutsLength);
    this.cuts[at] = a;
    this.cuts[at + 1] = b;
    this.cuts[at + 2] = c;
    this.cuts[at + 3] = side;
    this.cuts[at + 4] = earlier;
    return at;
  }

  add(triangle: number, latestCut: number): void {
    this.pieces.push(triangle);
    this.latestCuts.push(latestCut);
  }

  /** A piece's corners, with each cut moved outwards by `slack` pixels. */
  outline(piece: number, polygon: Polygon, slack = 0): Polygon {
    const { cuts } = this;
    polygon.load(this.triangles.records, RECORD * this.pieces.items[piece], 3);
    for (let at = this.latestCuts.items[piece]; at !== UNCUT; at = cuts[at + 4] | 0) {
      const side = cuts[at + 3];
      const shift = slack * (Math.abs(cuts[at]) + Math.abs(cuts[at + 1]));
      polygon.keep(side * cuts[at], side * cuts[at + 1], side * cuts[at + 2] + shift);
    }
    return polygon;
  }

  visibility(sketch?: Sketch): Visibility {
    const fill = (strip: Strip): void => {
      if (sketch) this.explain(strip, sketch);
      this.paint(strip, (piece) => this.triangles.id(this.pieces.items[piece]));
    };
    return { fill, counts: () => ({ ...this.counts, painted: this.pieces.length }) };
  }

  private paint(strip: Strip, mark: (piece: number) => number): void {
    const { triangles, cuts } = this;
    const [firstY, lastY] = [Math.min(...strip.firstY), Math.max(...strip.firstY)];
    const window: Window = { left: 0, top: 0, right: strip.right, bottom: 0 };
    const polygon = new Polygon();
    let latestCut = UNCUT;
    const limit = (span: Float64Array, y: number, firstX: number): void => {
      for (let at = latestCut; at !== UNCUT; at = cuts[at + 4] | 0) {
        const rest = cuts[at + 1] * y + cuts[at + 2];
        if (cuts[at] === 0) {
          if (rest >= 0 !== cuts[at + 3] > 0) span[1] = 0;
          continue;
        }
        const column = Math.ceil(-rest / cuts[at] - firstX);
        if (cuts[at] * cuts[at + 3] > 0) span[0] = Math.max(span[0], column);
        else span[1] = Math.min(span[1], column);
      }
    };

    for (let piece = 0; piece < this.pieces.length; piece++) {
      const triangle = this.pieces.items[piece];
      const top = triangles.low(triangle, 1);
      const bottom = triangles.high(triangle, 1);
      if (bottom < strip.top + firstY || top > strip.bottom + lastY) continue;
      latestCut = this.latestCuts.items[piece];
      window.top = strip.top;
      window.bottom = strip.bottom;
      // A small piece of a tall triangle need not visit all its rows.
      if (latestCut !== UNCUT && bottom - top > 16) {
        if (this.outline(piece, polygon, 0.01).size === 0) continue;
        window.top = Math.max(strip.top, Math.floor(polygon.least(0, 1) - lastY)) | 0;
        window.bottom = Math.min(strip.bottom, Math.ceil(polygon.greatest(0, 1) - firstY) + 1) | 0;
      }
      strip.fillTriangle(triangles, triangle, mark(piece), window, latestCut === UNCUT ? undefined : limit);
    }
  }

  /** Colours each pixel by when it was last painted, and draws the cuts. */
  private explain(strip: Strip, { heat, ink, width }: Sketch): void {
    this.paint(strip, (piece) => piece + 1);
    const isCutBetween = (a: number, b: number): boolean =>
      a !== b && a > 0 && b > 0 && this.pieces.items[a - 1] === this.pieces.items[b - 1];
    for (let row = strip.top; row < strip.bottom; row++) {
      heat.set(strip.ids.subarray(strip.lineStart(row, 0), strip.lineStart(row, 0) + width), row * width);
      for (let at = row * width + 1; at < (row + 1) * width; at++) {
        if (isCutBetween(heat[at], heat[at - 1]) || isCutBetween(heat[at], heat[at - width])) ink[at] = INK.dark;
      }
    }
  }
}
