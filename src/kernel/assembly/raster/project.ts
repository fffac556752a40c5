// Projects vertices to the screen. camera/projection.ts does the same arithmetic, step for step, for clipped ones.

import { pointAt, slot } from "../core/memory";
import { Screen } from "./screen";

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

/** Writes (x, y, outcode, nearness) for one chunk's share of the vertices. x and y are in 1/256 pixel. */
export function projectVertices(screen: Screen, chunk: i32, _previous: i32): i32 {
  const view = screen.view;
  const camera = view.camera;
  const perspective = camera.isPerspective;
  const positions = view.geometry.positions;
  const vertices = screen.vertices;
  const halfWidth = f64(view.width) * 0.5;
  const halfHeight = f64(view.height) * 0.5;
  const run = (view.geometry.vertexCount + screen.chunkCount - 1) / screen.chunkCount;
  for (let v = chunk * run, end = min(view.geometry.vertexCount, v + run); v < end; v++) {
    const p = pointAt(positions, v);
    const x = p.x - camera.eye.x;
    const y = p.y - camera.eye.y;
    const z = p.z - camera.eye.z;
    const clipX = camera.clipX.dot(x, y, z);
    const clipY = camera.clipY.dot(x, y, z);
    const depth = camera.depth.dot(x, y, z);
    const w = perspective ? depth : 1;
    const outcode =
      (i32(clipX < -halfWidth * w) * LEFT) |
      (i32(clipX > halfWidth * w) * RIGHT) |
      (i32(clipY < -halfHeight * w) * ABOVE) |
      (i32(clipY > halfHeight * w) * BELOW) |
      (i32(depth < camera.near) * BEHIND) |
      ((i32(abs(clipX) > camera.guardBand * w) | i32(abs(clipY) > camera.guardBand * w)) * PAST_GUARD_BAND);
    const to = slot(vertices, v);
    store<i32>(to, outcode, 8);
    if (outcode & UNPLACED) continue;
    const inverseW = 1 / w;
    store<i32>(to, i32(floor((clipX * inverseW + halfWidth) * 256 + 0.5)));
    store<i32>(to, i32(floor((clipY * inverseW + halfHeight) * 256 + 0.5)), 4);
    store<f32>(to, f32(perspective ? inverseW : camera.nearnessBase - depth), 12);
  }
  return 0;
}
