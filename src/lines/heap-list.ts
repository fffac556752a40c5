import type { Arena } from "../kernel/arena.js";
import { copyTo } from "../util/bytes.js";

/** Room that is never written costs nothing, so a list starts large enough for most drawings. */
const FIRST_ROOM = 1 << 24;

/** Doubles on the heap, which grow at their end. */
export class HeapList {
  private readonly arena: Arena;
  private items: Float64Array;
  private length = 0;

  /** `expected` is a guess at the most that it will hold. */
  constructor(arena: Arena, expected: number) {
    this.arena = arena;
    this.items = arena.allocate(Float64Array, Math.min(expected, FIRST_ROOM));
  }

  append(values: Float64Array): void {
    const { arena, items, length } = this;
    if (length + values.length > items.length) {
      this.items = arena.allocate(Float64Array, Math.ceil(1.5 * (length + values.length)));
      copyTo(this.items, items.subarray(0, length));
      arena.shrink(items, 0);
    }
    copyTo(this.items, values, length);
    this.length += values.length;
  }

  finish(): Float64Array {
    this.arena.shrink(this.items, 8 * this.length);
    return this.items.subarray(0, this.length);
  }
}
