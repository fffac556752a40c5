// Warnock's area subdivision (1969). A region of the picture is easy if it is empty, if it holds one triangle, or if a
// triangle surrounds it in front of all the others. Any other region is cut into quadrants, down to single pixels.
// The cost follows the length of the edges that are not hidden behind something large.

import { PLANE, RECORD, ROUNDING, ScreenTriangles } from "../camera/screen-triangles.js";
import type { View } from "../camera/view.js";
import { IntList } from "../util/arrays.js";
import type { Algorithm } from "./algorithm.js";
import { INK, type Sketch } from "./sketch.js";
import type { Strip, Window } from "./strip.js";
import type { Counts } from "./visibility.js";

export const warnock: Algorithm = { see: (view, sketch) => new Warnock(view, sketch) };

const DISJOINT = 0;
const CONTAINED = 1;
const INTERSECTING = 2;
const SURROUNDING = 3;
const NONE = -1;

class Warnock {
  private readonly triangles: ScreenTriangles;
  /** The triangles of each region from the root down to the current one, one list after another. */
  private readonly lists = new IntList();
  private readonly rootSize: number;
  private readonly sketch: Sketch | undefined;
  private strip!: Strip;
  /** The current region's pixels, and the box around its samples. */
  private readonly pixels: Window = { left: 0, top: 0, right: 0, bottom: 0 };
  private readonly box = { left: 0.5, top: 0.5, right: 0.5, bottom: 0.5 };
  /** The box around the samples of the picture's first pixel. */
  private firstBox!: Window;
  private readonly tally = { quadrants: 0, empty: 0, onePolygon: 0, surrounded: 0, singlePixels: 0 };

  constructor(view: View, sketch?: Sketch) {
    this.triangles = new ScreenTriangles(view);
    this.rootSize = 1 << (32 - Math.clz32(Math.max(view.width, view.height) - 1));
    this.sketch = sketch;
    for (let triangle = 0; triangle < this.triangles.count; triangle++) this.lists.push(triangle);
  }

  fill(strip: Strip): void {
    const { firstX, firstY } = strip;
    this.strip = strip;
    this.firstBox = {
      left: Math.min(...firstX),
      top: Math.min(...firstY),
      right: Math.max(...firstX),
      bottom: Math.max(...firstY),
    };
    this.solve(0, 0, this.rootSize, 0, this.triangles.count);
  }

  counts(): Counts {
    return { ...this.tally };
  }

  /** The parent's triangles are the list from..to. The recursion is at most 16 deep. */
  private solve(left: number, top: number, size: number, from: number, to: number): void {
    if (!this.enter(left, top, size)) return;
    const { lists, strip, pixels, tally } = this;
    lists.length = to;
    const surrounder = this.gather(from, to);
    const count = lists.length - to;
    tally.quadrants++;
    if (this.sketch && size >= 4) this.outline(this.sketch, left, top);

    if (count === 0) {
      tally.empty++;
    } else if (count === 1 && surrounder !== NONE) {
      tally.surrounded++;
      for (let line = strip.lineStart(pixels.top, 0); line < strip.lineStart(pixels.bottom, 0); line += strip.pitch) {
        strip.fillSpan(line, pixels.left, pixels.right, this.triangles.id(surrounder));
      }
    } else if (count === 1) {
      tally.onePolygon++;
      strip.fillTriangle(this.triangles, lists.items[to], this.triangles.id(lists.items[to]), pixels);
    } else if (size === 1) {
      tally.singlePixels++;
      this.solvePixel(left, top, to, to + count);
    } else {
      const half = size >> 1;
      for (let k = 0; k < 4; k++) this.solve(left + half * (k & 1), top + half * (k >> 1), half, to, to + count);
    }
  }

  /** Makes a square's part of the strip the current region, if it has one. */
  private enter(left: number, top: number, size: number): boolean {
    const { pixels, box, firstBox, strip } = this;
    pixels.left = left;
    pixels.top = Math.max(top, strip.top);
    pixels.right = Math.min(left + size, strip.right);
    pixels.bottom = Math.min(top + size, strip.bottom);
    box.left = pixels.left + firstBox.left;
    box.top = pixels.top + firstBox.top;
    box.right = pixels.right - 1 + firstBox.right;
    box.bottom = pixels.bottom - 1 + firstBox.bottom;
    return pixels.left < pixels.right && pixels.top < pixels.bottom;
  }

