// Lists, for the shader, the surfaces that show in a row of pixels and how much of each pixel they cover.

import { View } from "../../camera/view/view.kernel";
import { add, div, mad, splat, whole } from "../../kernel/lanes/simd.kernel";
import { next, recordAt } from "../../kernel/memory.kernel";
import { Lanes } from "../../kernel/types.kernel";
import { Batch, SurfaceInteraction, withoutGaps } from "../interaction.kernel";

/**
 * A batch is shaded once it has this many interactions, which keeps it in the first-level cache. The four pixels that
 * bring it there may add one for each sample.
 */
export const PIXEL_BATCH = 32;

/**
 * Adds four pixels at a time to the batch, until it is full or they show nothing, and returns where it stopped. Columns
 * count bytes, in the line of ids and in the row of pixels. It may overwrite the ids. @inline
 */
export function listCovered(view: View, batch: Batch, line: usize, from: usize, row: i32, pixels: usize): usize {
  const x = add(f32x4(0, 1, 2, 3), splat(f32(i32(from >> 2)) - f32(view.width) * 0.5));
  const y = splat(f32(row) - f32(view.height) * 0.5);
  const end = line + (usize(view.width) << 2);
  if (view.samples > 1) return listSamples(view, batch, line + from, end, pixels - line, x, y) - line;
  return listCentres(batch, line + from, end, pixels - line, add(x, splat(0.5)), add(y, splat(0.5))) - line;
}

/** Of each of four pixels. @inline */
export function highestIds(view: View, at: usize): v128 {
  let ids = v128.load(at);
  for (let s = 1; s < view.samples; s++) ids = i32x4.max_u(ids, v128.load(at + (usize(s * view.pitch) << 2)));
  return ids;
}

function listCentres(batch: Batch, from: usize, end: usize, toPixels: usize, firstX: Lanes, y: Lanes): usize {
  const full = recordAt<SurfaceInteraction>(batch.first, PIXEL_BATCH);
  let hit = batch.end;
  let at = from;
  let x = firstX;
  let ids = v128.load(at);
  do {
    hit.ids = withoutGaps(ids);
    hit.screenX = x;
    hit.screenY = y;
    hit.coverage = v128.andnot(splat(1), i32x4.eq(ids, whole(0)));
    hit.destination = at + toPixels;
    hit = next<SurfaceInteraction>(hit);
    x = add(x, splat(4));
    at += 16;
    ids = v128.load(at);
  } while (hit !== full && at < end && v128.any_true(ids));
  batch.end = hit;
  return at;
}

function listSamples(
  view: View,
  batch: Batch,
  from: usize,
  end: usize,
  toPixels: usize,
  firstX: Lanes,
  y: Lanes,
): usize {
  const full = changetype<usize>(recordAt<SurfaceInteraction>(batch.first, PIXEL_BATCH));
  let hit = batch.end;
  let at = from;
  for (let x = firstX; changetype<usize>(hit) < full && at < end; at += 16, x = add(x, splat(4))) {
    const ids = highestIds(view, at);
    if (!v128.any_true(ids)) break;
    hit = addSurfaces(view, hit, at, ids, x, y);
    recordAt<SurfaceInteraction>(hit, -1).destination = at + toPixels;
  }
  batch.end = hit;
  return at;
}

/** Takes each pixel's surfaces from the highest id down, clearing their samples, until none is left. @inline */
function addSurfaces(
  view: View,
  first: SurfaceInteraction,
  line: usize,
  highest: v128,
  x: Lanes,
  y: Lanes,
): SurfaceInteraction {
  const zero = whole(0);
  const lineBytes = usize(view.pitch) << 2;
  const offsets = view.sampleOffsets;
  const lastOffset = offsets + (usize(view.samples) << 3);
  let hit = first;
  let ids = highest;
  do {
    let count = zero;
    let sumX = zero;
    let sumY = zero;
    let remaining = zero;
    for (let offset = offsets, sample = line; offset < lastOffset; offset += 8, sample += lineBytes) {
      const held = v128.load(sample);
      const matches = i32x4.eq(held, ids);
      const left = v128.andnot(held, matches);
      count = i32x4.sub(count, matches);
      sumX = i32x4.add(sumX, v128.and(v128.load32_splat(offset), matches));
      sumY = i32x4.add(sumY, v128.and(v128.load32_splat(offset, 4), matches));
      remaining = i32x4.max_u(remaining, left);
      v128.store(sample, left);
    }
    const covered = f32x4.convert_i32x4_s(count);
    const share = div(splat(1 / 256.0), covered);
    hit.ids = withoutGaps(ids);
    hit.screenX = mad(f32x4.convert_i32x4_s(sumX), share, x);
    hit.screenY = mad(f32x4.convert_i32x4_s(sumY), share, y);
    hit.coverage = v128.andnot(covered, i32x4.eq(ids, zero));
    // Only the last interaction of four pixels says where they go.
    hit.destination = 0;
    hit = next<SurfaceInteraction>(hit);
    ids = remaining;
  } while (v128.any_true(ids));
  return hit;
}
