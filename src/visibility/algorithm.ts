import type { Step } from "../kernel/exports.js";
import type { View } from "../view/view.js";

/** A hidden-surface algorithm answers one question: which surface is frontmost at each sample of a view. */
export interface Algorithm {
  see(view: View): Visibility;
}

export interface Visibility {
  /** The kernel function that fills one band's ids, just before the same thread shades them. */
  readonly step: Step;
}
