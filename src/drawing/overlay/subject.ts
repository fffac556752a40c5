import type { View } from "../../camera/view/view.js";
import type { Paths } from "../../math/paths.js";
import type { OverlayText } from "../../scene/overlay.js";
import type { Scene } from "../../scene/scene.js";

/** What an overlay is drawn from, and where its warnings go. */
export interface OverlaySubject {
  readonly scene: Scene;
  readonly view: View;
  readonly warnings: string[];
  /** Present if the overlay has text. */
  readonly textFigure?: TextFigure;
}

export type TextFigure = (item: OverlayText, at: number[], zoom: number) => Figure;

export interface Figure {
  /** x, y of each point. */
  readonly points: number[];
  readonly stroke?: { readonly color: number; readonly width: number };
  readonly fill?: number;
  /** If the points follow an ellipse: its centre and radii. */
  readonly ellipse?: readonly number[];
  /** If the one point is where a fill spreads from. */
  readonly isSeed?: boolean;
  /** If the one point is where some text is: that, and its strokes. */
  readonly lettering?: { readonly text: string; readonly paths: Paths };
}
