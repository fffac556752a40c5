// Finds which points are at one place. The kernel's one welder does it, by the rule that it is given.

import { type Arena, withScratch } from "../kernel/arena.js";
import type { Kernel } from "../kernel/kernel.js";
import { inRanges } from "../kernel/ranges.js";
import { loops, Welder } from "../kernel/records.js";
import type { Struct } from "../kernel/struct.js";
import { IntList } from "../util/arrays.js";
import { copyTo } from "../util/bytes.js";

/** Points are one if no coordinate differs by more than a share of their extent. Files usually keep about seven digits. */
export const WELD = { equal: 0, rounded: 5e-7 } as const;

/** Arrays on the heap. */
export interface Points {
  readonly points: Float64Array;
  /** It receives, for each point, the first that is at the same place. */
  readonly firsts: Int32Array;
  /** If given, a point that is not marked here is left by itself. */
  readonly used?: Uint8Array;
}

const BATCH = 4096;

export function weld(kernel: Kernel, { points, firsts, used }: Points, from: number, to: number, rule: number): void {
  if (from === to) return;
  withScratch(kernel, (scratch) => {
    const tolerance = rule && rule * kernel.call(loops.extentOfPoints, points, from, to);
    const origin = [...points.subarray(3 * from, 3 * from + 3)];
    const welder = scratch.record(Welder, {
      points,
      tolerance,
      origin,
      ...tableFor(scratch, (rule ? 2 : 1.5) * (to - from)),
    });
    inRanges(from, to, (first, end) => kernel.call(loops.weldRange, welder, first, end, used, firsts));
  });
}

function tableFor(arena: Arena, places: number): { table: Int32Array; tableBits: number } {
  const tableBits = 32 - Math.clz32(places);
  return { table: arena.zeros(Int32Array, 1 << tableBits), tableBits };
}

/** Keeps only the different ones of the points that it is given, for files that repeat a vertex in each of its faces. */
export class PointStream {
  /** How many it has been given. */
  count = 0;
  private readonly arena: Arena;
  private readonly welder: Struct<Welder>;
  private readonly batch: Float64Array;
  private readonly batchIndices: Int32Array;
  private readonly indices = new IntList();
  private points: Float64Array = new Float64Array(0);
  private table?: Int32Array;

  constructor(arena: Arena) {
    this.arena = arena;
    this.welder = arena.record(Welder, { tolerance: WELD.equal });
    this.batch = arena.allocate(Float64Array, 3 * BATCH);
    this.batchIndices = arena.allocate(Int32Array, BATCH);
  }

  /** Returns the point's number among all that have been given. */
  add(x: number, y: number, z: number): number {
    const at = 3 * (this.count % BATCH);
    this.batch[at] = x;
    this.batch[at + 1] = y;
    this.batch[at + 2] = z;
    if (++this.count % BATCH === 0) this.flush();
    return this.count - 1;
  }

  /** The different points, and the index among them of each that was given. */
  finish(): { positions: Float64Array; indices: Int32Array } {
    this.flush();
    const positions = new Float64Array(3 * this.welder.get("count"));
    copyTo(positions, this.points.subarray(0, positions.length));
    return { positions, indices: this.indices.finish() };
  }

  private flush(): void {
    const size = this.count - this.indices.length;
    if (3 * (this.welder.get("count") + size) > this.points.length) this.grow();
    this.arena.kernel.call(loops.weldStream, this.welder, this.batch, size, this.batchIndices);
    this.indices.append(this.batchIndices.subarray(0, size));
  }

  /** The kept points are welded again, to fill the larger table. */
  private grow(): void {
    const { arena, welder, points: old } = this;
    const kept = welder.get("count");
    const room = Math.max(2 * BATCH, (2 * old.length) / 3);
    if (this.table) arena.shrink(this.table, 0);
    this.points = arena.allocate(Float64Array, 3 * room);
    const places = tableFor(arena, 2 * room - 1);
    this.table = places.table;
    welder.set({ points: this.points, count: 0, ...places });
    inRanges(0, kept, (from, to) =>
      arena.kernel.call(loops.weldStream, welder, old.subarray(3 * from), to - from, this.batchIndices),
    );
    if (old.length > 0) arena.shrink(old, 0);
  }
}
