// The polygons that the painter's algorithm orders: the triangles in view, and the convex parts that splits make of them.

import { SUBPIXELS } from "../../camera/view/view.kernel";
import { ConvexPolygon, xAt, yAt } from "../../geometry/polygon.kernel";
import { slot } from "../../kernel/memory.kernel";
import { Floats } from "../../kernel/types.kernel";
import { LISTED_PLANE } from "../listing.kernel";
import { GrowingList } from "../painting/list.kernel";
import { CUT_DOUBLES, cornerX, cornerY, PaintedPieces, UNCUT } from "../painting/pieces.kernel";
import { PAINTER_POLYGON_INTS, PainterPolygon, PaintState, polygonAt } from "./polygon.kernel";

const PART_INTS = 4;

/** What more is known of a polygon that a split has made. */
@unmanaged
class Part {
  cut: i32;
  firstCorner: i32;
  cornerCount: i32;
  parent: i32;
}

/** Of a listed triangle, a, b or c in nearness = a·x + b·y + c. @inline */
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
  shape: ConvexPolygon;
  other: ConvexPolygon;
  workspace: GrowingList;
  /** The box of all the whole triangles, laid out as a polygon's is. */
  box: Floats;

  /** Split ones too. */
  @inline get count(): i32 {
    return this.records.length / PAINTER_POLYGON_INTS;
  }

  @inline at(polygon: i32): PainterPolygon {
    return polygonAt(this.records.items, polygon);
  }

  @inline part(polygon: i32): Part {
    return changetype<Part>(this.parts.items + usize(polygon - this.wholeCount) * 4 * PART_INTS);
  }

  @inline listed(polygon: i32): usize {
    return this.pieces.triangle(this.at(polygon).triangle);
  }

  @inline farthestOf(triangle: i32): f32 {
    return f32x4.extract_lane(depthsOf(this.pieces.triangle(triangle)), 0);
  }

  @inline setWhole(index: i32, triangle: i32): void {
    const polygon = this.at(index);
    const listed = this.pieces.triangle(triangle);
    const depths = depthsOf(listed);
    polygon.box = f32x4.pmin(f32x4.pmin(boxOf(listed), boxOf(listed + 8)), boxOf(listed + 16));
    polygon.farthest = f32x4.extract_lane(depths, 0);
    polygon.nearest = f32x4.extract_lane(depths, 1);
    polygon.triangle = triangle;
    polygon.state = PaintState.waiting;
    v128.store(this.box, f32x4.pmin(v128.load(this.box), polygon.box));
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

  @inline load(polygon: i32, outline: ConvexPolygon): ConvexPolygon {
    if (polygon < this.wholeCount) return outline.loadTriangle(this.listed(polygon));
    const part = this.part(polygon);
    return outline.load(this.corners.doubleAt(part.firstCorner), part.cornerCount);
  }

  size(polygon: i32): f64 {
    const shape = this.load(polygon, this.shape);
    return shape.greatest(1, 0) - shape.least(1, 0) + shape.greatest(0, 1) - shape.least(0, 1);
  }

  /** A split polygon counts as painted once both its parts are. */
  @inline paint(polygon: i32): void {
    this.pieces.add(this.at(polygon).triangle, this.latestCut(polygon));
    this.at(polygon).state = PaintState.painted;
    for (let done = polygon; done >= this.wholeCount; ) {
      done = this.part(done).parent;
      const first = this.at(done).firstPart;
      if (this.at(first).state !== PaintState.painted || this.at(first + 1).state !== PaintState.painted) return;
      this.at(done).state = PaintState.painted;
    }
  }

  /** Replaces a polygon by its parts on the two sides of the line a·x + b·y + c = 0. */
  split(polygon: i32, a: f64, b: f64, c: f64): void {
    this.at(polygon).splitInto(this.count);
    for (let side: f64 = -1; side <= 1; side += 2) {
      const shape = this.load(polygon, this.shape).keep(side * a, side * b, side * c);
      const part = this.part(this.add(shape, this.at(polygon).triangle));
      this.parts.length += PART_INTS;
      part.cut = this.pieces.cut(this.latestCut(polygon), a, b, c, side);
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

  add(shape: ConvexPolygon, triangle: i32): i32 {
    const index = this.count;
    this.records.length += PAINTER_POLYGON_INTS;
    const polygon = this.at(index);
    const listed = this.pieces.triangle(triangle);
    polygon.box = v128.shuffle<f64>(downToSubpixels(shape.low()), downToSubpixels(f64x2.neg(shape.high())), 0, 2);
    polygon.farthest = f32(shape.least(planeTerm(listed, 0), planeTerm(listed, 1)) + planeTerm(listed, 2));
    polygon.nearest = f32(shape.greatest(planeTerm(listed, 0), planeTerm(listed, 1)) + planeTerm(listed, 2));
    polygon.triangle = triangle;
    polygon.state = PaintState.waiting;
    return index;
  }

  @inline latestCut(polygon: i32): i32 {
    return polygon < this.wholeCount ? UNCUT : this.part(polygon).cut;
  }
}

/** Of one corner. @inline */
function boxOf(corner: usize): v128 {
  return f32x4.mul(v128.load64_splat(corner), f32x4(1, 1, -1, -1));
}

/** The least and the greatest nearness of a triangle's corners, as two floats. @inline */
function depthsOf(listed: usize): v128 {
  const least = f64x2.pmin(
    f64x2.pmin(bothSigns(listed, listed), bothSigns(listed, listed + 8)),
    bothSigns(listed, listed + 16),
  );
  return f32x4.demote_f64x2_zero(f64x2.add(f64x2.mul(least, f64x2(1, -1)), f64x2.splat(planeTerm(listed, 2))));
}

/** @inline */
function bothSigns(listed: usize, corner: usize): v128 {
  const rise = planeTerm(listed, 0) * cornerX(corner) + planeTerm(listed, 1) * cornerY(corner);
  return f64x2(rise, -rise);
}

/** Two doubles as floats, which hold whole subpixels exactly. @inline */
function downToSubpixels(pair: v128): v128 {
  const subpixels = f64x2.floor(f64x2.mul(pair, f64x2.splat(SUBPIXELS)));
  return f32x4.demote_f64x2_zero(f64x2.mul(subpixels, f64x2.splat(1.0 / SUBPIXELS)));
}
