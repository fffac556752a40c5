// The named views, and the projection that a job's options come to.

import { atan2Degrees } from "../math/trig.js";
import type { RenderRequest } from "./types.js";
import type { ViewName } from "./values.js";

export interface NamedView {
  readonly orbit: readonly [number, number];
  readonly projection?: RenderRequest["projection"];
  /** For an oblique view, the length on the picture of a unit of depth. */
  readonly receding?: number;
  /** The picture is parallel to the front, or at least upright, whatever the line of sight. */
  readonly picture?: "frontal" | "upright";
}

const ISOMETRIC = atan2Degrees(Math.SQRT1_2, 1);

const NAMED_VIEWS: Record<Exclude<ViewName, "best">, NamedView> = {
  front: { orbit: [0, 0] },
  back: { orbit: [180, 0] },
  left: { orbit: [-90, 0] },
  right: { orbit: [90, 0] },
  top: { orbit: [0, 90] },
  bottom: { orbit: [0, -90] },
  isometric: { orbit: [45, ISOMETRIC], projection: "orthographic" },
  // The drawing standards' view, in which depth is half as long as width and height.
  dimetric: { orbit: [atan2Degrees(1, Math.sqrt(7)), atan2Degrees(1, Math.sqrt(8))], projection: "orthographic" },
  trimetric: { orbit: [30, 20], projection: "orthographic" },
  cavalier: { orbit: [0, 0], projection: "orthographic", receding: 1 },
  cabinet: { orbit: [0, 0], projection: "orthographic", receding: 0.5 },
  "one-point": { orbit: [24, 16], projection: "perspective", picture: "frontal" },
  "two-point": { orbit: [35, 18], projection: "perspective", picture: "upright" },
  "three-point": { orbit: [35, 35], projection: "perspective" },
};

/** The best view is not among them: it comes to an orbit once the model is known. */
export function namedView(view: ViewName | undefined): NamedView | undefined {
  return view === undefined || view === "best" ? undefined : NAMED_VIEWS[view];
}

export function isPerspective({ projection, view, fov, camera }: RenderRequest): boolean {
  const named = namedView(view)?.projection;
  return (projection ?? named ?? (fov === undefined ? camera?.projection : "perspective")) !== "orthographic";
}
