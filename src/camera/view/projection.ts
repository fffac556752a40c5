// The map from stage space to the picture, and its inverse, the ray through each point of the picture.

import type { Stage } from "../../geometry/stage.js";
import type { Camera } from "../../kernel/records.js";
import { add, dot, scale, subtract, type Vec3 } from "../../math/vec3.js";
import type { PlacedCamera } from "../camera.js";
import { sheared } from "../framing.js";

/**
 * For p relative to the eye, clip space is (p·clipX, p·clipY, depth = p·depth), with w = depth in perspective and
 * 1 otherwise. Dividing by w gives pixels from the picture's centre, y downwards.
 *
 * Nearness, which is linear on the screen, is 1/depth in perspective and nearnessBase − depth otherwise. As a float,
 * 1/depth has the same relative precision at every distance, so the near plane can be very near and no far one is needed.
 */
export interface Projection {
  readonly width: number;
  readonly height: number;
  readonly perspective: boolean;
  readonly eye: Vec3;
  readonly clipX: Vec3;
  readonly clipY: Vec3;
  readonly depth: Vec3;
  /** The ray through the centre. A pixel's step moves its direction in perspective, and otherwise its origin. */
  readonly ray: Vec3;
  readonly rightStep: Vec3;
  readonly downStep: Vec3;
  /** The least depth that is drawn. */
  readonly near: number;
  readonly nearnessBase: number;
}

/** Triangles are clipped only beyond this many pixels from the centre, where coordinates would pass 2^23. */
export const GUARD_BAND = 32768;

/** In units of the stage's radius. */
const NEAR = 1 / (1 << 30);

export function createProjection(stage: Stage, camera: PlacedCamera, width: number, height: number): Projection {
  const { perspective, forward, right, up, stretch = 1, skew } = camera;
  const { across, upwards, sight } = sheared(camera);
  const pixelsPerUnit = height / 2 / camera.halfHeight;
  // A parallel view is the same from anywhere along its axis, and most precise from the middle of the stage.
  const slide = perspective ? 0 : dot(subtract(stage.centre, camera.eye), forward);
  return {
    width,
    height,
    perspective,
    eye: add(camera.eye, scale(sight, slide)),
    clipX: scale(across, pixelsPerUnit),
    clipY: scale(upwards, -pixelsPerUnit),
    depth: forward,
    ray: sight,
    rightStep: scale(right, 1 / (stretch * pixelsPerUnit)),
    downStep: scale(skew ? add(up, scale(right, -skew / stretch)) : up, -1 / pixelsPerUnit),
    near: perspective ? Math.max(NEAR * stage.radius, camera.near ?? 0) : camera.near ? camera.near - slide : -slide,
    nearnessBase: 2 * stage.radius,
  };
}

export function packProjection(projection: Projection, { centre, radius }: Stage): Camera {
  const { width: _width, height: _height, perspective, ...shared } = projection;
  const { eye, ray, rightStep, downStep } = shared;
  const lanes = { eyeLanes: eye, rayLanes: ray, rightLanes: rightStep, downLanes: downStep };
  return { ...shared, ...lanes, centre, radius: 1.01 * radius, guardBand: GUARD_BAND, isPerspective: perspective };
}
