// The polygons that the painter's algorithm orders, and its tests between two of them. Each is a convex part of a
// screen triangle. In screen space a plane is nearness = a·x + b·y + c, so which side of a plane a point is on is the
// sign of the difference of two such functions.

import { PLANE, RECORD, ROUNDING } from "../../camera/screen-triangles.js";
import type { Boxes } from "../../math/grid.js";
import { Polygon } from "../../math/polygon.js";
import { doubles, ints, withRoom } from "../../util/arrays.js";
import { refuseTooManyPieces } from "../../util/limits.js";
import { type Painting, UNCUT } from "../painting.js";

export const WAITING = 0;
export const MARKED = 1;
export const PAINTED = 2;
export const SPLIT = 3;

/** What one polygon does to another. */
export const NOTHING = 0;
export const HIDES = 1;
export const CROSSES = 2;

/** The fields of a polygon. FIRST is its first point, or once it is split the first of its two parts. */
const [STATE, TRIANGLE, CUT, FIRST, CORNERS, PARENT, PARTS_LEFT, FIELDS] = [0, 1, 2, 3, 4, 5, 6, 7];
/** Left, top, right, bottom, farthest, nearest. */
const EXTENTS = 6;
/** Snapping moves an edge up to this many pixels from the line where its two faces' planes meet. */
const SNAP = 1 / 400;
const LEAST_OVERLAP = 1e-7;

export class Polygons {
  count = 0;
  private readonly painting: Painting;
  private fields: Int32Array;
  private extents: Float64Array;
  private points: Float64Array;
  private pointsLength = 0;
  private readonly shape = new Polygon();
  /** The first plane less the second, from the latest comparison, and how large a difference counts. */
  private readonly gap = { a: 0.5, b: 0.5, c: 0.5, slack: 0.5 };

  constructor(painting: Painting) {
    const { count, records } = painting.triangles;
    const room = count + (count >> 3);
    this.painting = painting;
    this.fields = ints(FIELDS * room);
    this.extents = doubles(EXTENTS * room);
    this.points = doubles(6 * room);
    for (let triangle = 0; triangle < count; triangle++)
      this.add(this.shape.load(records, RECORD * triangle, 3), triangle, UNCUT, -1);
  }

  boxes(): Boxes {
    return { values: this.extents, stride: EXTENTS };
  }

  extent(polygon: number, which: number): number {
    return this.extents[EXTENTS * polygon + which];
  }

  farthest(polygon: number): number {
    return this.extent(polygon, 4);
  }

  nearest(polygon: number): number {
    return this.extent(polygon, 5);
  }

  size(polygon: number): number {
    return this.extent(polygon, 2) - this.extent(polygon, 0) + this.extent(polygon, 3) - this.extent(polygon, 1);
  }

  state(polygon: number): number {
    return this.fields[FIELDS * polygon + STATE];
  }

  setState(polygon: number, state: number): void {
    this.fields[FIELDS * polygon + STATE] = state;
  }

  firstPart(polygon: number): number {
    return this.fields[FIELDS * polygon + FIRST];
  }

  /** A split polygon counts as painted once both its parts are. */
  paint(polygon: number): void {
    const { fields } = this;
    this.painting.add(fields[FIELDS * polygon + TRIANGLE], fields[FIELDS * polygon + CUT]);
    for (let done = polygon; done >= 0; ) {
      this.setState(done, PAINTED);
      done = fields[FIELDS * done + PARENT];
      if (done >= 0 && --fields[FIELDS * done + PARTS_LEFT] > 0) break;
    }
  }

  /** Newell's first three tests: p can hide q only if their extents in depth, x and y overlap. */
  extentsOverlap(p: number, q: number): boolean {
    const { extents } = this;
    const [i, j] = [EXTENTS * p, EXTENTS * q];
    if (p === q || extents[j + 4] > extents[i + 5]) return false;
    return (
      extents[j] < extents[i + 2] &&
      extents[i] < extents[j + 2] &&
      extents[j + 1] < extents[i + 3] &&
      extents[i + 1] < extents[j + 3]
    );
  }

  /** The other three: p is behind q's plane, q is in front of p's, or their outlines do not overlap. */
  relation(p: number, q: number): number {
    const { gap, fields } = this;
    const triangle = fields[FIELDS * p + TRIANGLE];
    const otherTriangle = fields[FIELDS * q + TRIANGLE];
    this.comparePlanes(p, q);
    const isOnePlane = gap.a === 0 && gap.b === 0 && gap.c === 0;
    if (isOnePlane ? triangle >= otherTriangle : this.mostGap(this.load(q)) <= 0 || this.mostGap(this.load(p)) <= 0)
      return NOTHING;
    if (this.isBeyondAnEdge(p, q) || this.isBeyondAnEdge(q, p)) return NOTHING;
    const overlap = this.overlap(p, q);
    if (overlap.area() < LEAST_OVERLAP) return NOTHING;
    if (isOnePlane) return HIDES;
    if (this.mostGap(overlap) <= gap.slack) return NOTHING;
    return this.leastGap(overlap) < -gap.slack ? CROSSES : HIDES;
  }

