// The quick way from a band of surface ids to pixels. Each surface that shows in a pixel is shaded once, at the mean of
// the samples that it covers. The colours are averaged in linear light and then encoded as sRGB.

import { BandRing } from "../core/bands";
import { next, recordAt } from "../core/memory";
import { add, atLeast, div, isPositive, mad, mul, saturate, splat, sub, where, whole } from "../core/simd";
import { Floats, Ints, Lanes } from "../core/types";
import { Batch, SurfaceInteraction, withoutGaps } from "../geometry/interaction";
import { findContactShadows } from "../integrators/background";
import { Shader } from "../integrators/scene";
import { shadeAtPixels } from "../integrators/shader";
import { View } from "../raster/view";
import { Display, rounded, TABLE_STEPS } from "./display";
import { LanePacking, packLanes, unpackLanes } from "./packing";

/** A batch is shaded once it has this many interactions, which keeps it in the first-level cache. The four pixels that
 * bring it there may add one for each sample. */
export const PIXEL_BATCH = 24;

@unmanaged
export class MultisampleResolver {
  shader: Shader;
  display: Display;
  /** Absent if shading is too cheap to repay it. */
  packing: LanePacking;
  idRing: BandRing;
  pixelRing: BandRing;
  /** Room for a row of the ground's contact shadow, if it has one. */
  shadows: Floats;
}

/** It may overwrite the ids. Returns whether any surface showed. */
export function resolvePixels(resolver: MultisampleResolver, band: i32, isCovered: i32): i32 {
  if (!isCovered && !resolver.shadows) return 0;
  const view = resolver.shader.view;
  if (!isCovered) memory.fill(resolver.idRing.at(band), 0, usize(view.rows(band) * view.samples * view.pitch) << 2);
  let showed = 0;
  for (let row = 0; row < view.rows(band); row++) {
    const line = resolver.idRing.at(band) + (usize(row * view.samples * view.pitch) << 2);
    // The last four pixels may run into the next row, which is written afterwards.
    showed |= resolveRow(
      resolver,
      line,
      view.top(band) + row,
      resolver.pixelRing.at(band) + (usize(row * view.width) << 2),
    );
  }
  return showed;
}

function resolveRow(resolver: MultisampleResolver, line: usize, row: i32, pixels: usize): i32 {
  const view = resolver.shader.view;
  const samples = view.samples;
  const first = resolver.shader.batch.first;
  const full = changetype<usize>(recordAt<SurfaceInteraction>(first, PIXEL_BATCH));
  const background = whole(resolver.display.backgroundPixel);
  const lineBytes = usize(view.pitch) << 2;
  const firstX = add(f32x4(0, 1, 2, 3), splat(f32(view.width) * -0.5));
  const y = splat(f32(row) - f32(view.height) * 0.5);
  const hasShadow = resolver.shadows !== 0 && findContactShadows(resolver.shader, row, resolver.shadows);
  const shadows = hasShadow ? resolver.shadows : 0;
  let end = first;
  let showed = i32(hasShadow);
  for (let column: usize = 0, last = usize(view.width) << 2; column < last; column += 16) {
    let ids = v128.load(line + column);
    for (let s = 1; s < samples; s++) ids = i32x4.max_u(ids, v128.load(line + column + usize(s) * lineBytes));
    if (!v128.any_true(ids)) {
      const isShadowed = hasShadow && v128.any_true(v128.load(shadows + column));
      v128.store(
        pixels + column,
        isShadowed ? shadowPixels(resolver.display, v128.load(shadows + column)) : background,
      );
      if ((column & 48) === 48 && !hasShadow) column = fillEmpty(view, line, column + 16, pixels, background) - 16;
      continue;
    }
    const x = add(firstX, splat(f32(i32(column >> 2))));
    end = samples === 1 ? addSingle(end, ids, x, y) : addSurfaces(view, end, line + column, ids, x, y);
    recordAt<SurfaceInteraction>(end, -1).destination = pixels + column;
    showed = 1;
    if (changetype<usize>(end) >= full) {
      resolveBatch(resolver, end, pixels, shadows);
      end = first;
    }
  }
  if (end !== first) resolveBatch(resolver, end, pixels, shadows);
  return showed;
}

