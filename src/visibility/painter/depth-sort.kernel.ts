// Makes a polygon of each listed triangle, in the order of their farthest points.

import { keyedAt, keyOfFloat, setKeyed } from "../../kernel/radix-sort.kernel";
import { Floats, Ints } from "../../kernel/types.kernel";
import { cornerX, cornerY } from "../painting/pieces.kernel";
import { PaintState } from "./polygon.kernel";
import { PainterPolygons, planeTerm } from "./polygons.kernel";

export const DEPTH_SORT_TASK = 8192;
const BATCH = 64;

/** One thread's. */
@unmanaged
export class DepthSort {
  polygons: PainterPolygons;
  keyed: Ints;
  sorted: Ints;
  /** It is laid out as a polygon's is, and widened to hold each. */
  box: Floats;
}

/** Keys one task's triangles by their farthest points. */
export function keyByDepth(sort: DepthSort, task: i32, _previous: i32): i32 {
  const polygons = sort.polygons;
  const end = min(polygons.wholeCount, (task + 1) * DEPTH_SORT_TASK);
  for (let triangle = task * DEPTH_SORT_TASK; triangle < end; triangle++) {
    setKeyed(
      sort.keyed,
      triangle,
      keyOfFloat(f32x4.extract_lane(depthsOf(polygons.pieces.triangle(triangle)), 0), triangle),
    );
  }
  return 0;
}

export function addWholePolygons(sort: DepthSort, task: i32, _previous: i32): i32 {
  const polygons = sort.polygons;
  const pieces = polygons.pieces;
  const end = min(polygons.wholeCount, (task + 1) * DEPTH_SORT_TASK);
  let all = v128.load(sort.box);
  for (let at = task * DEPTH_SORT_TASK; at < end; at++) {
    if (at % BATCH === 0) {
      for (let ahead = at; ahead < min(at + BATCH, end); ahead++)
        pieces.fetchTriangle(i32(keyedAt(sort.sorted, ahead)));
    }
    const polygon = polygons.at(at);
    polygon.triangle = i32(keyedAt(sort.sorted, at));
    const listed = pieces.triangle(polygon.triangle);
    polygon.box = f32x4.pmin(f32x4.pmin(boxOf(listed), boxOf(listed + 8)), boxOf(listed + 16));
    const depths = depthsOf(listed);
    polygon.farthest = f32x4.extract_lane(depths, 0);
    polygon.nearest = f32x4.extract_lane(depths, 1);
    polygon.progress = PaintState.waiting;
    all = f32x4.pmin(all, polygon.box);
  }
  v128.store(sort.box, all);
  return 0;
}

/** Of one corner. @inline */
function boxOf(corner: usize): v128 {
  return f32x4.mul(v128.load64_splat(corner), f32x4(1, 1, -1, -1));
}

/** The least and the greatest nearness of a triangle's corners, as two floats. @inline */
function depthsOf(listed: usize): v128 {
  const least = f64x2.pmin(
    f64x2.pmin(bothSigns(listed, listed), bothSigns(listed, listed + 8)),
    bothSigns(listed, listed + 16),
  );
  return f32x4.demote_f64x2_zero(f64x2.add(f64x2.mul(least, f64x2(1, -1)), f64x2.splat(planeTerm(listed, 2))));
}

/** @inline */
function bothSigns(listed: usize, corner: usize): v128 {
  const rise = planeTerm(listed, 0) * cornerX(corner) + planeTerm(listed, 1) * cornerY(corner);
  return f64x2(rise, -rise);
}
