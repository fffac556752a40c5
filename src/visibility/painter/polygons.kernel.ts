// The polygons that the painter's algorithm orders, and its tests between two of them. Each is a convex part of a
// screen triangle. In screen space a plane is nearness = a·x + b·y + c, so which side of a plane a point is on is the
// sign of the difference of two such functions.

import { SUBPIXELS } from "../../camera/view/view.kernel";
import { areApart, PieceOutline, xAt, yAt } from "../../geometry/polygon.kernel";
import { slot } from "../../kernel/memory.kernel";
import { LISTED_PLANE } from "../listing.kernel";
import { GrowingList } from "../painting/list.kernel";
import { CUT_DOUBLES, PaintedPieces, UNCUT } from "../painting/pieces.kernel";
import { PAINTER_POLYGON_INTS, PainterPolygon, PaintState, polygonAt } from "./polygon.kernel";

/** What one polygon does to another. */
export enum PaintRelation {
  nothing,
  hides,
  crosses,
}

const PART_INTS = 4;
/** Snapping moves an edge up to this many pixels from the line where its two faces' planes meet. */
const SNAP: f64 = 1 / 400.0;
/** The rounding of a plane's constant, as a share of its size. */
const ROUNDING: f64 = 1 / 16777216.0;
const LEAST_OVERLAP = 1e-7;

/** What more is known of a polygon that a split has made. */
@unmanaged
class Part {
  cut: i32;
  firstCorner: i32;
  cornerCount: i32;
  parent: i32;
}

/** @inline */
export function planeTerm(listed: usize, k: usize): f64 {
  return f64(load<f32>(listed + (k << 2), 4 * LISTED_PLANE));
}

@unmanaged
export class PainterPolygons {
  pieces: PaintedPieces;
  /** The whole triangles come first, from far to near. */
  wholeCount: i32;
  records: GrowingList;
  parts: GrowingList;
  corners: GrowingList;
  mostCorners: i32;
  /** Two outlines to work on, and their memory. */
  shape: PieceOutline;
  other: PieceOutline;
  workspace: GrowingList;
  /** The first plane less the second, from the latest comparison, and how large a difference counts. */
  a: f64;
  b: f64;
  c: f64;
  slack: f64;

  @inline at(polygon: i32): PainterPolygon {
    return polygonAt(this.records.items, polygon);
  }

  @inline part(polygon: i32): Part {
    return changetype<Part>(this.parts.items + usize(polygon - this.wholeCount) * 4 * PART_INTS);
  }

  @inline listed(polygon: i32): usize {
    return this.pieces.triangle(this.at(polygon).triangle);
  }

  /** Shares the workspace, which may have moved, between the two outlines. */
  layOutWorkspace(): void {
    const capacity = this.workspace.capacity >> 3;
    for (let k = 0; k < 2; k++) {
      const outline = k ? this.other : this.shape;
      outline.corners = slot(this.workspace.items, 2 * k * capacity);
      outline.spare = slot(outline.corners, capacity);
      outline.capacity = capacity;
    }
  }

  /** Whether there is room for the next split, and for painting every polygon that there will then be. */
  hasRoom(): bool {
    const pieces = this.pieces;
    const unpainted = this.wholeCount + this.parts.length / (2 * PART_INTS) + 1 - pieces.triangles.length;
    return (
      this.records.hasRoom(2 * PAINTER_POLYGON_INTS) &&
      this.parts.hasRoom(2 * PART_INTS) &&
      this.corners.hasRoom(8 * this.mostCorners) &&
      this.workspace.hasRoom(64 * this.mostCorners) &&
      pieces.cuts.hasRoom(2 * CUT_DOUBLES) &&
      pieces.hasRoom(unpainted)
    );
  }

  @inline load(polygon: i32, outline: PieceOutline): PieceOutline {
    if (polygon < this.wholeCount) return outline.loadTriangle(this.listed(polygon));
    const part = this.part(polygon);
    return outline.load(this.corners.doubleAt(part.firstCorner), part.cornerCount);
  }

  size(polygon: i32): f64 {
    const shape = this.load(polygon, this.shape);
    return shape.greatest(1, 0) - shape.least(1, 0) + shape.greatest(0, 1) - shape.least(0, 1);
  }

  /** A split polygon counts as painted once both its parts are. */
  paint(polygon: i32): void {
    this.pieces.add(this.at(polygon).triangle, this.latestCut(polygon));
    this.at(polygon).progress = PaintState.painted;
    for (let done = polygon; done >= this.wholeCount; ) {
      done = this.part(done).parent;
      const first = this.at(done).firstPart;
      if (this.at(first).state !== PaintState.painted || this.at(first + 1).state !== PaintState.painted) return;
      this.at(done).progress = PaintState.painted;
    }
  }

