// Projects, rejects, culls and clips the stage's triangles, and lists for each band those that reach it.

import type { Step } from "../kernel/exports.js";
import { allocate } from "../kernel/heap.js";
import { bind, call } from "../kernel/kernel.js";
import { CLIPPED_INTS, GROUP, TO_CLIP } from "../kernel/layout.js";
import { runParallel } from "../kernel/pool.js";
import { Clipper } from "./clip.js";
import { snap } from "./projection.js";
import type { View } from "./view.js";

/** Less than this is done sooner than another thread wakes. */
const LEAST_CHUNK = 16384;

/** Returns the number of entries in all the bins. */
export function binTriangles(view: View): number {
  const { chunks } = reachTriangles(view);
  const entries = call("layOutBins", chunks);
  bind({ binEntries: allocate(Int32Array, entries) });
  sumOverChunks("fillBins", chunks, view.threads);
  return entries;
}

/** Finds which bands each triangle reaches, if any. */
export function reachTriangles(view: View): { chunks: number; clipped: number } {
  const { stage, bandCount, threads } = view;
  const chunkSize = Math.max(LEAST_CHUNK, GROUP * Math.ceil(stage.triangleCount / (8 * threads * GROUP)));
  const chunks = Math.max(1, Math.ceil(stage.triangleCount / chunkSize));
  const reaches = allocate(Int32Array, stage.triangleCount);
  bind({
    chunkSize,
    reaches,
    groupBoxes: allocate(Int32Array, 8 * Math.ceil(stage.triangleCount / GROUP)),
    binCursors: allocate(Int32Array, 2 * chunks * bandCount),
    binStarts: allocate(Int32Array, 2 * bandCount + 1),
  });
  sumOverChunks("projectVertices", chunks, threads);
  const clipped = sumOverChunks("countBins", chunks, threads);
  clipTriangles(view, reaches, clipped);
  return { chunks, clipped };
}

function sumOverChunks(step: Step, chunks: number, threads: number): number {
  let sum = 0;
  const collect = (_: number, result: number): void => {
    sum += result;
  };
  runParallel({ steps: [step], threads, taskCount: chunks, collect });
  return sum;
}

/** Replaces each triangle that the kernel marked by the polygon that is left of it. */
function clipTriangles({ stage, projection, width, height }: View, reaches: Int32Array, count: number): void {
  if (count === 0) return;
  const clipped = allocate(Int32Array, count * CLIPPED_INTS);
  const asFloats = new Float32Array(clipped.buffer, clipped.byteOffset, clipped.length);
  const clipper = new Clipper(stage, projection);
  bind({ clipped });
  for (let index = 0, triangle = -1; index < count; index++) {
    triangle = reaches.indexOf(TO_CLIP, triangle + 1);
    const cornerCount = clipper.clipTriangle(triangle);
    reaches[triangle] = 0;
    if (cornerCount === 0) continue;
    const { corners } = clipper;
    const record = index * CLIPPED_INTS;
    clipped[record] = triangle;
    clipped[record + 1] = cornerCount;
    for (let k = 0, at = record + 4; k < cornerCount; k++, at += 4) {
      const depth = corners[3 * k + 2];
      const inverseW = projection.perspective ? 1 / depth : 1;
      clipped[at] = snap(corners[3 * k], inverseW, width);
      clipped[at + 1] = snap(corners[3 * k + 1], inverseW, height);
      asFloats[at + 3] = projection.perspective ? inverseW : projection.nearnessBase - depth;
    }
    call("binClipped", index);
  }
}