  /** Appends the triangles that may show in the region, and returns the nearest that surrounds it. */
  private gather(from: number, to: number): number {
    const { lists, triangles, box } = this;
    let surrounder = NONE;
    let nearest = Number.NEGATIVE_INFINITY;
    for (let at = from; at < to; at++) {
      const triangle = lists.items[at];
      const relation = this.relationOf(triangle);
      if (relation !== DISJOINT) lists.push(triangle);
      if (relation === SURROUNDING && triangles.nearness(triangle, box.left, box.top) > nearest) {
        surrounder = triangle;
        nearest = triangles.nearness(triangle, box.left, box.top);
      }
    }
    if (surrounder === NONE) return NONE;
    let kept = to;
    for (let at = to; at < lists.length; at++) {
      if (!this.hides(surrounder, lists.items[at])) lists.items[kept++] = lists.items[at];
    }
    lists.length = kept;
    return surrounder;
  }

  private relationOf(triangle: number): number {
    const { triangles, box } = this;
    const left = triangles.low(triangle, 0);
    const right = triangles.high(triangle, 0);
    if (left > box.right || right < box.left) return DISJOINT;
    const top = triangles.low(triangle, 1);
    const bottom = triangles.high(triangle, 1);
    if (top > box.bottom || bottom < box.top) return DISJOINT;
    if (left >= box.left && right <= box.right && top >= box.top && bottom <= box.bottom) return CONTAINED;

    const { records } = triangles;
    let relation = SURROUNDING;
    for (let to = RECORD * triangle, from = to + 4, end = to + 6; to < end; from = to, to += 2) {
      const dx = records[to] - records[from];
      const dy = records[to + 1] - records[from + 1];
      // The edge function at the box's most and least inside corners. It is exact, and a multiple of 2^−16.
      const most =
        dx * ((dx > 0 ? box.bottom : box.top) - records[from + 1]) -
        dy * ((dy > 0 ? box.left : box.right) - records[from]);
      const least = most - Math.abs(dx) * (box.bottom - box.top) - Math.abs(dy) * (box.right - box.left);
      const threshold = dy < 0 || (dy === 0 && dx > 0) ? 0 : 1 / 65536;
      if (most < threshold) return DISJOINT;
      if (least < threshold) relation = INTERSECTING;
    }
    return relation;
  }

  /** Whether a surrounder's plane is in front of another's at the region's corners, or at that triangle's own. */
  private hides(surrounder: number, other: number): boolean {
    const { triangles, box } = this;
    const { records } = triangles;
    const p = RECORD * surrounder + PLANE;
    const q = RECORD * other + PLANE;
    const a = records[p] - records[q];
    const b = records[p + 1] - records[q + 1];
    const c = records[p + 2] - records[q + 2];
    if (a === 0 && b === 0 && c === 0) return surrounder < other;
    const inRegion = a * (a > 0 ? box.left : box.right) + b * (b > 0 ? box.top : box.bottom);
    let inTriangle = Number.POSITIVE_INFINITY;
    for (let at = q - PLANE; at < q; at += 2) inTriangle = Math.min(inTriangle, a * records[at] + b * records[at + 1]);
    const sizes =
      (Math.abs(records[p]) + Math.abs(records[q])) * Math.max(-box.left, box.right) +
      (Math.abs(records[p + 1]) + Math.abs(records[q + 1])) * Math.max(-box.top, box.bottom) +
      (Math.abs(records[p + 2]) + Math.abs(records[q + 2]));
    return Math.max(inRegion, inTriangle) + c > ROUNDING * sizes;
  }

  /** Each sample is a region of no size, where every triangle is either disjoint or surrounding. */
  private solvePixel(column: number, row: number, from: number, to: number): void {
    const { strip, box } = this;
    for (let sample = 0; sample < strip.firstX.length; sample++) {
      box.left = box.right = column + strip.firstX[sample];
      box.top = box.bottom = row + strip.firstY[sample];
      this.lists.length = to;
      const front = this.gather(from, to);
      if (front !== NONE) strip.ids[strip.lineStart(row, sample) + column] = this.triangles.id(front);
    }
  }

  private outline(sketch: Sketch, left: number, top: number): void {
    const { pixels } = this;
    if (top === pixels.top) sketch.drawSpan(top, left, pixels.right, INK.blue);
    for (let row = pixels.top; row < pixels.bottom; row++) sketch.drawSpan(row, left, left + 1, INK.blue);
  }
}
