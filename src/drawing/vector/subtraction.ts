// The exact test of whether later polygons hide one. Its loops are in kernel/assembly/vector/subtraction.ts.

import type { Arena } from "../../kernel/arena.js";
import { PART_BYTES, PART_STACK_BYTES, Subtractor, Verdict } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import { Grid } from "../../math/grid.js";
import type { Paths } from "../../math/paths.js";
import { ints } from "../../util/arrays.js";
import type { Progress } from "./progress.js";

/** A prime, so that a share takes no pattern from a mesh's rows. */
const SHARES = 31;
/** For each polygon, about what a Cover would cost. */
const WORK_PER_PIECE = 5000;
const LEAST_SHARE_WORK = 1_000_000;
/** In pixels: more than single precision loses. */
const BOX_MARGIN = 0.1;

export class Subtraction {
  readonly verdicts: Uint8Array;
  private readonly arena: Arena;
  /** One for each thread. */
  private readonly subtractors: Struct<Subtractor>[];

  constructor(arena: Arena, outlines: Paths, [width, height]: readonly number[], threads: number) {
    const { count } = outlines;
    const values = outlines.boxes();
    const lastFirst = ints(count);
    const starts = arena.zeros(Int32Array, count + 1);
    const boxes = arena.allocate(Float32Array, values.length);
    for (let piece = 0; piece < count; piece++) {
      lastFirst[piece] = count - 1 - piece;
      starts[piece + 1] = outlines.start(piece + 1);
    }
    for (let at = 0; at < values.length; at++) boxes[at] = (at & 2 ? -values[at] : values[at]) - BOX_MARGIN;
    const grid = new Grid(lastFirst, { values, stride: 4 }, width, height);
    this.arena = arena;
    this.verdicts = arena.zeros(Uint8Array, count);
    const shared = {
      points: arena.copy(Float64Array, outlines.points.subarray(0, 2 * outlines.pointCount)),
      starts,
      boxes,
      count,
      verdicts: this.verdicts,
      cellStarts: arena.copy(Int32Array, grid.starts),
      entries: arena.copy(Int32Array, grid.entries),
      columns: grid.columns,
      rows: grid.rows,
      left: Math.max(leastOf(values, 0, width / 2), -width / 2),
      top: grid.rowTop(0),
      cellSize: grid.cellSize,
      shareCount: SHARES,
      shareWork: LEAST_SHARE_WORK + (WORK_PER_PIECE * count) / SHARES,
    };
    this.subtractors = Array.from({ length: Math.min(threads, SHARES) }, () =>
      arena.record(Subtractor, {
        ...shared,
        parts: arena.allocate(Uint8Array, 2 * PART_BYTES),
        stack: arena.allocate(Uint8Array, PART_STACK_BYTES),
      }),
    );
  }

  /** Gives verdicts for as long as they come cheaply. The first share is a sample, which says whether to go on. */
  settleWhileCheap(progress: Progress): void {
    const { kernel } = this.arena;
    const records = this.subtractors;
    if (!kernel.call("settleShare", records[0], 0, 0)) return;
    let done = 1;
    kernel.pool.run({
      steps: [{ name: "settleShare", records }],
      threads: records.length,
      firstTask: 1,
      taskCount: SHARES - 1,
      collect: () => progress.reach(++done / SHARES),
    });
  }

  shows(piece: number): boolean {
    return this.arena.kernel.call("settlePiece", this.subtractors[0], piece) === Verdict.shown;
  }
}

/** The least of one side of some boxes. */
function leastOf(boxes: Float64Array, side: number, most: number): number {
  let least = most;
  for (let at = side; at < boxes.length; at += 4) least = Math.min(least, boxes[at]);
  return least;
}
