// The Z-buffer (Catmull 1974, Straßer 1974). Each triangle is scan-converted in turn, and takes every sample at
// which it is nearer than what the buffer holds. The cost is the triangles plus the samples that they cover.
//
// The buffer is worked on a band at a time, so that it stays in cache. The loops are in kernel/assembly/zbuffer.ts.

import { binTriangles } from "../view/bins.js";
import type { Algorithm } from "./algorithm.js";

export const zbuffer: Algorithm = {
  see(view) {
    binTriangles(view);
    return { step: "fillDepthBand" };
  },
};
