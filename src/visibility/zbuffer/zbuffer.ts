// Sorts the triangles into bands and makes room for the Z-buffer, whose algorithm is in zbuffer.kernel.ts.

import { binTriangles, createZBuffer } from "../../camera/view/bins.js";
import { bandSamples } from "../../camera/view/view.js";
import { Ring } from "../../kernel/band-ring.js";
import { loops } from "../../kernel/records.js";
import type { Algorithm } from "../algorithm.js";
import { drawOverdraw } from "../edge-tables.js";

export const zbuffer: Algorithm = {
  see(view, sketch) {
    if (sketch) drawOverdraw(view, sketch.heat);
    const binned = binTriangles(view);
    const depths = (): Ring => Ring.withSlack(view.arena, 4 * bandSamples(view));
    return {
      step: (ids) => ({
        name: loops.fillDepthBand,
        records: ids.map((ring) => createZBuffer(binned, ring.record, depths().record)),
      }),
      counts: () => ({ bands: view.bandCount, trianglesInBands: binned.entries }),
    };
  },
};
