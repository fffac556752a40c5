// The one shader: it colours a batch of points, given the surface and the screen position of each.

import { colors, points, shading, triangles } from "./bound";
import { lightPoints, showDiffuse } from "./light";
import { QUAD_BYTES, Quad, quadAt } from "./quad";
import { splat, storeTransposed } from "./simd";
import { interpolate, interpolateNormals, interpolateTints, locatePoints, mixLane, takeFacets } from "./surface";

// In the order of SHADINGS in options/values.ts.
const FLAT = 0;
const GOURAUD = 1;
const BLINN = 3;
const UNLIT = 4;

/** Colours the quads from..to. Gouraud shading uses four times as much room again after them. */
export function shadeQuads(from: usize, to: usize): void {
  if (shading === FLAT) {
    takeFacets(from, to);
    lightPoints(from, to, false);
    return;
  }
  if (shading !== UNLIT || colors) locatePoints(from, to);
  if (shading === GOURAUD) {
    shadeGouraud(from, to);
    return;
  }
  interpolateTints(from, to);
  if (shading === UNLIT) {
    showDiffuse(from, to);
    return;
  }
  interpolateNormals(from, to);
  lightPoints(from, to, shading === BLINN);
}

/** Lights the three corners of each run of points on one triangle, then interpolates their colours. */
function shadeGouraud(from: usize, to: usize): void {
  let end = to;
  let previous = 0;
  for (let at = from; at < to; at += QUAD_BYTES) {
    for (let lane: usize = 0; lane < 16; lane += 4) {
      const id = load<i32>(at + lane);
      if (id !== previous) {
        const corners = quadAt(end);
        corners.ids = i32x4.splat(id);
        corners.w0 = f32x4(1, 0, 0, 1);
        corners.w1 = f32x4(0, 1, 0, 0);
        corners.w2 = f32x4(0, 0, 1, 0);
        previous = id;
        end += QUAD_BYTES;
      }
      // The point has no use for a normal, so that field remembers where its corners are.
      store<usize>(at + offsetof<Quad>("normalX") + lane, end - QUAD_BYTES);
    }
  }
  interpolate(to, end, points, triangles, offsetof<Quad>("x"));
  interpolateNormals(to, end);
  interpolateTints(to, end);
  lightPoints(to, end, false);
  for (let at = to; at < end; at += QUAD_BYTES) {
    const corners = quadAt(at);
    storeTransposed(at + offsetof<Quad>("r"), corners.r, corners.g, corners.b, splat(0));
  }
  for (let at = from; at < to; at += QUAD_BYTES) {
    storeTransposed(
      at + offsetof<Quad>("r"),
      mixCorners(at, 0),
      mixCorners(at, 1),
      mixCorners(at, 2),
      mixCorners(at, 3),
    );
  }
}

/** @inline */
function mixCorners(quad: usize, lane: usize): v128 {
  const corners = load<usize>(quad + offsetof<Quad>("normalX") + (lane << 2)) + offsetof<Quad>("r");
  return mixLane(quad, lane, v128.load(corners), v128.load(corners, 16), v128.load(corners, 32));
}
