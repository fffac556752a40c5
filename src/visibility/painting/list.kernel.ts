import { intAt, setInt } from "../../kernel/memory.kernel";
import { Bytes } from "../../kernel/types.kernel";

/** A list that JavaScript enlarges. A function that lacks room says so here, returns, and is called again. */
@unmanaged
export class GrowingList {
  items: Bytes;
  /** These count the elements of JavaScript's typed array. */
  length: i32;
  capacity: i32;
  wanted: i32;

  @inline hasRoom(extra: i32): bool {
    if (this.length + extra <= this.capacity) return true;
    this.wanted = this.length + extra;
    return false;
  }

  @inline at(index: i32): i32 {
    return intAt(this.items, index);
  }

  @inline last(): i32 {
    return this.at(this.length - 1);
  }

  @inline push(value: i32): void {
    setInt(this.items, this.length++, value);
  }

  @inline pop(): i32 {
    return this.at(--this.length);
  }

  /** The address of the next element of a list of integers. */
  @inline end(): usize {
    return this.items + (usize(this.length) << 2);
  }

  /** The address of an element in a list of doubles. */
  @inline doubleAt(index: i32): usize {
    return this.items + (usize(index) << 3);
  }

  @inline pushDouble(value: f64): void {
    store<f64>(this.doubleAt(this.length++), value);
  }
}
