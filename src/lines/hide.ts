// Hidden-line removal in object space, after Roberts (1963). A face hides the part of a line that is inside its outline
// and behind its plane. Those are four conditions, each linear along the line on the screen, so the part is one interval
// that is found exactly. What no face's interval covers is visible.

import { clipPlanes, distance, isInside } from "../camera/clip.js";
import { toClipSpace } from "../camera/projection.js";
import type { View } from "../camera/view.js";
import { narrow } from "../math/clip-line.js";
import { doubles, ints, withRoom } from "../util/arrays.js";
import { CORNERS, LEAST_DEPTH, type Occluders, STRIDE } from "./occluders.js";
import { KIND, type Segments } from "./segments.js";

/** In pixels: a line this near a face's plane lies on it. */
const ON_SURFACE = 2e-3;
/** Faces are widened by this, so that a line cannot show through the edge that two of them share. */
const WIDENING = 1e-7;
/** Less than this is what rounding leaves at a corner. */
const SHORTEST = 1e-3;

export class LineCutter {
  private readonly view: View;
  private readonly occluders: Occluders | undefined;
  private readonly output: Segments;
  private readonly keepsHidden: boolean;
  private readonly planes: number[][];
  /** The current line's two ends in stage space, in clip space and on the screen. */
  private readonly ends = new Float64Array(6);
  private readonly clip = new Float64Array(6);
  private readonly screen = new Float64Array(4);
  private readonly range = new Float64Array(2);
  /** Pixels to a unit of the stage, at each end. */
  private readonly scales = new Float64Array(2);
  /** Where its hidden intervals begin and end. They are apart, and in order. */
  private starts: Float64Array = doubles(64);
  private stops: Float64Array = doubles(64);
  private intervals = 0;
  /** The latest line that each occluder was tested against. */
  private readonly testedFor: Int32Array;
  private serial = 0;

  /** With no occluders, lines are only clipped. */
  constructor(view: View, occluders: Occluders | undefined, output: Segments, keepsHidden: boolean) {
    this.view = view;
    this.occluders = occluders;
    this.output = output;
    this.keepsHidden = keepsHidden;
    this.planes = clipPlanes(view.projection, view.width / 2, view.height / 2);
    this.testedFor = ints(occluders?.sources.length ?? 0);
  }

  /** Adds what shows of the line between two points of a list. From a point to itself is a dot. */
  add(points: Float64Array, from: number, to: number, kind: number): void {
    if (!this.project(points, from, to)) return;
    const { screen, output } = this;
    this.intervals = 0;
    const isAllHidden = this.occluders !== undefined && this.collect(this.occluders);
    if (isAllHidden && !this.keepsHidden) return;
    const dx = screen[2] - screen[0];
    const dy = screen[3] - screen[1];
    if (from === to ? !isAllHidden : this.intervals === 0 && !isAllHidden) {
      if (from === to || Math.abs(dx) + Math.abs(dy) > SHORTEST) output.addPart(screen, 0, 0, 1, kind);
      return;
    }
    const least = SHORTEST / Math.sqrt(dx * dx + dy * dy);
    if (isAllHidden) {
      if (least < 1) output.addPart(screen, 0, 0, 1, KIND.hidden);
      return;
    }

    const { starts, stops } = this;
    let hiddenFrom = 0;
    for (let k = 0; k <= this.intervals; k++) {
      const shownFrom = k > 0 ? stops[k - 1] : 0;
      const shownTo = k < this.intervals ? starts[k] : 1;
      if (shownTo - shownFrom < least) continue;
      if (this.keepsHidden && shownFrom - hiddenFrom > least)
        output.addPart(screen, 0, hiddenFrom, shownFrom, KIND.hidden);
      output.addPart(screen, 0, shownFrom, shownTo, kind);
      hiddenFrom = shownTo;
    }
    if (this.keepsHidden && 1 - hiddenFrom > least) output.addPart(screen, 0, hiddenFrom, 1, KIND.hidden);
  }

  /** Clips the line to the view, before the division by w, and returns whether anything is left. */
  private project(points: Float64Array, from: number, to: number): boolean {
    const { ends, clip, screen, range } = this;
    const { projection, width, height, camera } = this.view;
    toClipSpace(projection, points, from, clip, 0);
    toClipSpace(projection, points, to, clip, 3);
    range[0] = 0;
    range[1] = 1;
    if (
      !(isInside(projection, width / 2, height / 2, clip, 0) && isInside(projection, width / 2, height / 2, clip, 3))
    ) {
      for (const plane of this.planes)
        if (!narrow(range, distance(plane, clip, 0), distance(plane, clip, 3))) return false;
    }
    for (let end = 0; end < 2; end++) {
      for (let k = 0; k < 3; k++)
        ends[3 * end + k] = (1 - range[end]) * points[3 * from + k] + range[end] * points[3 * to + k];
      if (range[end] !== end) toClipSpace(projection, ends, end, clip, 3 * end);
      const w = projection.perspective ? clip[3 * end + 2] : 1;
      this.scales[end] = height / (2 * camera.halfHeight * w);
      screen[2 * end] = clip[3 * end] / w;
      screen[2 * end + 1] = clip[3 * end + 1] / w;
    }
    return true;
  }