  /** Newell's other three tests: p is behind q's plane, q is in front of p's, or their outlines do not overlap. */
  relation(p: i32, q: i32): PaintRelation {
    const areWhole = max(p, q) < this.wholeCount;
    if (areWhole && areApart(this.listed(p), this.listed(q))) return PaintRelation.nothing;
    this.comparePlanes(p, q);
    const isOnePlane = this.a === 0 && this.b === 0 && this.c === 0;
    if (isOnePlane && this.at(p).triangle >= this.at(q).triangle) return PaintRelation.nothing;
    const other = this.load(q, this.other);
    if (!isOnePlane && this.mostGap(other) <= 0) return PaintRelation.nothing;
    const shape = this.load(p, this.shape);
    if (!isOnePlane && this.mostGap(shape) <= 0) return PaintRelation.nothing;
    if (!areWhole && (shape.hasBeyondAnEdge(other) || other.hasBeyondAnEdge(shape))) return PaintRelation.nothing;
    const overlap = shape.keepInside(other);
    if (overlap.area() < LEAST_OVERLAP) return PaintRelation.nothing;
    if (isOnePlane) return PaintRelation.hides;
    if (this.mostGap(overlap) <= this.slack) return PaintRelation.nothing;
    return this.leastGap(overlap) < -this.slack ? PaintRelation.crosses : PaintRelation.hides;
  }

  overlapArea(p: i32, q: i32): f64 {
    return this.load(p, this.shape).keepInside(this.load(q, this.other)).area();
  }

  straddles(polygon: i32, knife: i32): bool {
    this.comparePlanes(polygon, knife);
    const shape = this.load(polygon, this.shape);
    return this.mostGap(shape) > this.slack && this.leastGap(shape) < -this.slack;
  }

  /** Replaces a polygon by its parts behind and in front of another's plane. */
  split(polygon: i32, knife: i32): void {
    this.comparePlanes(polygon, knife);
    this.at(polygon).progress = ((this.records.length / PAINTER_POLYGON_INTS) << 2) | PaintState.split;
    for (let side: f64 = -1; side <= 1; side += 2) {
      const shape = this.load(polygon, this.shape).keep(side * this.a, side * this.b, side * this.c);
      const part = this.part(this.add(shape, this.at(polygon).triangle));
      this.parts.length += PART_INTS;
      part.cut = this.pieces.cut(this.latestCut(polygon), this.a, this.b, this.c, side);
      part.firstCorner = this.corners.length;
      part.cornerCount = shape.size;
      part.parent = polygon;
      for (let k = 0; k < shape.size; k++) {
        this.corners.pushDouble(xAt(shape.corners, k));
        this.corners.pushDouble(yAt(shape.corners, k));
      }
      this.mostCorners = max(this.mostCorners, shape.size);
    }
  }

  add(shape: PieceOutline, triangle: i32): i32 {
    const index = this.records.length / PAINTER_POLYGON_INTS;
    this.records.length += PAINTER_POLYGON_INTS;
    const polygon = this.at(index);
    const listed = this.pieces.triangle(triangle);
    polygon.box = v128.shuffle<f64>(downToSubpixels(shape.low()), downToSubpixels(f64x2.neg(shape.high())), 0, 2);
    polygon.farthest = f32(shape.least(planeTerm(listed, 0), planeTerm(listed, 1)) + planeTerm(listed, 2));
    polygon.nearest = f32(shape.greatest(planeTerm(listed, 0), planeTerm(listed, 1)) + planeTerm(listed, 2));
    polygon.triangle = triangle;
    polygon.progress = PaintState.waiting;
    return index;
  }

  @inline latestCut(polygon: i32): i32 {
    return polygon < this.wholeCount ? UNCUT : this.part(polygon).cut;
  }

  @inline comparePlanes(p: i32, q: i32): void {
    const first = this.listed(p);
    const second = this.listed(q);
    this.a = planeTerm(first, 0) - planeTerm(second, 0);
    this.b = planeTerm(first, 1) - planeTerm(second, 1);
    this.c = planeTerm(first, 2) - planeTerm(second, 2);
    this.slack = SNAP * (abs(this.a) + abs(this.b)) + ROUNDING * (abs(planeTerm(first, 2)) + abs(planeTerm(second, 2)));
  }

  @inline mostGap(shape: PieceOutline): f64 {
    return shape.greatest(this.a, this.b) + this.c;
  }

  @inline leastGap(shape: PieceOutline): f64 {
    return shape.least(this.a, this.b) + this.c;
  }
}

/** Two doubles as floats, which hold whole subpixels exactly. @inline */
function downToSubpixels(pair: v128): v128 {
  const subpixels = f64x2.floor(f64x2.mul(pair, f64x2.splat(SUBPIXELS)));
  return f32x4.demote_f64x2_zero(f64x2.mul(subpixels, f64x2.splat(1.0 / SUBPIXELS)));
}
