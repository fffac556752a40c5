import { Lanes3 } from "../../kernel/lanes/lanes.kernel";
import { recordAt } from "../../kernel/memory.kernel";
import { Floats } from "../../kernel/types.kernel";

/** Neighbours on a grid take turns with this many sets of directions, so that any 3 by 3 of them have all. */
export const DIRECTION_SETS = 9;

/** Unit vectors, in sets of one size. Each set is spread evenly, and so are all together. */
@unmanaged
export class Directions {
  vectors: Floats;
  /** A multiple of 4, up to FAN_RAYS. */
  setSize: i32;

  /** Four of a set, from the one with this index. */
  @inline at(set: i32, index: i32): Lanes3 {
    return recordAt<Lanes3>(changetype<Lanes3>(this.vectors), (set * this.setSize + index) >> 2);
  }
}

/** @inline */
export function setOf(column: i32, row: i32): i32 {
  return (column % 3) + 3 * (row % 3);
}
