// What the painter's algorithm and the BSP tree produce: pieces of triangles, to be painted from first to last.
//
// A piece is its whole triangle's coverage, limited by the lines along which it was cut. The two sides of a cut share
// one line and take complementary samples, so cutting opens no crack and moves no silhouette.

import { RECORD, ScreenTriangles } from "../camera/screen-triangles.js";
import type { View } from "../camera/view.js";
import { inRanges } from "../geometry/face-runs.js";
import type { Ring } from "../kernel/band-ring.js";
import { HeapList } from "../kernel/heap-list.js";
import type { Step } from "../kernel/pool.js";
import {
  CUT_DOUBLES,
  PaintedPieces,
  PieceBins,
  PieceBrush,
  PieceOutline,
  PieceScanner,
  UNCUT,
} from "../kernel/records.js";
import type { Struct } from "../kernel/struct.js";
import type { Polygon } from "../math/polygon.js";
import { INK, type Sketch } from "./sketch.js";
import type { Counts, Visibility } from "./visibility.js";

/** A piece's bands are found from as many of its cuts as fit an outline of this many corners. */
const OUTLINE_CORNERS = 64;

export class Painting {
  readonly triangles: ScreenTriangles;
  readonly counts: Counts = {};
  /** Each piece's screen triangle, and its latest cut. */
  readonly pieces: HeapList<Int32Array>;
  readonly latestCuts: HeapList<Int32Array>;
  /** A cut keeps one side of the line a·x + b·y + c = 0, of what an earlier cut left: a, b, c, side, earlier cut. */
  readonly cuts: HeapList<Float64Array>;
  readonly record: Struct<PaintedPieces>;
  private readonly view: View;

  constructor(view: View) {
    const { arena } = view;
    this.view = view;
    this.triangles = new ScreenTriangles(view);
    this.pieces = new HeapList<Int32Array>(arena, Int32Array);
    this.latestCuts = new HeapList<Int32Array>(arena, Int32Array);
    this.cuts = new HeapList<Float64Array>(arena, Float64Array);
    this.record = arena.record(PaintedPieces, {
      view: view.record,
      listed: this.triangles.records,
      triangles: this.pieces.record,
      latestCuts: this.latestCuts.record,
      cuts: this.cuts.record,
    });
  }

  /** Makes room at once, since a list that grows needs its old memory and its new together. */
  expect(pieces: number, cuts: number): void {
    this.pieces.resize(pieces);
    this.latestCuts.resize(pieces);
    this.cuts.resize(CUT_DOUBLES * cuts);
  }

  /** `side` is 1 or −1. The line itself belongs to the positive side. */
  cut(earlier: number, a: number, b: number, c: number, side: number): number {
    const { cuts } = this;
    const at = cuts.length;
    cuts.reserve(at + CUT_DOUBLES);
    cuts.length += CUT_DOUBLES;
    const { items } = cuts;
    items[at] = a;
    items[at + 1] = b;
    items[at + 2] = c;
    items[at + 3] = side;
    items[at + 4] = earlier;
    return at;
  }

  add(triangle: number, latestCut: number): void {
    this.pieces.push(triangle);
    this.latestCuts.push(latestCut);
  }

  /** A piece's corners, with each cut moved outwards by `slack` pixels. */
  outline(piece: number, polygon: Polygon, slack = 0): Polygon {
    const cuts = this.cuts.items;
    polygon.load(this.triangles.records, RECORD * this.pieces.items[piece], 3);
    for (let at = this.latestCuts.items[piece]; at !== UNCUT; at = cuts[at + 4] | 0) {
      const side = cuts[at + 3];
      const shift = slack * (Math.abs(cuts[at]) + Math.abs(cuts[at + 1]));
      polygon.keep(side * cuts[at], side * cuts[at + 1], side * cuts[at + 2] + shift);
    }
    return polygon;
  }

  /** The loops are in kernel/assembly/ordering/painting.ts. */
  visibility(sketch?: Sketch): Visibility {
    const { arena, pitch, height } = this.view;
    const lastPainted = sketch && arena.zeros(Int32Array, pitch * height);
    const bins = this.binPieces().set({ lastPainted });
    return {
      step: (ids: readonly Ring[]): Step => ({
        name: "paintBand",
        records: ids.map((ring) =>
          arena.record(PieceBrush, { bins, scanner: this.createScanner(), idRing: ring.record }),
        ),
      }),
      counts: () => {
        if (lastPainted) this.explain(lastPainted, sketch);
        return { ...this.counts, painted: this.pieces.length };
      },
    };
  }

  private createScanner(): Struct<PieceScanner> {
    const { arena, bandRows } = this.view;
    const [lefts, rights] = [0, 1].map(() => arena.allocate(Float64Array, bandRows));
    return arena.record(PieceScanner, { pieces: this.record, lefts, rights });
  }

  /** A counting sort into bands. */
  private binPieces(): Struct<PieceBins> {
    const { arena, bandCount } = this.view;
    const { length } = this.pieces;
    const [corners, spare] = [0, 1].map(() => arena.allocate(Float64Array, 2 * OUTLINE_CORNERS));
    const cursors = arena.zeros(Int32Array, bandCount);
    const bins = arena.record(PieceBins, {
      pieces: this.record,
      outline: arena.record(PieceOutline, { corners, spare, capacity: OUTLINE_CORNERS }),
      ranges: arena.allocate(Int32Array, length),
      cursors,
    });
    inRanges(0, length, (from, to) => arena.kernel.call("countPieces", bins, from, to));
    let total = 0;
    for (const [band, count] of cursors.entries()) {
      cursors[band] = total;
      total += count;
    }
    bins.set({ entries: arena.allocate(Int32Array, total) });
    inRanges(0, length, (from, to) => arena.kernel.call("binPieces", bins, from, to));
    return bins;
  }

  /** Colours each pixel by when it was last painted, and draws the cuts. */
  private explain(lastPainted: Int32Array, { heat, ink, width }: Sketch): void {
    const { pitch, height } = this.view;
    const isCutBetween = (a: number, b: number): boolean =>
      a !== b && a > 0 && b > 0 && this.pieces.items[a - 1] === this.pieces.items[b - 1];
    for (let row = 0; row < height; row++) {
      heat.set(lastPainted.subarray(row * pitch, row * pitch + width), row * width);
      for (let at = row * width + 1; at < (row + 1) * width; at++) {
        if (isCutBetween(heat[at], heat[at - 1]) || isCutBetween(heat[at], heat[at - width])) ink[at] = INK.dark;
      }
    }
  }
}
