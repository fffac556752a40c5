import type { View } from "../camera/view.js";
import type { Stage } from "../geometry/stage.js";
import type { Step } from "../kernel/exports.js";
import type { Painting } from "./painting.js";
import type { Sketch } from "./sketch.js";
import type { Strip } from "./strip.js";

/** A hidden-surface algorithm answers one question: which surface is frontmost at each sample of a view. */
export interface Algorithm {
  /** Work that does not depend on the view. It may keep what it allocates on the kernel's heap. */
  prepare?(stage: Stage): void;
  /** Given a sketch, the algorithm also draws its own working there. */
  see(view: View, sketch?: Sketch): Visibility;
  /** For an algorithm that puts polygons in order, which vector files can hold. */
  order?(view: View): Painting;
}

export type Counts = Record<string, number>;

export type Visibility = { /** The algorithm's own measures of its work, once that is done. */ counts(): Counts } & (
  | {
      /** The kernel function that fills one band's ids, just before the same thread shades them. */ readonly step: Step;
    }
  | {
      /** Fills the ids of a strip of rows, which start as zeros. Strips come from the top down. */ fill(
        strip: Strip,
      ): void;
    }
);
