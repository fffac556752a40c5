// Hands out the kernel's shared memory, always the lowest block that fits, so that drawing again uses the same pages.

import { InputError } from "../util/errors.js";

export const PAGE = 65536;
/** Address 0 means "none". */
const BOTTOM = 1024;
/** Blocks start on a cache line, and have room after them for the four-lane stores that begin inside. */
const ALIGNMENT = 64;
const SLACK = 64;
/** The lowest addresses are kept for small blocks, which would otherwise split the holes that large ones leave. */
const SMALL_BYTES = 256 << 10;
const SMALL_REGION = 16 << 20;

export class Heap {
  /** Frees something that can be made again, and returns whether there was anything. */
  onShortage = (): boolean => false;
  used = 0;
  /** The most that has been used since this was last set. */
  peak = 0;
  view: DataView<ArrayBuffer>;
  private readonly memory: WebAssembly.Memory;
  private readonly capacity: number;
  /** The start and the end of each hole, in order. */
  private readonly holes: number[];

  /** @internal */
  constructor(memory: WebAssembly.Memory, capacity: number) {
    this.memory = memory;
    this.capacity = capacity;
    this.view = new DataView(memory.buffer);
    this.holes = [BOTTOM, capacity];
  }

  /** The size of the block that holds so many bytes. */
  static blockFor(bytes: number): number {
    return Math.ceil((bytes + SLACK) / ALIGNMENT) * ALIGNMENT;
  }

  /** The block is not cleared. */
  take(size: number): number {
    const { holes } = this;
    do {
      for (let at = 0; at < holes.length; at += 2) {
        const start = size < SMALL_BYTES ? holes[at] : Math.max(holes[at], SMALL_REGION);
        if (start + size > holes[at + 1]) continue;
        this.growTo(start + size);
        if (start > holes[at]) holes.splice(at + 1, 0, start, start + size);
        else holes[at] += size;
        this.used += size;
        this.peak = Math.max(this.peak, this.used);
        return start;
      }
    } while (this.onShortage());
    throw new InputError(
      this.capacity > 4e9
        ? "this job needs more than the renderer's 4 GB of working memory"
        : `this job needs more than the ${this.capacity >>> 20} MB of working memory that the cap on address space leaves`,
    );
  }

  /** Takes back a block, or the end of one. */
  give(start: number, size: number): void {
    const { holes } = this;
    let from = 0;
    while (from < holes.length && holes[from + 1] < start) from += 2;
    let to = from;
    while (to < holes.length && holes[to] <= start + size) to += 2;
    const [low, high] = to > from ? [holes[from], holes[to - 1]] : [start, start];
    holes.splice(from, to - from, Math.min(low, start), Math.max(high, start + size));
    this.used -= size;
  }

  /** Growing in large steps is free, since a page costs nothing until it is touched. */
  private growTo(end: number): void {
    if (end <= this.view.byteLength) return;
    const size = this.memory.buffer.byteLength;
    this.memory.grow(Math.max(0, Math.ceil((Math.min(this.capacity, end + 1024 * PAGE) - size) / PAGE)));
    this.view = new DataView(this.memory.buffer);
  }
}
