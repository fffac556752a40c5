// A radix sort of triangles from far to near. Those of equal depth keep their order.

import { keyedAt, keyOfFloat, setKeyed, sortByHighWord } from "../../kernel/radix-sort.kernel";
import { Ints } from "../../kernel/types.kernel";

@unmanaged
export class DepthSort {
  /** Two words for each triangle. */
  keyed: Ints;
  sorted: Ints;
  /** SORT_RADIX words. */
  starts: Ints;

  @inline enter(triangle: i32, nearness: f32): void {
    setKeyed(this.keyed, triangle, keyOfFloat(nearness, triangle));
  }

  @inline run(count: i32): void {
    sortByHighWord(this.keyed, this.sorted, count, this.starts);
  }

  @inline triangleAt(place: i32): i32 {
    return i32(keyedAt(this.sorted, place));
  }
}
