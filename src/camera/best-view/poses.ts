// Where a model goes in the course of its animation, so that one framing serves every frame.

import { transformPoint } from "../../math/affine.js";
import { pointAt, type Vec3 } from "../../math/vec3.js";
import { vertexCount } from "../../scene/mesh.js";
import type { Content } from "../../scene/scene.js";
import type { Settings } from "../../scene/settings.js";
import { choiceOf, type Variation } from "../../scene/variation.js";

const MOST_POSES = 12;
/** Of each pose. What lies between them is well within the picture's border. */
const MOST_VERTICES = 2000;

/** Some vertices of some of the frames, in world space. */
export function pointsOfPoses(variation: Variation<Content>, settings: Settings, frames: number): Vec3[] {
  const poses = Math.min(frames, MOST_POSES);
  const points: Vec3[] = [];
  for (let pose = 0; pose < poses; pose++) {
    const frame = Math.round((pose * (frames - 1)) / Math.max(1, poses - 1));
    const { objects } = variation.choose(choiceOf({ ...settings, frame }, variation.offers));
    const stride = Math.ceil(objects.reduce((sum, { mesh }) => sum + vertexCount(mesh), 0) / MOST_VERTICES);
    for (const { mesh, worldFromModel } of objects)
      for (let vertex = 0; vertex < vertexCount(mesh); vertex += stride)
        points.push(transformPoint(worldFromModel, pointAt(mesh.positions, vertex)));
  }
  return points;
}
