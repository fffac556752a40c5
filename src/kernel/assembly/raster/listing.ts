// Lists the triangles that are in view, for the algorithms that put polygons in order.

import { fetchCorners, intAt, setInt, vectorAt } from "../core/memory";
import { Floats, Ints } from "../core/types";
import { surfaceId } from "../geometry/geometry";
import { ClippedPolygon, Screen } from "./screen";
import { depthPlane, facesThisWay } from "./setup";
import { View } from "./view";

// A listed triangle is x, y of three corners, then a, b, c of the depth plane, then the surface id. These count words.
export const LISTED_PLANE = 6;
export const LISTED_ID = 9;
export const LISTED_WORDS = 10;

const BATCH = 256;

/** Front faces come first, and each side keeps the triangles' order. */
@unmanaged
export class Listing {
  screen: Screen;
  /** For each side and chunk, a count and then its first place in the list. */
  starts: Ints;
  list: Floats;
  /** The range of bins of each listed triangle, or of the polygon that it is part of. */
  binRanges: Ints;
}

export function countListed(listing: Listing, chunk: i32, _previous: i32): i32 {
  const screen = listing.screen;
  const from = chunk * screen.chunkSize;
  let all = 0;
  let backs = 0;
  for (let t = from, to = min(from + screen.chunkSize, screen.view.geometry.triangleCount); t < to; t++) {
    let bins = intAt(screen.binRanges, t);
    let count = i32(bins !== 0);
    if (bins < 0) {
      const polygon = screen.polygon(~bins);
      bins = polygon.binRange;
      count = 0;
      for (let k = 2; k < polygon.cornerCount; k++) count += i32(isListed(polygon, k));
    }
    all += count;
    backs += count & -((bins >> 16) & 1);
  }
  setInt(listing.starts, chunk, all - backs);
  setInt(listing.starts, screen.chunkCount + chunk, backs);
  return 0;
}

export function listTriangles(listing: Listing, chunk: i32, _previous: i32): i32 {
  const screen = listing.screen;
  const view = screen.view;
  const from = chunk * screen.chunkSize;
  const to = min(from + screen.chunkSize, view.geometry.triangleCount);
  let fronts = intAt(listing.starts, chunk);
  let backs = intAt(listing.starts, screen.chunkCount + chunk);
  for (let t = from; t < to; t++) {
    if ((t - from) % BATCH === 0) {
      for (let ahead = t; ahead < min(t + BATCH, to); ahead++)
        fetchCorners(screen.vertices, 16, view.geometry.row(ahead));
    }
    const range = intAt(screen.binRanges, t);
    if (range === 0) continue;
    const bins = range < 0 ? screen.polygon(~range).binRange : range;
    const isBack = ((bins >> 16) & 1) !== 0;
    let place = select<i32>(backs, fronts, isBack);
    if (range > 0) {
      const row = view.geometry.row(t);
      const a = vectorAt(screen.vertices, load<i32>(row));
      const b = vectorAt(screen.vertices, load<i32>(row, 4));
      write(listing, place++, t, bins, a, b, vectorAt(screen.vertices, load<i32>(row, 8)));
    } else {
      const polygon = screen.polygon(~range);
      for (let k = 2; k < polygon.cornerCount; k++) {
        if (isListed(polygon, k))
          write(listing, place++, t, bins, polygon.corner(0), polygon.corner(k - 1), polygon.corner(k));
      }
    }
    fronts = select<i32>(fronts, place, isBack);
    backs = select<i32>(place, backs, isBack);
  }
  return 0;
}

/** Of a clipped polygon's fan, the triangle that ends at corner k. */
function isListed(polygon: ClippedPolygon, k: i32): bool {
  const isBack = ((polygon.binRange >> 16) & 1) !== 0;
  return polygon.binRange !== 0 && facesThisWay(polygon.corner(0), polygon.corner(k - 1), polygon.corner(k), isBack);
}

function write(listing: Listing, index: i32, triangle: i32, bins: i32, a: v128, b: v128, c: v128): void {
  const view = listing.screen.view;
  const isBack = ((bins >> 16) & 1) !== 0;
  const to = listing.list + usize(index) * 4 * LISTED_WORDS;
  setInt(listing.binRanges, index, bins);
  v128.store(to, inPixels(view, a));
  const swap = v128.and(v128.xor(b, c), i32x4.splat(-i32(isBack)));
  v128.store(to, inPixels(view, v128.xor(c, swap)), 8);
  v128.store(to, inPixels(view, v128.xor(b, swap)), 16);
  v128.store(to, depthPlane(view, triangle, isBack, a, b, c), 4 * LISTED_PLANE);
  store<i32>(to, surfaceId(triangle, isBack), 4 * LISTED_ID);
}

/** @inline */
function inPixels(view: View, vertex: v128): v128 {
  const fromCentre = i32x4.sub(vertex, i32x4(view.width << 7, view.height << 7, 0, 0));
  return f32x4.mul(f32x4.convert_i32x4_s(fromCentre), f32x4.splat(1 / 256.0));
}
