// Finds where a dense mesh is sure to hide what is behind it, as lines/hiding/culling.kernel.ts explains.

import type { View } from "../../camera/view/view.js";
import { withScratch } from "../../kernel/arena.js";
import { inRanges } from "../../kernel/ranges.js";
import { CullingGrid, CullingSurvey, loops, type OccluderSet } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import { topologyOf } from "../edges/topology.js";

const LEAST_TRIANGLES = 4000;
const SAMPLES = 101;
/** A cell is so many times as wide as the usual triangle, so that it is likely to have a corner. */
const CELL_TRIANGLES = 1.5;
const MOST_CELLS = 1 << 17;
/** The cells that may be visited for each triangle. */
const WORK_EACH = 8;
/** Seen at the least sine that counts, these leave a line well clear of a face's plane, and of a shared plane's thickness. */
const [CLEAR_PIXELS, CLEAR_THICKNESSES] = [1, 100];
const ROUNDING = 1e-6;

/** `screen` has the x, y and depth of each vertex. There is no grid for a small mesh, or one of many large faces. */
export function cullingGridOf(
  view: View,
  set: Struct<OccluderSet>,
  screen: Float64Array,
): Struct<CullingGrid> | undefined {
  const { stage, arena, width, height, camera, projection } = view;
  const { kernel, triangleCount } = stage;
  if (triangleCount < LEAST_TRIANGLES) return undefined;
  const cellSize = Math.max(CELL_TRIANGLES * usualSize(view, screen), Math.sqrt((width * height) / MOST_CELLS));
  if (!(cellSize < Math.max(width, height))) return undefined;
  const [columns, rows] = [Math.floor(width / cellSize) + 1, Math.floor(height / cellSize) + 1];
  const clearance = (CLEAR_PIXELS * 2 * camera.halfHeight) / height;
  const grid = arena.record(CullingGrid, {
    corner: [-width / 2, -height / 2],
    last: [columns - 1, rows - 1],
    cellsPerPixel: 1 / cellSize,
    columns,
    depths: arena.allocate(Float32Array, columns * rows).fill(Number.NEGATIVE_INFINITY),
    depthShare: ROUNDING + (projection.perspective ? clearance : 0),
    depthMargin: (projection.perspective ? 0 : clearance) + CLEAR_THICKNESSES * (stage.sharedPlanes?.thickness ?? 0),
  });
  return withScratch(kernel, (scratch) => {
    const survey = scratch.record(CullingSurvey, {
      set,
      grid,
      covers: scratch.allocate(Uint8Array, triangleCount),
      hasCorner: scratch.zeros(Uint8Array, columns * rows),
      workLeft: WORK_EACH * triangleCount + 4 * columns * rows,
    });
    inRanges(0, triangleCount, (from, to) => kernel.call(loops.surveyCovers, survey, from, to));
    inRanges(0, topologyOf(stage).edgeCount, (from, to) => kernel.call(loops.surveyContours, survey, from, to));
    inRanges(0, columns * rows, (from, to) => kernel.call(loops.finishCulling, survey, from, to));
    return survey.get("workLeft") > 0 ? grid : undefined;
  });
}

/** The median, over some triangles, of the longer side of their boxes in pixels. */
function usualSize({ stage: { triangles, triangleCount } }: View, screen: Float64Array): number {
  const sizes = Float64Array.from({ length: SAMPLES }, (_, sample) => {
    const row = 4 * Math.floor((sample * triangleCount) / SAMPLES);
    const span = (axis: number): number => {
      const values = [0, 1, 2].map((k) => screen[3 * triangles[row + k] + axis]);
      return Math.max(...values) - Math.min(...values);
    };
    return Math.max(span(0), span(1));
  });
  return sizes.sort()[SAMPLES >> 1];
}
