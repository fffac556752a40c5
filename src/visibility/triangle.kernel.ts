// A triangle on the screen, snapped and given its depth exactly as the Z-buffer has it. Depth is kept as nearness,
// which is greater for what is nearer and is linear across the screen: in perspective, it is one over the distance.

import { highPair, lowPair } from "../kernel/lanes/pairs.kernel";
import { whole } from "../kernel/lanes/simd.kernel";

/** 2^−22: more than the rounding of a nearness, as a share of the sizes of its terms. */
export const NEARNESS_ROUNDING: f64 = 1 / 4194304.0;

/** Its corners are in 1/256 pixel from the picture's top left, and its area is positive. */
@unmanaged
export class ScreenTriangle {
  /** x, y of corners 0 and 1, and then of corners 2 and 0, so that any edge is one load. */
  private firstEdge: v128;
  private lastEdge: v128;
  /** Nearness is a·x + (b·y + c), in pixels from the picture's centre. */
  a: f32;
  b: f32;
  c: f32;
  id: i32;

  @inline set(p: v128, q: v128, r: v128, plane: v128, id: i32): void {
    this.firstEdge = v128.shuffle<i64>(p, q, 0, 2);
    this.lastEdge = v128.shuffle<i64>(r, p, 0, 2);
    v128.store(changetype<usize>(this), i32x4.replace_lane(plane, 3, id), offsetof<ScreenTriangle>("a"));
  }

  /** x, y of its start and of its end. */
  @inline edge(index: i32): v128 {
    return v128.load(changetype<usize>(this) + (usize(index) << 3));
  }

  /** Of corners 0, 1, 2 and 0 again. */
  @inline ys(): v128 {
    return v128.shuffle<i32>(this.firstEdge, this.lastEdge, 1, 3, 5, 7);
  }

  /** The least x and y, in the first two lanes. */
  @inline low(): v128 {
    return i32x4.min_s(i32x4.min_s(this.edge(0), this.edge(1)), this.edge(2));
  }

  @inline high(): v128 {
    return i32x4.max_s(i32x4.max_s(this.edge(0), this.edge(1)), this.edge(2));
  }

  /** The nearness at x = 0. */
  @inline rowNearness(y: f32): f32 {
    return this.b * y + this.c;
  }

  /**
   * On a line that it crosses, the first column that it covers and the one after the last, in the first two lanes.
   * `start` is x, y, x, y of the line's sample in column 0. An edge has its top end but not its bottom.
   * Coordinates differ by at most 2^24, so the products are exact in a double, and so is each quotient's ceiling.
   */
  @inline span(start: v128, width: i32): v128 {
    const below = i32x4.bitmask(i32x4.gt_s(this.ys(), v128.shuffle<i32>(start, start, 1, 1, 1, 1)));
    const left = i32x4.sub(this.edge(ctz(below & ~(below >> 1))), start);
    const right = i32x4.sub(this.edge(ctz(~below & (below >> 1))), start);
    const from = v128.shuffle<i32>(left, right, 0, 4, 1, 5);
    const to = v128.shuffle<i32>(left, right, 2, 6, 3, 7);
    const cross = f64x2.sub(f64x2.mul(lowPair(from), highPair(to)), f64x2.mul(highPair(from), lowPair(to)));
    const rise = f64x2.mul(f64x2.sub(highPair(to), highPair(from)), f64x2.splat(256));
    // Adding 1.5·2^52 leaves the integer in the low bits.
    const columns = f64x2.add(f64x2.ceil(f64x2.div(cross, rise)), f64x2.splat(6755399441055744));
    return i32x4.min_s(i32x4.max_s(v128.shuffle<i32>(columns, columns, 0, 2, 0, 2), whole(0)), whole(width));
  }
}

export const NO_TRIANGLE = changetype<ScreenTriangle>(0);

/** A coordinate in 1/256 pixel, as pixels from the centre of a picture of this size. @inline */
export function fromCentre(subpixels: i32, size: i32): f32 {
  return f32(subpixels - (size << 7)) * f32(1 / 256.0);
}
