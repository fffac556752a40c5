// Fills a CullingGrid from the faces that squarely face the eye. Their number over a point changes only at their contour.
// So a cell that has a corner of one, and that no contour meets, is covered all over, and no farther than the farthest
// of them.

import { intAt, pointAt } from "../../kernel/memory.kernel";
import { Bytes } from "../../kernel/types.kernel";
import { CullingGrid, highest, lowest } from "./culling-grid.kernel";
import { OccluderSet } from "./occluders.kernel";

/** A face that is seen at less than this sine may be too near what is behind it to hide it. */
const LEAST_SINE: f32 = 0.05;

@unmanaged
export class CullingSurvey {
  set: OccluderSet;
  /** Its depths start as minus infinity. */
  grid: CullingGrid;
  /** For each triangle, whether it counts; and for each cell, whether it has a corner, which starts as 0. */
  covers: Bytes;
  hasCorner: Bytes;
  /** How many more cells may be visited. Large faces use them up, and then the grid is of no use. */
  workLeft: i32;

  /** Puts the depth of some cells at least so far away. */
  @inline raise(cells: v128, depth: f32): void {
    const left = i32x4.extract_lane(cells, 0);
    const across = i32x4.extract_lane(cells, 2) - left + 1;
    const grid = this.grid;
    for (let row = i32x4.extract_lane(cells, 1); row <= i32x4.extract_lane(cells, 3); row++) {
      let at = grid.depths + (usize(row * grid.columns + left) << 2);
      for (const end = at + (usize(across) << 2); at < end; at += 4)
        v128.store32_lane(at, f32x4.pmax(v128.load32_zero(at), f32x4.splat(depth)), 0);
      this.workLeft -= across;
    }
  }
}

/** Of the triangles from..to. */
export function surveyCovers(survey: CullingSurvey, from: i32, to: i32): void {
  const set = survey.set;
  const grid = survey.grid;
  const isPerspective = set.view.camera.isPerspective;
  const picture = f64x2(0.5 * set.view.width, 0.5 * set.view.height);
  for (let triangle = from; triangle < to && survey.workLeft > 0; triangle++) {
    store<u8>(survey.covers + usize(triangle), 0);
    if (!(set.sineOf(triangle) > LEAST_SINE && set.canHide(triangle)) || load<u8>(set.mesh.slivers + usize(triangle)))
      continue;
    const a = set.onScreen(triangle, 0);
    const b = set.onScreen(triangle, 1);
    const c = set.onScreen(triangle, 2);
    const farthest = max(max(a.z, b.z), c.z);
    // In perspective, the sine holds only near the corner at which it was taken.
    if (farthest === Infinity || (isPerspective && farthest > 2 * a.z)) continue;
    store<u8>(survey.covers + usize(triangle), 1);
    survey.raise(grid.cellsOf(lowest(a, b, c), highest(a, b, c)), f32(farthest));
    for (let k = 0; k < 3; k++) {
      const corner = v128.load(changetype<usize>(set.onScreen(triangle, k)));
      const cell = grid.cellOf(corner);
      if (i64x2.all_true(f64x2.le(f64x2.abs(corner), picture)))
        store<u8>(
          survey.hasCorner + usize(i32x4.extract_lane(cell, 1) * grid.columns + i32x4.extract_lane(cell, 0)),
          1,
        );
    }
  }
}

/** Of the edges from..to. A cell that one meets hides nothing. */
export function surveyContours(survey: CullingSurvey, from: i32, to: i32): void {
  const set = survey.set;
  const mesh = set.mesh;
  for (let edge = from; edge < to && survey.workLeft > 0; edge++) {
    const covers =
      load<u8>(survey.covers + usize(mesh.beside(edge, 0))) + load<u8>(survey.covers + usize(mesh.beside(edge, 1)));
    const uses = intAt(mesh.uses, edge);
    if ((i32(covers === 0) & i32(uses <= 2)) | (i32(covers === 2) & i32(uses === 2) & i32(mesh.winding(edge) > 0)))
      continue;
    const a = pointAt(set.screen, intAt(mesh.ends, 2 * edge));
    const b = pointAt(set.screen, intAt(mesh.ends, 2 * edge + 1));
    if (a.z + b.z < Infinity) survey.raise(survey.grid.cellsOf(lowest(a, b, b), highest(a, b, b)), Infinity);
  }
}

/** Of the cells from..to. Nor does one with no corner, which may be beside the faces. */
export function finishCulling(survey: CullingSurvey, from: i32, to: i32): void {
  for (let cell = from; cell < to; cell++) {
    if (!load<u8>(survey.hasCorner + usize(cell))) store<f32>(survey.grid.depths + (usize(cell) << 2), Infinity);
  }
}
