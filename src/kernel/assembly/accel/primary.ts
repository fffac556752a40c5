// Visibility by one ray through each sample.

import { BandRing } from "../core/bands";
import { setInt } from "../core/memory";
import { add, lane0, lane1, mul, splat } from "../core/simd";
import { Ints } from "../core/types";
import { View } from "../raster/view";
import { Ray } from "./ray";
import { generateRays, RayLanes } from "./ray-lanes";
import { castRay, Tracer } from "./traverse";

/** One thread's ray casting. */
@unmanaged
export class RayCaster {
  view: View;
  tracer: Tracer;
  rays: RayLanes;
  ray: Ray;
  idRing: BandRing;
  /** For each band, the nodes that its rays visited; and, if wanted, the same for each pixel. */
  bandVisits: Ints;
  pixelVisits: Ints;
}

export function castBand(caster: RayCaster, band: i32, _previous: i32): i32 {
  const view = caster.view;
  caster.tracer.visits = 0;
  for (let row = view.top(band), end = row + view.rows(band), line = caster.idRing.at(band); row < end; row++) {
    for (let s = 0; s < view.samples; s++, line += usize(view.pitch) << 2) castLine(caster, row, s, line);
  }
  setInt(caster.bandVisits, band, caster.tracer.visits);
  return 1;
}

function castLine(caster: RayCaster, row: i32, sample: i32, line: usize): void {
  const view = caster.view;
  const tracer = caster.tracer;
  const ray = caster.ray;
  const offset = mul(f32x4.convert_i32x4_s(view.sampleOffset(sample)), splat(1 / 256.0));
  memory.fill(line, 0, usize(view.pitch) << 2);
  for (let left = 0; left < view.width; left += 4) {
    const entering = generateRays(
      view,
      caster.rays,
      add(splat(f32(left)), f32x4(0, 1, 2, 3)),
      row,
      lane0(offset),
      lane1(offset),
    );
    for (let lanes = i32x4.bitmask(entering); lanes && left + ctz(lanes) < view.width; lanes &= lanes - 1) {
      const column = left + ctz(lanes);
      const before = tracer.visits;
      caster.rays.copyLaneTo(ctz(lanes), ray);
      ray.reset(view.culled);
      castRay(tracer, ray);
      setInt(line, column, ray.id);
      if (caster.pixelVisits) setInt(caster.pixelVisits, row * view.width + column, tracer.visits - before);
    }
  }
}
