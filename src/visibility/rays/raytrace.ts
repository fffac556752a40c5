// Ray casting (Appel 1968). A ray from the eye through each sample finds the first triangle that it meets. A hierarchy
// of boxes, built once for all views, makes the cost of a ray about the logarithm of the number of triangles.
//
// The loops are in kernel/assembly/accel: primary.ts follows a tile's rays together, and traverse.ts one alone.

import { bvhOf, countsOf, createTracer } from "../../geometry/bvh/bvh.js";
import type { Arena } from "../../kernel/arena.js";
import type { Ring } from "../../kernel/band-ring.js";
import {
  Frustum,
  FrustumSide,
  loops,
  RAY_STACK_BYTES,
  Ray,
  RayCaster,
  RayLanes,
  RayQuad,
  TILE_QUADS,
} from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import type { Algorithm } from "../algorithm.js";

export const raytrace: Algorithm = {
  see({ stage, arena, record, width, height, samples, bandCount, threads }, sketch) {
    const bvh = bvhOf(stage, false, threads);
    const bandVisits = arena.allocate(Int32Array, bandCount);
    const pixelVisits = sketch && arena.zeros(Int32Array, width * height);
    const caster = (ids: Ring): Struct<RayCaster> =>
      arena.record(RayCaster, {
        view: record,
        tracer: createTracer(arena, bvh),
        frustum: arena.record(Frustum, { sides: arena.records(FrustumSide, 4) }),
        stack: arena.allocate(Uint8Array, RAY_STACK_BYTES),
        rays: arena.record(RayLanes),
        quads: createQuads(arena),
        masks: arena.allocate(Uint8Array, TILE_QUADS),
        idRing: ids.record,
        bandVisits,
        pixelVisits,
      });
    return {
      step: (ids) => ({ name: loops.castBand, records: ids.map(caster) }),
      counts() {
        // A ray that sees only the root's boxes is left uncoloured.
        if (pixelVisits) sketch.heat.set(pixelVisits.map((visits) => (visits > 1 ? visits : 0)));
        const nodeVisits = bandVisits.reduce((sum, visits) => sum + (visits >>> 0), 0);
        return { ...countsOf(bvh), rays: width * height * samples, nodeVisits };
      },
    };
  },
};

function createQuads(arena: Arena): Struct<RayQuad> {
  const quads = arena.records(RayQuad, TILE_QUADS);
  const rays = arena.records(Ray, 4 * TILE_QUADS);
  for (let index = 0; index < TILE_QUADS; index++) quads.at(index).set({ rays: rays.at(4 * index) });
  return quads;
}
