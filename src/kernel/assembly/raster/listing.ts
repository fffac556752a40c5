// Lists the triangles that are in view, for the algorithms that put polygons in order.

import { intAt, vectorAt } from "../core/memory";
import { Floats } from "../core/types";
import { surfaceId } from "../geometry/geometry";
import { Screen } from "./screen";
import { depthPlane, facesThisWay } from "./setup";
import { View } from "./view";

// A listed triangle is x, y of three corners, then a, b, c of the depth plane, then the surface id. These count words.
export const LISTED_PLANE = 6;
export const LISTED_ID = 9;
export const LISTED_WORDS = 10;

/** Lists one side's triangles in from..to, and returns how many. */
export function listTriangles(screen: Screen, from: i32, to: i32, isBack: bool, list: Floats): i32 {
  const view = screen.view;
  let count = 0;
  for (let t = from; t < to; t++) {
    const range = intAt(screen.binRanges, t);
    const bins = range < 0 ? screen.polygon(~range).binRange : range;
    if (bins === 0 || ((bins >> 16) & 1) !== i32(isBack)) continue;
    if (range > 0) {
      const row = view.geometry.row(t);
      const a = vectorAt(screen.vertices, load<i32>(row));
      const b = vectorAt(screen.vertices, load<i32>(row, 4));
      write(view, list, count++, t, isBack, a, b, vectorAt(screen.vertices, load<i32>(row, 8)));
      continue;
    }
    const polygon = screen.polygon(~range);
    for (let k = 2; k < polygon.cornerCount; k++) {
      const a = polygon.corner(0);
      const b = polygon.corner(k - 1);
      const c = polygon.corner(k);
      if (facesThisWay(a, b, c, isBack)) write(view, list, count++, t, isBack, a, b, c);
    }
  }
  return count;
}

function write(view: View, list: usize, index: i32, triangle: i32, isBack: bool, a: v128, b: v128, c: v128): void {
  const to = list + usize(index) * 4 * LISTED_WORDS;
  v128.store(to, inPixels(view, a));
  v128.store(to, inPixels(view, isBack ? b : c), 8);
  v128.store(to, inPixels(view, isBack ? c : b), 16);
  v128.store(to, depthPlane(view, triangle, isBack, a, b, c), 4 * LISTED_PLANE);
  store<i32>(to, surfaceId(triangle, isBack), 4 * LISTED_ID);
}

/** @inline */
function inPixels(view: View, vertex: v128): v128 {
  const fromCentre = i32x4.sub(vertex, i32x4(view.width << 7, view.height << 7, 0, 0));
  return f32x4.mul(f32x4.convert_i32x4_s(fromCentre), f32x4.splat(1 / 256.0));
}