  /** Lists the hidden intervals, from the cells that the line passes through. Returns true once they cover it. */
  private collect(occluders: Occluders): boolean {
    const { grid, records } = occluders;
    const { screen, testedFor } = this;
    const left = Math.min(screen[0], screen[2]);
    const right = Math.max(screen[0], screen[2]);
    const top = Math.min(screen[1], screen[3]);
    const bottom = Math.max(screen[1], screen[3]);
    const farthest = Math.fround(Math.max(this.clip[2], this.clip[5]));
    const slope = (screen[2] - screen[0]) / (screen[3] - screen[1]);
    const serial = ++this.serial;
    for (let firstRow = grid.row(top), lastRow = grid.row(bottom), row = firstRow; row <= lastRow; row++) {
      const xAtTop =
        firstRow === lastRow ? left : screen[0] + slope * ((row > firstRow ? grid.rowTop(row) : top) - screen[1]);
      const xAtBottom =
        firstRow === lastRow
          ? right
          : screen[0] + slope * ((row < lastRow ? grid.rowTop(row + 1) : bottom) - screen[1]);
      const lastCell = row * grid.columns + grid.column(Math.max(xAtTop, xAtBottom));
      for (let cell = row * grid.columns + grid.column(Math.min(xAtTop, xAtBottom)); cell <= lastCell; cell++) {
        for (let at = grid.starts[cell]; at < grid.starts[cell + 1]; at++) {
          const occluder = grid.entries[at];
          const record = STRIDE * occluder;
          if (records[record + LEAST_DEPTH] > farthest) break;
          if (
            records[record] > right ||
            records[record + 1] > bottom ||
            records[record + 2] < left ||
            records[record + 3] < top
          )
            continue;
          if (testedFor[occluder] === serial) continue;
          testedFor[occluder] = serial;
          if (this.findInterval(occluders, record) && this.addInterval()) return true;
        }
      }
    }
    return false;
  }

  private findInterval(occluders: Occluders, record: number): boolean {
    const { records } = occluders;
    const { range, screen, ends, scales } = this;
    // How far each end is behind the plane, in pixels at its depth. Unlike the distance, this is linear on the screen.
    let first = -scales[0] * occluders.distance(record, ends, 0);
    let second = -scales[1] * occluders.distance(record, ends, 3);
    if (first < ON_SURFACE && second < ON_SURFACE) return false;
    if (Math.abs(first) < ON_SURFACE) first = 0;
    if (Math.abs(second) < ON_SURFACE) second = 0;
    range[0] = 0;
    range[1] = 1;
    for (let to = record + CORNERS, from = to + 4; narrow(range, first, second); from = to, to += 2) {
      if (to === record + CORNERS + 6) return true;
      const dx = records[to] - records[from];
      const dy = records[to + 1] - records[from + 1];
      const widening = WIDENING * (Math.abs(dx) + Math.abs(dy));
      first = dx * (screen[1] - records[from + 1]) - dy * (screen[0] - records[from]) + widening;
      second = dx * (screen[3] - records[from + 1]) - dy * (screen[2] - records[from]) + widening;
    }
    return false;
  }

  /** Merges `range` into the intervals, and returns whether they are now the whole line. */
  private addInterval(): boolean {
    const { range, intervals } = this;
    this.starts = withRoom(this.starts, intervals + 1);
    this.stops = withRoom(this.stops, intervals + 1);
    const { starts, stops } = this;
    let after = intervals;
    while (after > 0 && starts[after - 1] > range[1]) after--;
    let first = after;
    for (; first > 0 && stops[first - 1] >= range[0]; first--) {
      range[0] = Math.min(range[0], starts[first - 1]);
      range[1] = Math.max(range[1], stops[first - 1]);
    }
    if (after < intervals && after !== first + 1) {
      starts.copyWithin(first + 1, after, intervals);
      stops.copyWithin(first + 1, after, intervals);
    }
    starts[first] = range[0];
    stops[first] = range[1];
    this.intervals += first + 1 - after;
    return range[0] === 0 && range[1] === 1;
  }
}
