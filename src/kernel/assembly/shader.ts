// The one shader: it colours a batch of points, given the surface and the screen position of each.

import { colors, isDressed, mostBounces, shading } from "./bound";
import { dress } from "./dress";
import { finishOf } from "./finish";
import { aimPoints, lightPoints, showDiffuse } from "./light";
import { QUAD_BYTES, Quad, quadAt } from "./quad";
import { mad, splat, storeTransposed } from "./simd";
import { interpolateNormals, interpolateTints, locateCorners, locatePoints, mixLane, takeFacets } from "./surface";
import { skyAt } from "./texture";
import { laneOf, mirrored, setLane } from "./vec3";

// In the order of SHADINGS in options/values.ts.
const FLAT = 0;
const GOURAUD = 1;
const BLINN = 3;
const UNLIT = 4;

/** Colours the quads from..to. Gouraud shading uses four times as much room again after them. */
export function shadeQuads(from: usize, to: usize): void {
  if (isDressed || (shading !== FLAT && (shading !== UNLIT || colors))) locatePoints(from, to);
  for (let at = from; isDressed && at < to; at += QUAD_BYTES) memory.fill(at + offsetof<Quad>("sphere"), 0, 48);
  shadeLocated(from, to, false);
}

/** The same for points that have their position and barycentric coordinates, and perhaps the way to their viewer. */
export function shadeLocated(from: usize, to: usize, hasView: bool): void {
  const isSmooth = shading !== FLAT && shading !== GOURAUD && shading !== UNLIT;
  if (isDressed || isSmooth || shading === UNLIT) interpolateTints(from, to);
  if (isDressed || isSmooth) interpolateNormals(from, to);
  if ((isDressed || isSmooth) && !hasView) aimPoints(from, to);
  for (let at = from; isDressed && at < to; at += QUAD_BYTES)
    for (let lane = at; lane < at + 16; lane += 4) dress(lane);

  if (shading === UNLIT) showDiffuse(from, to);
  else if (shading === GOURAUD) shadeGouraud(from, to);
  else {
    if (shading === FLAT) takeFacets(from, to);
    if (shading === FLAT && !hasView) aimPoints(from, to);
    lightPoints(from, to, shading === BLINN);
  }
  if (isDressed && mostBounces < 0 && shading !== UNLIT) addReflections(from, to);
}

/** Where rays do not bounce, a mirror shows the environment alone. */
function addReflections(from: usize, to: usize): void {
  for (let at = from; at < to; at += QUAD_BYTES) {
    for (let lane = at; lane < at + 16; lane += 4) {
      const mirror = finishOf(load<i32>(lane)).mirror;
      if (!v128.any_true(mirror)) continue;
      const seen = skyAt(mirrored(laneOf(lane + offsetof<Quad>("viewX")), laneOf(lane + offsetof<Quad>("smoothX"))));
      setLane(lane + offsetof<Quad>("r"), mad(mirror, seen, laneOf(lane + offsetof<Quad>("r"))));
    }
  }
}

/** Lights the three corners of each run of points on one triangle, then interpolates their colours. */
function shadeGouraud(from: usize, to: usize): void {
  let end = to;
  let previous = 0;
  for (let at = from; at < to; at += QUAD_BYTES) {
    for (let lane: usize = 0; lane < 16; lane += 4) {
      const id = load<i32>(at + lane);
      if (id !== previous || isDressed) {
        // A dressed point has corners of its own, which take on its texture and its shadow.
        for (let field: usize = 0; isDressed && field < QUAD_BYTES; field += 16)
          v128.store(end + field, v128.load32_splat(at + lane + field));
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
  locateCorners(to, end);
  interpolateNormals(to, end);
  if (!isDressed) interpolateTints(to, end);
  aimPoints(to, end);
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
