// Builds the hierarchy of boxes and makes room for ray casting, whose algorithm is in raytrace.kernel.ts.

import { bvhOf, countsOf, createTracer } from "../../geometry/bvh/bvh.js";
import type { Arena } from "../../kernel/arena.js";
import type { Ring } from "../../kernel/band-ring.js";
import {
  BoxStack,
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
        stack: arena.record(BoxStack, { bottom: arena.allocate(Uint8Array, RAY_STACK_BYTES) }),
        rays: arena.record(RayLanes),
        quads: createQuads(arena),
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
