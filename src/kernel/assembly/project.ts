// Projects vertices to the screen. view/projection.ts does the same arithmetic, step for step, for clipped ones.

import { height, perspective, positions, screenVertices, vertexCount, width } from "./bound";
import { boundCamera } from "./camera";
import { pointAt, slot } from "./memory";

const LEFT = 1;
const RIGHT = 2;
const ABOVE = 4;
const BELOW = 8;
const BEHIND = 16;
const PAST_GUARD_BAND = 32;
/** A triangle whose three outcodes share one of these bits is out of view. */
export const OUTSIDE = LEFT | RIGHT | ABOVE | BELOW | BEHIND;
/** A vertex with one of these bits has no screen position. */
export const UNPLACED = BEHIND | PAST_GUARD_BAND;

/** Writes (x, y, outcode, nearness) for one of `tasks` equal runs of vertices. x and y are in 1/256 pixel. */
export function projectVertices(task: i32, tasks: i32, _previous: i32): i32 {
  const view = boundCamera();
  const halfWidth = f64(width) * 0.5;
  const halfHeight = f64(height) * 0.5;
  const run = (vertexCount + tasks - 1) / tasks;
  for (let v = task * run, end = min(vertexCount, v + run); v < end; v++) {
    const p = pointAt(positions, v);
    const x = p.x - view.eyeX;
    const y = p.y - view.eyeY;
    const z = p.z - view.eyeZ;
    const clipX = x * view.clipXx + y * view.clipXy + z * view.clipXz;
    const clipY = x * view.clipYx + y * view.clipYy + z * view.clipYz;
    const depth = x * view.depthX + y * view.depthY + z * view.depthZ;
    const w = perspective ? depth : 1;
    const outcode =
      (i32(clipX < -halfWidth * w) * LEFT) |
      (i32(clipX > halfWidth * w) * RIGHT) |
      (i32(clipY < -halfHeight * w) * ABOVE) |
      (i32(clipY > halfHeight * w) * BELOW) |
      (i32(depth < view.near) * BEHIND) |
      ((i32(abs(clipX) > view.guardBand * w) | i32(abs(clipY) > view.guardBand * w)) * PAST_GUARD_BAND);
    const to = slot(screenVertices, v);
    store<i32>(to, outcode, 8);
    if (outcode & UNPLACED) continue;
    const inverseW = 1 / w;
    store<i32>(to, i32(floor((clipX * inverseW + halfWidth) * 256 + 0.5)));
    store<i32>(to, i32(floor((clipY * inverseW + halfHeight) * 256 + 0.5)), 4);
    store<f32>(to, f32(perspective ? inverseW : view.nearnessBase - depth), 12);
  }
  return 0;
}
