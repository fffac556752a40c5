// What an algorithm gives for one view.

import type { Ring } from "../kernel/band-ring.js";
import type { Step } from "../kernel/pool.js";
import type { Strip } from "./strip.js";

export type Counts = Record<string, number>;

interface Counting {
  /** The algorithm's own measures of its work, once that is done. */
  counts(): Counts;
}

interface InKernel extends Counting {
  /** The step that fills one band's ids, in the running thread's ring, just before the same thread shades them. */
  step(ids: readonly Ring[]): Step;
}

interface InStrips extends Counting {
  /** Fills the ids of a strip of rows, which start as zeros. Strips come from the top down. */
  fill(strip: Strip): void;
}

export type Visibility = InKernel | InStrips;
