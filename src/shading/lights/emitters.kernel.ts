// The emissive triangles that a path tracer samples, each as often as it is bright and large.

import { atLeast, div, mul, splat } from "../../kernel/lanes/simd.kernel";
import { recordAt } from "../../kernel/memory.kernel";
import { Lanes } from "../../kernel/types.kernel";

@unmanaged
export class Emitter {
  triangle: i32;
  /** The share of the total power up to and including this one. */
  cumulativeShare: f32;
}

@unmanaged
export class Emitters {
  first: Emitter;
  count: i32;
  totalPower: f32;

  /** The triangle for a number from 0 to 1. */
  choose(choice: f32): i32 {
    let low = 0;
    for (let high = this.count - 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (recordAt<Emitter>(this.first, middle).cumulativeShare > choice) high = middle;
      else low = middle + 1;
    }
    return recordAt<Emitter>(this.first, low).triangle;
  }

  /** The density, over directions, of choosing a point at this distance on a surface of this power. */
  @inline pdf(power: Lanes, distance: Lanes, cos: Lanes): Lanes {
    return div(mul(mul(power, distance), distance), mul(splat(this.totalPower), atLeast(f32x4.abs(cos), splat(1e-9))));
  }
}
