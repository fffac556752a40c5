// One triangle of a batch. Triangles are set up four at a time, each in a lane, and then drawn one at a time with four
// columns in the lanes. So each of these classes is a record of four, moved along until its first lane is the triangle's.

import { ScreenQuad } from "../../camera/view/batch.kernel";
import { add } from "../../kernel/lanes/simd.kernel";
import { recordAt } from "../../kernel/memory.kernel";
import { Lanes, Mask } from "../../kernel/types.kernel";
import { BoxQuad, Place } from "./buffer.kernel";

/** The box of samples around a triangle, within the band. */
@unmanaged
export class SampleBox {
  @inline get topLeft(): Place {
    return load<usize>(changetype<usize>(this), offsetof<BoxQuad>("starts"));
  }

  @inline get topRight(): Place {
    return this.topLeft + (load<usize>(changetype<usize>(this), offsetof<BoxQuad>("lastColumns")) << 2);
  }

  /** From a place in its top row to the one below its bottom row. */
  @inline get height(): usize {
    return load<usize>(changetype<usize>(this), offsetof<BoxQuad>("heights"));
  }

  /** Counted from its first. */
  @inline get lastColumn(): Lanes {
    return f32x4.convert_i32x4_s(v128.load32_splat(changetype<usize>(this), offsetof<BoxQuad>("lastColumns")));
  }

  /** Of its top left sample, in pixels from the picture's centre. */
  @inline get x(): Lanes {
    return v128.load32_splat(changetype<usize>(this), offsetof<BoxQuad>("x"));
  }

  @inline get y(): Lanes {
    return v128.load32_splat(changetype<usize>(this), offsetof<BoxQuad>("y"));
  }

  @inline xOf(columns: v128): Lanes {
    return add(this.x, f32x4.convert_i32x4_s(columns));
  }

  /** At four columns of its top row. */
  @inline edgeFunction(edge: usize, columns: v128): v128 {
    const at = changetype<usize>(this) + 16 * edge;
    const perColumn = v128.load32_splat(at, offsetof<BoxQuad>("perColumn$x"));
    return i32x4.add(v128.load32_splat(at, offsetof<BoxQuad>("edges$x")), i32x4.mul(perColumn, columns));
  }

  @inline edgeStepPerRow(edge: usize): v128 {
    return v128.load32_splat(changetype<usize>(this) + 16 * edge, offsetof<BoxQuad>("perRow$x"));
  }
}

/** A triangle's nearness, a·x + (b·y + c), and its id. */
@unmanaged
export class NearnessPlane {
  @inline get a(): Lanes {
    return v128.load32_splat(changetype<usize>(this), offsetof<ScreenQuad>("plane$x"));
  }

  @inline get b(): Lanes {
    return v128.load32_splat(changetype<usize>(this), offsetof<ScreenQuad>("plane$y"));
  }

  @inline get c(): Lanes {
    return v128.load32_splat(changetype<usize>(this), offsetof<ScreenQuad>("plane$z"));
  }

  @inline get id(): v128 {
    return v128.load32_splat(changetype<usize>(this), offsetof<ScreenQuad>("ids"));
  }
}

/** @inline */
export function boxAt(boxes: BoxQuad, triangle: i32): SampleBox {
  return changetype<SampleBox>(atLane<BoxQuad>(boxes, triangle));
}

/** @inline */
export function planeAt(quads: ScreenQuad, triangle: i32): NearnessPlane {
  return changetype<NearnessPlane>(atLane<ScreenQuad>(quads, triangle));
}

/** @inline */
function atLane<Quad>(first: Quad, index: i32): usize {
  return changetype<usize>(recordAt<Quad>(first, index >> 2)) + (usize(index & 3) << 2);
}

/** The samples at which any edge function is negative. @inline */
export function isOutside(edge0: v128, edge1: v128, edge2: v128): Mask {
  return i32x4.shr_s(v128.or(v128.or(edge0, edge1), edge2), 31);
}

/** A sample outside the triangle becomes NaN, which is nearer than nothing. @inline */
export function unlessOutside(nearness: Lanes, outside: Mask): Lanes {
  return v128.or(nearness, outside);
}
