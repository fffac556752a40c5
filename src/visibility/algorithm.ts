import type { View } from "../camera/view.js";
import type { Stage } from "../geometry/stage.js";
import type { Ring } from "../kernel/band-ring.js";
import type { Step } from "../kernel/pool.js";
import type { Painting } from "./painting.js";
import type { Sketch } from "./sketch.js";
import type { Strip } from "./strip.js";

/** A hidden-surface algorithm answers one question: which surface is frontmost at each sample of a view. */
export interface Algorithm {
  /** Work that does not depend on the view. */
  prepare?(stage: Stage): void;
  /** Given a sketch, the algorithm also draws its own working there. */
  see(view: View, sketch?: Sketch): Visibility;
  /** For an algorithm that puts polygons in order, which vector files can hold. */
  order?(view: View): Painting;
}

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
