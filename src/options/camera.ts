import type { Vec3 } from "../math/vec3.js";

export const PROJECTIONS = ["perspective", "orthographic"] as const;

/** A look-at camera. What is left out is chosen so that the scene is framed. */
export interface Camera {
  readonly eye?: Vec3;
  readonly target?: Vec3;
  readonly up?: Vec3;
  /** For a camera that leans: the way up for the ground, a turntable, and any other place that the options put it in. */
  readonly sceneUp?: Vec3;
  readonly projection?: (typeof PROJECTIONS)[number];
  /** The vertical field of view of a perspective camera, in degrees. */
  readonly fov?: number;
  /** How much an orthographic camera sees from bottom to top, in scene units. */
  readonly height?: number;
  /** The least that it sees from left to right. In a narrow picture it then sees more than `height`. */
  readonly width?: number;
  /** Nothing nearer than this is drawn, unless the options move the camera. */
  readonly near?: number;
}
