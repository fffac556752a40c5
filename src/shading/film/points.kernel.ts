// Shading for vector files, which have no samples.

import { saturate, splat, whole } from "../../kernel/lanes/simd.kernel";
import { next } from "../../kernel/memory.kernel";
import { Floats, Ints } from "../../kernel/types.kernel";
import { SurfaceInteraction } from "../interaction.kernel";
import { Shader } from "../scene.kernel";
import { shadeAtPixels } from "../shader.kernel";
import { PIXEL_BATCH } from "./coverage.kernel";
import { Display, TABLE_STEPS } from "./display.kernel";
import { exposeBatch } from "./pixels.kernel";

/** Colours one surface at some points of the picture, each as 0xRRGGBB. */
export function shadePoints(
  shader: Shader,
  display: Display,
  id: i32,
  xs: Floats,
  ys: Floats,
  count: i32,
  colors: Ints,
): void {
  const batch = shader.batch;
  const steps = splat(TABLE_STEPS);
  for (let from: usize = 0, last = usize(count) << 2; from < last; ) {
    let end = batch.first;
    for (let at = from; at < min(last, from + 16 * usize(PIXEL_BATCH)); at += 16, end = next<SurfaceInteraction>(end)) {
      end.ids = whole(id);
      end.screenX = v128.load(xs + at);
      end.screenY = v128.load(ys + at);
    }
    batch.end = end;
    shadeAtPixels(shader);
    if (display.exposesFirst) exposeBatch(display, batch);
    for (let hit = batch.first; hit !== end; hit = next<SurfaceInteraction>(hit), from += 16) {
      const red = i32x4.shl(display.encode(saturate(hit.radiance.x), steps), 16);
      const green = i32x4.shl(display.encode(saturate(hit.radiance.y), steps), 8);
      v128.store(colors + from, v128.or(v128.or(red, green), display.encode(saturate(hit.radiance.z), steps)));
    }
  }
}