  overlap(p: number, q: number): Polygon {
    return this.load(p).keepInside(this.points, this.fields[FIELDS * q + FIRST], this.fields[FIELDS * q + CORNERS]);
  }

  straddles(polygon: number, knife: number): boolean {
    this.comparePlanes(polygon, knife);
    const shape = this.load(polygon);
    return this.mostGap(shape) > this.gap.slack && this.leastGap(shape) < -this.gap.slack;
  }

  /** Replaces a polygon by its parts behind and in front of another's plane. */
  split(polygon: number, knife: number): void {
    refuseTooManyPieces(this.count, this.painting.triangles.count);
    this.comparePlanes(polygon, knife);
    const { a, b, c } = this.gap;
    const at = FIELDS * polygon;
    for (let side = -1; side <= 1; side += 2) {
      const cut = this.painting.cut(this.fields[at + CUT], a, b, c, side);
      this.add(this.load(polygon).keep(side * a, side * b, side * c), this.fields[at + TRIANGLE], cut, polygon);
    }
    this.fields[at + STATE] = SPLIT;
    this.fields[at + FIRST] = this.count - 2;
    this.fields[at + PARTS_LEFT] = 2;
  }

  private add(shape: Polygon, triangle: number, cut: number, parent: number): void {
    const at = this.count++;
    this.fields = withRoom(this.fields, FIELDS * this.count);
    this.extents = withRoom(this.extents, EXTENTS * this.count);
    const { fields, extents } = this;
    fields[FIELDS * at + TRIANGLE] = triangle;
    fields[FIELDS * at + CUT] = cut;
    fields[FIELDS * at + FIRST] = this.pointsLength;
    fields[FIELDS * at + CORNERS] = shape.size;
    fields[FIELDS * at + PARENT] = parent;
    this.points = withRoom(this.points, this.pointsLength + 2 * shape.size);
    for (let k = 0; k < 2 * shape.size; k++) this.points[this.pointsLength++] = shape.points[k];

    const { records } = this.painting.triangles;
    const plane = RECORD * triangle + PLANE;
    extents[EXTENTS * at] = shape.least(1, 0);
    extents[EXTENTS * at + 1] = shape.least(0, 1);
    extents[EXTENTS * at + 2] = shape.greatest(1, 0);
    extents[EXTENTS * at + 3] = shape.greatest(0, 1);
    // As floats, which is how they are sorted.
    extents[EXTENTS * at + 4] = Math.fround(shape.least(records[plane], records[plane + 1]) + records[plane + 2]);
    extents[EXTENTS * at + 5] = Math.fround(shape.greatest(records[plane], records[plane + 1]) + records[plane + 2]);
  }

  private load(polygon: number): Polygon {
    return this.shape.load(this.points, this.fields[FIELDS * polygon + FIRST], this.fields[FIELDS * polygon + CORNERS]);
  }

  private comparePlanes(p: number, q: number): void {
    const { gap } = this;
    const { records } = this.painting.triangles;
    const i = RECORD * this.fields[FIELDS * p + TRIANGLE] + PLANE;
    const j = RECORD * this.fields[FIELDS * q + TRIANGLE] + PLANE;
    gap.a = records[i] - records[j];
    gap.b = records[i + 1] - records[j + 1];
    gap.c = records[i + 2] - records[j + 2];
    gap.slack =
      SNAP * (Math.abs(gap.a) + Math.abs(gap.b)) +
      (ROUNDING / 4) * (Math.abs(records[i + 2]) + Math.abs(records[j + 2]));
  }

  private mostGap(shape: Polygon): number {
    return shape.greatest(this.gap.a, this.gap.b) + this.gap.c;
  }

  private leastGap(shape: Polygon): number {
    return shape.least(this.gap.a, this.gap.b) + this.gap.c;
  }

  /** Whether all of q is on or outside one edge of p. This settles neighbours without clipping. */
  private isBeyondAnEdge(p: number, q: number): boolean {
    const { points, fields } = this;
    const first = fields[FIELDS * p + FIRST];
    const end = first + 2 * fields[FIELDS * p + CORNERS];
    const otherFirst = fields[FIELDS * q + FIRST];
    const otherEnd = otherFirst + 2 * fields[FIELDS * q + CORNERS];
    for (let to = first, from = end - 2; to < end; from = to, to += 2) {
      const dx = points[to] - points[from];
      const dy = points[to + 1] - points[from + 1];
      let at = otherFirst;
      while (at < otherEnd && dx * (points[at + 1] - points[from + 1]) <= dy * (points[at] - points[from])) at += 2;
      if (at === otherEnd && Math.abs(dx) + Math.abs(dy) > 1e-9) return true;
    }
    return false;
  }
}
