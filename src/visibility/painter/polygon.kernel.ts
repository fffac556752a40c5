// What the painter knows of a polygon without a look at its corners: its extents, and how far it has got.

export const PAINTER_POLYGON_INTS = 8;
export const NO_POLYGON = -1;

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
  /** As nearnesses, which grow towards the eye. */
  farthest: f32;
  nearest: f32;
  triangle: i32;
  /** Its state, and above those two bits the first of its two parts once it is split. */
  progress: i32;

  @inline get state(): PaintState {
    return this.progress & 3;
  }

  @inline set state(state: PaintState) {
    this.progress = state;
  }

  @inline get firstPart(): i32 {
    return this.progress >>> 2;
  }

  @inline splitInto(firstPart: i32): void {
    this.progress = (firstPart << 2) | PaintState.split;
  }

  /** Whether any of it is as near as the farthest point of another. */
  @inline reachesDepthOf(other: PainterPolygon): bool {
    return other.farthest <= this.nearest;
  }

  @inline overlapsInX(other: PainterPolygon): bool {
    return (i32x4.bitmask(f32x4.lt(other.box, this.opposite())) & 0b0101) === 0b0101;
  }

  @inline overlapsInY(other: PainterPolygon): bool {
    return (i32x4.bitmask(f32x4.lt(other.box, this.opposite())) & 0b1010) === 0b1010;
  }

  /** Those three at once, against the extents of a polygon or of a group. */
  @inline mayHide(box: v128, farthest: f32): bool {
    return (i32x4.bitmask(f32x4.lt(box, this.opposite())) & -i32(farthest <= this.nearest)) === 0b1111;
  }

  /** Right, bottom, −left and −top. A box that overlaps this one is less in every lane. */
  @inline opposite(): v128 {
    return f32x4.neg(v128.shuffle<f32>(this.box, this.box, 2, 3, 0, 1));
  }
}

/** @inline */
export function polygonAt(records: usize, index: i32): PainterPolygon {
  return changetype<PainterPolygon>(records + usize(index) * 4 * PAINTER_POLYGON_INTS);
}
