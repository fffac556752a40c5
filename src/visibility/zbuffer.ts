// The Z-buffer (Catmull 1974, Straßer 1974). Each triangle is scan-converted in turn, and takes every sample at
// which it is nearer than what the buffer holds. The cost is the triangles plus the samples that they cover.
//
// The buffer is worked on a band at a time, so that it stays in cache. The loops are in kernel/assembly/raster/zbuffer.ts.

import { binTriangles, createZBuffer } from "../camera/bins.js";
import { ScreenTriangles } from "../camera/screen-triangles.js";
import { bandSamples, type View } from "../camera/view.js";
import { Ring } from "../kernel/band-ring.js";
import type { Algorithm } from "./algorithm.js";
import type { Sketch } from "./sketch.js";
import { Strip } from "./strip.js";

export const zbuffer: Algorithm = {
  see(view, sketch) {
    if (sketch) drawOverdraw(view, sketch);
    const binned = binTriangles(view);
    const depths = (): Ring => Ring.withSlack(view.arena, 4 * bandSamples(view));
    return {
      step: (ids) => ({
        name: "fillDepthBand",
        records: ids.map((ring) => createZBuffer(binned, ring.record, depths().record)),
      }),
      counts: () => ({ bands: view.bandCount, trianglesInBands: binned.entries }),
    };
  },
};

/** Counts the triangles that compete for each pixel. */
function drawOverdraw(view: View, { heat }: Sketch): void {
  const triangles = new ScreenTriangles(view);
  const strip = new Strip(view, new Int32Array(0));
  strip.bottom = view.height;
  const countInstead = (span: Float64Array, y: number): void => {
    for (const line = (y - strip.firstY[0]) * view.width; span[0] < span[1]; span[0]++) heat[line + span[0]]++;
  };
  for (let index = 0; index < triangles.count; index++) strip.fillTriangle(triangles, index, 0, strip, countInstead);
}
