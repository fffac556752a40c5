import { now } from "../host/clock.js";
import type { Kernel } from "../kernel/kernel.js";
import { arrayBytesMade } from "../util/arrays.js";

export interface Stats {
  /** The time that each stage took, in the order of the pipeline. */
  readonly milliseconds: Readonly<Record<string, number>>;
  /** The algorithm's own measures of its work. */
  readonly counts: Readonly<Record<string, number>>;
  /** What was allocated to draw this picture, besides the scene's geometry and the pixels. */
  readonly workingBytes: number;
  /** How many tasks, such as a band of rows, other threads did. */
  readonly workerTasks: number;
}

export class Meter {
  private readonly milliseconds: Record<string, number> = {};
  private last = now();
  private bytesBefore = 0;
  private readonly kernel: Kernel;
  private readonly tasksBefore: number;

  constructor(kernel: Kernel) {
    this.kernel = kernel;
    this.tasksBefore = kernel.pool.tasksDoneByWorkers;
  }

  /** Gives the time since the last lap to a stage, or divides it among several in proportion. */
  lap(stage: string | Record<string, number>): void {
    const shares = Object.entries(typeof stage === "string" ? { [stage]: 1 } : stage);
    const total = shares.reduce((sum, [, share]) => sum + share, 0) || 1;
    const elapsed = now() - this.last;
    this.last += elapsed;
    for (const [name, share] of shares)
      this.milliseconds[name] = (this.milliseconds[name] ?? 0) + (elapsed * share) / total;
  }

  startCountingMemory(): void {
    const { heap } = this.kernel;
    heap.peak = heap.used;
    this.bytesBefore = heap.used + arrayBytesMade();
  }

  finish(counts: Stats["counts"]): Stats {
    return {
      milliseconds: this.milliseconds,
      counts,
      workingBytes: this.kernel.heap.peak + arrayBytesMade() - this.bytesBefore,
      workerTasks: this.kernel.pool.tasksDoneByWorkers - this.tasksBefore,
    };
  }
}
