import { IntList, ints } from "../util/arrays.js";

/** Numbers each different pair of whole numbers from 0, in the order that they are first seen. */
export class PairIndex {
  /** The two numbers of each pair. */
  readonly pairs = new IntList();
  private readonly table: Int32Array;
  private readonly shift: number;

  constructor(mostPairs: number) {
    this.shift = Math.clz32(1.25 * mostPairs + 2);
    this.table = ints(1 << (32 - this.shift));
  }

  get count(): number {
    return this.pairs.length >> 1;
  }

  indexOf(a: number, b: number): number {
    const { table, pairs } = this;
    let place = Math.imul(Math.imul(a, 0x9e3779b1) + b, 0x85ebca6b) >>> this.shift;
    for (; table[place]; place = (place + 1) & (table.length - 1)) {
      const index = table[place] - 1;
      if (pairs.items[2 * index] === a && pairs.items[2 * index + 1] === b) return index;
    }
    pairs.push(a);
    pairs.push(b);
    table[place] = this.count;
    return this.count - 1;
  }
}