/** Fills sixteen pixels at a time for as long as they show nothing, and returns where it stopped. Columns count bytes. */
function fillEmpty(view: View, line: usize, from: usize, pixels: usize, background: v128): usize {
  const lineBytes = usize(view.pitch) << 2;
  const rowBytes = usize(view.samples) * lineBytes;
  let column = from;
  for (const last = usize(view.width) << 2; column + 64 <= last; column += 64) {
    let at = line + column;
    const end = at + rowBytes;
    do {
      const ids = v128.or(v128.or(v128.load(at), v128.load(at, 16)), v128.or(v128.load(at, 32), v128.load(at, 48)));
      if (v128.any_true(ids)) return column;
      at += lineBytes;
    } while (at < end);
    v128.store(pixels + column, background);
    v128.store(pixels + column, background, 16);
    v128.store(pixels + column, background, 32);
    v128.store(pixels + column, background, 48);
  }
  return column;
}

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

/** @inline */
function addSingle(hit: SurfaceInteraction, ids: v128, x: Lanes, y: Lanes): SurfaceInteraction {
  hit.ids = withoutGaps(ids);
  hit.screenX = add(x, splat(0.5));
  hit.screenY = add(y, splat(0.5));
  hit.coverage = v128.andnot(splat(1), i32x4.eq(ids, whole(0)));
  return next<SurfaceInteraction>(hit);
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

function exposeBatch(display: Display, batch: Batch): void {
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit))
    display.expose(hit.radiance);
}

/** `pixels` is the row, and `shadows` the ground's shadow in it or 0. */
function resolveBatch(resolver: MultisampleResolver, end: SurfaceInteraction, pixels: usize, shadows: Floats): void {
  const shader = resolver.shader;
  const display = resolver.display;
  shader.batch.end = end;
  const isPacked = changetype<usize>(resolver.packing) !== 0;
  if (isPacked) packLanes(resolver.packing, shader.batch);
  shadeAtPixels(shader);
  if (display.exposesFirst) exposeBatch(display, shader.batch);
  if (isPacked) unpackLanes(resolver.packing, shader.batch, end);
  if (shader.view.samples === 1 && !shadows) writeSingles(display, shader.batch);
  else writeMeans(shader, display, pixels, shadows);
}

/** What `writeMeans` comes to where a pixel has one sample. */
function writeSingles(display: Display, batch: Batch): void {
  const empty = shadowPixels(display, splat(0));
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit)) {
    const red = display.encode(saturate(hit.radiance.x), splat(TABLE_STEPS));
    const green = i32x4.shl(display.encode(saturate(hit.radiance.y), splat(TABLE_STEPS)), 8);
    const blue = i32x4.shl(display.encode(saturate(hit.radiance.z), splat(TABLE_STEPS)), 16);
    const opaque = v128.or(v128.or(red, green), v128.or(blue, whole(0xff << 24)));
    v128.store(hit.destination, where(isPositive(hit.coverage), opaque, empty));
  }
}

function writeMeans(shader: Shader, display: Display, pixels: usize, shadows: Floats): void {
  const end = shader.batch.end;
  const all = splat(f32(shader.view.samples));
  const alphaScale = div(splat(255), all);
  let r = splat(0);
  let g = r;
  let b = r;
  let covered = r;
  for (let hit = shader.batch.first; hit !== end; hit = next<SurfaceInteraction>(hit)) {
    r = mad(saturate(hit.radiance.x), hit.coverage, r);
    g = mad(saturate(hit.radiance.y), hit.coverage, g);
    b = mad(saturate(hit.radiance.z), hit.coverage, b);
    covered = add(covered, hit.coverage);
    if (!hit.destination) continue;

    // A shadow covers the background as black would.
    if (shadows) covered = mad(sub(all, covered), v128.load(shadows + (hit.destination - pixels)), covered);
    v128.store(hit.destination, pixelsOf(display, r, g, b, covered, all, alphaScale));
    r = splat(0);
    g = r;
    b = r;
    covered = r;
  }
}

function shadowPixels(display: Display, shadow: Lanes): v128 {
  return pixelsOf(display, splat(0), splat(0), splat(0), shadow, splat(1), splat(255));
}

/** Four pixels from the sums over the `covered` of `all` their samples. @inline */
function pixelsOf(display: Display, r: Lanes, g: Lanes, b: Lanes, covered: Lanes, all: Lanes, alphaScale: Lanes): v128 {
  // Dividing by the opacity, not the sample count, gives straight alpha with no dark fringe.
  const behind = mul(sub(all, covered), display.backgroundAlpha);
  const opacity = add(covered, behind);
  const scale = div(splat(TABLE_STEPS), atLeast(opacity, splat(1e-6)));
  const red = display.encode(mad(display.background.x, behind, r), scale);
  const green = i32x4.shl(display.encode(mad(display.background.y, behind, g), scale), 8);
  const blue = i32x4.shl(display.encode(mad(display.background.z, behind, b), scale), 16);
  const alpha = i32x4.shl(rounded(opacity, alphaScale), 24);
  return v128.or(v128.or(red, green), v128.or(blue, alpha));
}
