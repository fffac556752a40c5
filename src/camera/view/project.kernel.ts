// From the stage to clip space, and from there to the screen. projection.ts explains the spaces.

import { both, dotPair, minus, pairOf, plus, times, twice } from "../../kernel/lanes/pairs.kernel";
import { whole } from "../../kernel/lanes/simd.kernel";
import { Point, pointAt, slot } from "../../kernel/memory.kernel";
import { Doubles } from "../../kernel/types.kernel";
import { Camera } from "./camera.kernel";
import { Screen } from "./screen.kernel";
import { View } from "./view.kernel";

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

/**
 * Writes (x, y, outcode, nearness) for one chunk's share of the vertices, two at a time. x and y are in 1/256 pixel.
 * Of an unplaced vertex only the outcode means anything.
 */
export function projectVertices(screen: Screen, chunk: i32, _previous: i32): i32 {
  const view = screen.view;
  const camera = view.camera;
  const perspective = camera.isPerspective;
  const positions = view.geometry.positions;
  const vertices = screen.vertices;
  const halfWidth = both(f64(view.width) * 0.5);
  const halfHeight = both(f64(view.height) * 0.5);
  const run = (view.geometry.vertexCount + screen.chunkCount - 1) / screen.chunkCount;
  for (let v = chunk * run, end = min(view.geometry.vertexCount, v + run); v < end; v += 2) {
    const other = v + i32(v + 1 < end);
    const p = pointAt(positions, v);
    const q = pointAt(positions, other);
    const x = minus(pairOf(p, q, 0), twice(camera.eye, 0));
    const y = minus(pairOf(p, q, 1), twice(camera.eye, 1));
    const z = minus(pairOf(p, q, 2), twice(camera.eye, 2));
    const clipX = dotPair(camera.clipX, x, y, z);
    const clipY = dotPair(camera.clipY, x, y, z);
    const depth = dotPair(camera.depth, x, y, z);
    const w = perspective ? depth : both(1);
    const right = times(halfWidth, w);
    const bottom = times(halfHeight, w);
    const isBehind = f64x2.lt(depth, both(camera.near));
    let outcodes = v128.or(isBehind, v128.or(f64x2.gt(f64x2.abs(clipX), right), f64x2.gt(f64x2.abs(clipY), bottom)));
    if (i64x2.bitmask(outcodes)) {
      const guard = times(both(camera.guardBand), w);
      const isPast = v128.or(f64x2.gt(f64x2.abs(clipX), guard), f64x2.gt(f64x2.abs(clipY), guard));
      outcodes = v128.or(
        v128.or(sidesOf(clipX, right, LEFT, RIGHT), sidesOf(clipY, bottom, ABOVE, BELOW)),
        v128.or(v128.and(isBehind, whole(BEHIND)), v128.and(isPast, whole(PAST_GUARD_BAND))),
      );
    }
    place(view, clipX, clipY, depth, outcodes, slot(vertices, v), slot(vertices, other));
  }
  return 0;
}

/** One point, with the very result that `projectVertices` has for it. @inline */
export function toClipSpace(camera: Camera, point: Point, clip: Point): void {
  const x = point.x - camera.eye.x;
  const y = point.y - camera.eye.y;
  const z = point.z - camera.eye.z;
  clip.x = camera.clipX.dot(x, y, z);
  clip.y = camera.clipY.dot(x, y, z);
  clip.z = camera.depth.dot(x, y, z);
}

/** Takes points to clip space where they lie. */
export function projectPoints(view: View, points: Doubles, count: i32): void {
  for (let k = 0; k < count; k++) toClipSpace(view.camera, pointAt(points, k), pointAt(points, k));
}

/** Writes the screen vertex of a corner that clipping has left. */
export function placeCorner(view: View, clip: Point, vertex: usize): void {
  place(view, both(clip.x), both(clip.y), both(clip.z), whole(0), vertex, vertex);
}

/** Divides two points by w, snaps them, and writes their screen vertices. @inline */
function place(view: View, clipX: v128, clipY: v128, depth: v128, outcodes: v128, first: usize, second: usize): void {
  const camera = view.camera;
  const inverseW = f64x2.div(both(1), camera.isPerspective ? depth : both(1));
  const columns = snapped(plus(times(clipX, inverseW), both(f64(view.width) * 0.5)));
  const rows = snapped(plus(times(clipY, inverseW), both(f64(view.height) * 0.5)));
  const nearness = f32x4.demote_f64x2_zero(camera.isPerspective ? inverseW : minus(both(camera.nearnessBase), depth));
  const places = v128.shuffle<i32>(columns, rows, 0, 2, 4, 6);
  const rest = v128.shuffle<i32>(outcodes, nearness, 0, 2, 4, 5);
  v128.store(second, v128.shuffle<i32>(places, rest, 1, 3, 5, 7));
  v128.store(first, v128.shuffle<i32>(places, rest, 0, 2, 4, 6));
}

/** @inline */
function sidesOf(clip: v128, limit: v128, before: i32, after: i32): v128 {
  return v128.or(
    v128.and(f64x2.lt(clip, f64x2.neg(limit)), whole(before)),
    v128.and(f64x2.gt(clip, limit), whole(after)),
  );
}

/** The nearest subpixels, in lanes 0 and 2. Adding 1.5·2^52 leaves an integer in the low bits. @inline */
function snapped(pixels: v128): v128 {
  return plus(f64x2.floor(plus(times(pixels, both(256)), both(0.5))), both(6755399441055744));
}
