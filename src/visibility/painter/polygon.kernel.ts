// What the painter knows of a polygon without a look at its corners.

export const PAINTER_POLYGON_INTS = 8;

export enum PaintState {
  waiting,
  marked,
  painted,
  split,
}

@unmanaged
export class PainterPolygon {
  /** Left, top, −right and −bottom, moved outwards to whole subpixels. */
  box: v128;
  farthest: f32;
  nearest: f32;
  triangle: i32;
  /** Its state, and above those two bits the first of its two parts once it is split. */
  progress: i32;

  @inline get state(): PaintState {
    return this.progress & 3;
  }

  @inline get firstPart(): i32 {
    return this.progress >>> 2;
  }

  /** Newell's first three tests: it can hide something only if their extents in depth, x and y overlap. */
  @inline mayHide(box: v128, farthest: f32): bool {
    return isWithinReach(box, farthest, this.opposite(), this.nearest);
  }

  /** Right, bottom, −left and −top. A box that overlaps this one is less in every lane. */
  @inline opposite(): v128 {
    return f32x4.neg(v128.shuffle<f32>(this.box, this.box, 2, 3, 0, 1));
  }
}

/** `mayHide`, for a loop that holds the first polygon's `opposite` and `nearest`. @inline */
export function isWithinReach(box: v128, farthest: f32, opposite: v128, nearest: f32): bool {
  return (i32x4.bitmask(f32x4.lt(box, opposite)) & -i32(farthest <= nearest)) === 15;
}

/** @inline */
export function polygonAt(records: usize, index: i32): PainterPolygon {
  return changetype<PainterPolygon>(records + usize(index) * 4 * PAINTER_POLYGON_INTS);
}
