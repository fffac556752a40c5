// What goes into and comes out of a radix sort of triangles from far to near. Those of equal depth keep their order.

import { keyedAt, keyOfFloat, setKeyed } from "../../kernel/radix-sort.kernel";
import { Ints } from "../../kernel/types.kernel";

@unmanaged
export class DepthSort {
  /** Two words for each triangle. */
  keyed: Ints;
  sorted: Ints;

  @inline enter(triangle: i32, nearness: f32): void {
    setKeyed(this.keyed, triangle, keyOfFloat(nearness, triangle));
  }

  @inline triangleAt(place: i32): i32 {
    return i32(keyedAt(this.sorted, place));
  }
}
