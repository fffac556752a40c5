// Ray casting (Appel 1968). A ray from the eye through each sample finds the first triangle that it meets. A hierarchy
// of boxes, built once for all views, makes the cost of a ray about the logarithm of the number of triangles.
//
// The loops are in kernel/assembly: primary.ts makes the rays, and ray.ts follows them.

import { useBvh } from "../geometry/bvh.js";
import { allocate } from "../kernel/heap.js";
import { bind } from "../kernel/kernel.js";
import type { Algorithm } from "./algorithm.js";

export const raytrace: Algorithm = {
  see({ stage, width, height, samples, bandCount }, sketch) {
    const bandTallies = allocate(Int32Array, bandCount);
    const rayCosts = sketch && allocate(Int32Array, width * height).fill(0);
    bind({ bandTallies, rayCosts });
    return {
      step: "castBand",
      counts() {
        // A ray that sees only the root's boxes is left uncoloured.
        if (rayCosts) sketch.heat.set(rayCosts.map((visits) => (visits > 1 ? visits : 0)));
        const visits = bandTallies.reduce((sum, tally) => sum + (tally >>> 0), 0);
        return { ...useBvh(stage, false).counts, rays: width * height * samples, nodeVisits: visits };
      },
    };
  },
};
