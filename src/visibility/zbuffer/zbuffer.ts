// Sorts the triangles into bands and makes room for the Z-buffer, whose algorithm is in zbuffer.kernel.ts.

import { type Binned, binTriangles, createTriangleBatch } from "../../camera/view/bins.js";
import { bandSamples } from "../../camera/view/view.js";
import { Ring } from "../../kernel/band-ring.js";
import { BATCH_TRIANGLES, type BandRing, BoxQuad, loops, ZBuffer } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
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

/** One thread's Z-buffer. */
export function createZBuffer(binned: Binned, idRing: Struct<BandRing>, depthRing: Struct<BandRing>): Struct<ZBuffer> {
  const { arena, pitch, bandRows } = binned.view;
  const tiles = arena.allocate(Float32Array, (pitch / 4) * Math.ceil(bandRows / 4) + 3);
  const boxes = arena.roomFor(BoxQuad, BATCH_TRIANGLES / 4);
  return arena.record(ZBuffer, { batch: createTriangleBatch(binned), boxes, tiles, idRing, depthRing });
}
