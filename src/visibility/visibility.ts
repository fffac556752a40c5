// What an algorithm gives for one view.

import type { Ring } from "../kernel/band-ring.js";
import type { Step } from "../kernel/pool.js";

export type Counts = Record<string, number>;

export interface Visibility {
  /** The step that fills one band's ids, in the running thread's ring, just before the same thread shades them. */
  step(ids: readonly Ring[]): Step;
  /** The algorithm's own measures of its work, once that is done. */
  counts(): Counts;
}
