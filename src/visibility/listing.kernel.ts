// Lists the triangles that are in view, for the algorithms that put polygons in order.

import { TriangleBatch } from "../camera/view/batch.kernel";
import { setUpBatch } from "../camera/view/depth-planes.kernel";
import { ClippedPolygon, Screen } from "../camera/view/screen.kernel";
import { facesThisWay } from "../camera/view/setup.kernel";
import { View } from "../camera/view/view.kernel";
import { triangleOf } from "../geometry/geometry.kernel";
import { intAt, setInt } from "../kernel/memory.kernel";
import { Floats, Ints } from "../kernel/types.kernel";

// A listed triangle is x, y of three corners, then a, b, c of the depth plane, then the surface id. These count words.
export const LISTED_PLANE = 6;
export const LISTED_ID = 9;
export const LISTED_WORDS = 10;

/** One thread's part in making the list. Front faces come first, and each side keeps the triangles' order. */
@unmanaged
export class Listing {
  screen: Screen;
  batch: TriangleBatch;
  /** For each side and chunk, a count and then its next place in the list. */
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
  const batch = listing.batch;
  const to = min((chunk + 1) * screen.chunkSize, screen.view.geometry.triangleCount);
  for (let t = chunk * screen.chunkSize; t < to; ) {
    for (batch.count = 0; t < to && batch.hasRoom; t++) {
      const range = intAt(screen.binRanges, t);
      const bins = binsOf(screen, t);
      if (bins !== 0) batch.add(range < 0 ? range : t, ((bins >> 16) & 1) !== 0);
    }
    setUpBatch(batch);
    writeBatch(listing, chunk);
  }
  return 0;
}

/** @inline */
function binsOf(screen: Screen, triangle: i32): i32 {
  const range = intAt(screen.binRanges, triangle);
  return range < 0 ? screen.polygon(~range).binRange : range;
}

/** Of a clipped polygon's fan, the triangle that ends at corner k. */
function isListed(polygon: ClippedPolygon, k: i32): bool {
  const isBack = ((polygon.binRange >> 16) & 1) !== 0;
  return polygon.binRange !== 0 && facesThisWay(polygon.corner(0), polygon.corner(k - 1), polygon.corner(k), isBack);
}

function writeBatch(listing: Listing, chunk: i32): void {
  const screen = listing.screen;
  const view = screen.view;
  const batch = listing.batch;
  let fronts = intAt(listing.starts, chunk);
  let backs = intAt(listing.starts, screen.chunkCount + chunk);
  for (let k = 0; k < batch.count; k++) {
    const id = batch.id(k);
    const index = select<i32>(backs, fronts, id & 1);
    backs += id & 1;
    fronts += ~id & 1;
    const to = listing.list + usize(index) * 4 * LISTED_WORDS;
    setInt(listing.binRanges, index, binsOf(screen, triangleOf(id)));
    v128.store(to, inPixels(view, batch.corner(k, 0)));
    v128.store(to, inPixels(view, batch.corner(k, 1)), 8);
    v128.store(to, inPixels(view, batch.corner(k, 2)), 16);
    v128.store(to, i32x4.replace_lane(batch.plane(k), 3, id), 4 * LISTED_PLANE);
  }
  setInt(listing.starts, chunk, fronts);
  setInt(listing.starts, screen.chunkCount + chunk, backs);
}

/** @inline */
function inPixels(view: View, vertex: v128): v128 {
  const fromCentre = i32x4.sub(vertex, i32x4(view.width << 7, view.height << 7, 0, 0));
  return f32x4.mul(f32x4.convert_i32x4_s(fromCentre), f32x4.splat(1 / 256.0));
}
