import { copyTo } from "../util/bytes.js";

type Numbers = Int32Array | Float32Array | Float64Array;

/** A typed array that is appended to. */
export class Growable<T extends Numbers> {
  length = 0;
  private array: T;
  private readonly Type: new (
    length: number,
  ) => T;

  constructor(Type: new (length: number) => T) {
    this.Type = Type;
    this.array = new Type(0);
  }

  /** `batchesLeft` is a guess at how many more such batches will come. Room that is never written costs nothing. */
  append(values: ArrayLike<number>, batchesLeft = 0): void {
    this.reserve(this.length + values.length, Math.min(values.length * batchesLeft, 1 << 26));
    if (values instanceof this.Type) copyTo(this.array, values, this.length);
    else this.array.set(values, this.length);
    this.length += values.length;
  }

  padTo(length: number, value: number): void {
    this.reserve(length, 0);
    this.array.fill(value, this.length, length);
    this.length = length;
  }

  finish(): T {
    return this.array.subarray(0, this.length) as T;
  }

  private reserve(needed: number, extra: number): void {
    // Growing as soon as the guess says so moves the array while there is still little in it.
    if (needed + extra <= this.array.length) return;
    const larger = new this.Type(Math.ceil(Math.max(needed + 1.5 * extra, 2 * this.array.length)));
    larger.set(this.finish());
    this.array = larger;
  }
}
