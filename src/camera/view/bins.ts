// Projects, rejects, culls and clips the stage's triangles, and lists for each band those that it meets.

import { inRanges } from "../../kernel/ranges.js";
import {
  BATCH_TRIANGLES,
  ClippedPolygon,
  GROUP,
  loops,
  MOST_CORNERS,
  Screen,
  ScreenQuad,
  TriangleBatch,
} from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import { createClipper } from "./clip.js";
import { GUARD_BAND } from "./projection.js";
import type { View } from "./view.js";

/** The stage's triangles on one view's screen. */
export interface Projected {
  readonly view: View;
  readonly screen: Struct<Screen>;
  /** How many were cut. */
  readonly clipped: number;
  /** Once they are binned: where each band's front faces and back faces begin among the entries, and then the end. */
  readonly binStarts: Int32Array;
}

export interface Binned extends Projected {
  /** The number of entries in all the bins. */
  readonly entries: number;
}

/** Less than this is done sooner than another thread wakes. */
const LEAST_CHUNK = 16384;

/** With fewer triangles, a pass is done in about the time that it takes to tell the workers of it. */
const LEAST_SHARED = { projectVertices: 250_000, countBins: 0, fillBins: 120_000 };

export function binTriangles(view: View): Binned {
  const projected = projectTriangles(view);
  const { screen } = projected;
  const entries = view.stage.kernel.call(loops.layOutBins, screen);
  screen.set({ entries: view.arena.allocate(Int32Array, entries) });
  sumOverChunks(loops.fillBins, view, screen);
  return { ...projected, entries };
}

/** One thread's scratch for setting up triangles. */
export function createTriangleBatch({ view: { arena }, screen }: Projected): Struct<TriangleBatch> {
  const members = arena.allocate(Int32Array, 4 * BATCH_TRIANGLES);
  return arena.record(TriangleBatch, { screen, members, quads: arena.roomFor(ScreenQuad, BATCH_TRIANGLES / 4) });
}

/** Finds each triangle's range of bands, if it has any. */
export function projectTriangles(view: View): Projected {
  const { stage, arena, bandCount, threads } = view;
  const chunkSize = Math.max(LEAST_CHUNK, GROUP * Math.ceil(stage.triangleCount / (8 * threads * GROUP)));
  const chunkCount = Math.max(1, Math.ceil(stage.triangleCount / chunkSize));
  const vertices = arena.allocate(Int32Array, 4 * stage.vertexCount);
  const binStarts = arena.allocate(Int32Array, 2 * bandCount + 1);
  const screen = arena.record(Screen, {
    view: view.record,
    vertices,
    chunkSize,
    chunkCount,
    binRanges: arena.allocate(Int32Array, stage.triangleCount),
    groupBoxes: arena.allocate(Int32Array, 8 * Math.ceil(stage.triangleCount / GROUP)),
    cursors: arena.allocate(Int32Array, 2 * chunkCount * bandCount),
    binStarts,
  });
  sumOverChunks(loops.projectVertices, view, screen);
  const projected = { view, screen, binStarts, clipped: sumOverChunks(loops.countBins, view, screen) };
  if (projected.clipped > 0) clipTriangles(projected);
  return projected;
}

function sumOverChunks(name: keyof typeof LEAST_SHARED, { stage, threads }: View, screen: Struct<Screen>): number {
  let sum = 0;
  const collect = (_: number, result: number): void => {
    sum += result;
  };
  stage.kernel.pool.run({
    steps: [{ name, records: [screen] }],
    threads: stage.triangleCount < LEAST_SHARED[name] ? 1 : threads,
    taskCount: screen.get("chunkCount"),
    collect,
  });
  return sum;
}

/** Replaces each triangle that the kernel marked by the polygon that is left of it. */
function clipTriangles({ view, screen, clipped }: Projected): void {
  const { stage, arena } = view;
  screen.set({ clipped: arena.roomFor(ClippedPolygon, clipped) });
  const corners = arena.allocate(Int32Array, 4 * MOST_CORNERS * clipped);
  const clipper = createClipper(view, GUARD_BAND, GUARD_BAND);
  let count = 0;
  inRanges(0, stage.triangleCount, (from, to) => {
    count = stage.kernel.call(loops.clipTriangles, screen, clipper, corners, count, from, to);
  });
}
