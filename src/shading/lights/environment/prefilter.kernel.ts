// Resamples panoramas, and convolves them with GGX's lobe for the split sum (Karis 2013). Each call makes one row.
//
// The convolution takes no random samples, so a sun leaves no blotches. The lobe is narrow but has a long tail, so it is cut
// into layers: the peak is applied to a fine panorama, and each wider and smoother layer to one of half the size.

import { add, div, lane3, mad, scalar, splat, sub } from "../../../kernel/lanes/simd.kernel";
import { scaled } from "../../../kernel/lanes/vec3.kernel";
import { setVector, vectorAt } from "../../../kernel/memory.kernel";
import { Floats } from "../../../kernel/types.kernel";
import { sinTurns } from "../../integrators/sampling.kernel";
import { Panorama, rgbeAt } from "./panorama.kernel";

/** With a tent filter, which keeps the light's sum and where its centre lies. `scratch` holds a row of `from` as floats. */
export function resampleRow(from: Panorama, to: Panorama, row: i32, scratch: Floats): void {
  const width = from.width;
  blendRows(from, to, row, scratch);
  const step = f32(width) / f32(to.width);
  const radius = max<f32>(step, 1);
  const out = to.at(0, row);
  for (let column = 0; column < to.width; column++) {
    const centre = (f32(column) + 0.5) * step - 0.5;
    let sum = splat(0);
    let total: f32 = 0;
    for (let tap = i32(floor(centre - radius)) + 1; f32(tap) < centre + radius; tap++) {
      const weight = radius - abs(f32(tap) - centre);
      sum = mad(vectorAt(scratch, tap < 0 ? tap + width : tap >= width ? tap - width : tap), splat(weight), sum);
      total += weight;
    }
    setVector(out, column, div(sum, splat(total)));
  }
}

function blendRows(from: Panorama, to: Panorama, row: i32, sums: Floats): void {
  const width = from.width;
  const step = f32(from.height) / f32(to.height);
  const radius = max<f32>(step, 1);
  const centre = (f32(row) + 0.5) * step - 0.5;
  const first = max(0, i32(floor(centre - radius)) + 1);
  const last = min(from.height - 1, i32(ceil(centre + radius)) - 1);
  let total: f32 = 0;
  for (let tap = first; tap <= last; tap++) total += rowWeight(from, tap, centre, radius);
  for (let column = 0; column < width; column++) setVector(sums, column, splat(0));
  for (let tap = first; tap <= last; tap++) {
    const weight = splat(rowWeight(from, tap, centre, radius) / total);
    const texels = from.at(0, tap);
    const isRgbe = from.isRgbe;
    for (let column = 0; column < width; column++) {
      const texel = isRgbe ? rgbeAt(texels + (usize(column) << 2)) : vectorAt(texels, column);
      setVector(sums, column, mad(texel, weight, vectorAt(sums, column)));
    }
  }
}

/** Rows that are merged count by their solid angle. */
function rowWeight(from: Panorama, row: i32, centre: f32, radius: f32): f32 {
  return (radius - abs(f32(row) - centre)) * (radius > 1 ? from.rowSine(row) : 1);
}

/**
 * Adds one layer of the lobe to a row, and its weight to the fourth lane. The panoramas have the same size, which is a power
 * of two. The layer is the lobe flattened within `inner`, less the lobe flattened within `outer`. The widest layer has 0
 * for `outer`, and starts the sum. Angles are given as haversines, (1 − cos)/2.
 */
export function convolveRow(from: Panorama, to: Panorama, row: i32, alpha: f32, inner: f32, outer: f32): void {
  const width = from.width;
  const sums = to.at(0, row);
  const sine = from.rowSine(row);
  const limit = outer > 0 ? outer : <f32>0.5;
  if (outer === 0) for (let column = 0; column < width; column++) setVector(sums, column, splat(0));
  let total: f32 = 0;
  for (let other = 0; other < from.height; other++) {
    const apart = haversine(f32(abs(other - row)) / f32(from.height << 1));
    if (apart >= limit) continue;
    const otherSine = from.rowSine(other);
    for (let shift = 0; 2 * shift <= width; shift++) {
      const angle = apart + sine * otherSine * haversine(f32(shift) / f32(width));
      if (angle >= limit) break;
      const layer = lobe(alpha, angle, inner) - (outer > 0 ? lobe(alpha, angle, outer) : 0);
      // The texels to the left and to the right are one and the same at no turn and at half a turn.
      const weight =
        (max<f32>(layer, 0) * otherSine * (shift === 0 || 2 * shift === width ? 0.5 : 1)) / f32(width * width);
      addShifted(from.at(0, other), sums, width, shift, weight);
      total += 2 * weight;
    }
  }
  for (let column = 0; column < width; column++)
    setVector(sums, column, add(vectorAt(sums, column), f32x4(0, 0, 0, total)));
}

/** @inline */
function addShifted(texels: usize, sums: usize, width: i32, shift: i32, weight: f32): void {
  const weights = f32x4(weight, weight, weight, 0);
  const end = usize(width) << 4;
  const offset = usize(shift) << 4;
  const wrap = end - 1;
  for (let at: usize = 0; at < end; at += 16) {
    const pair = add(v128.load(texels + ((at + offset) & wrap)), v128.load(texels + ((at - offset) & wrap)));
    v128.store(sums + at, mad(pair, weights, v128.load(sums + at)));
  }
}

/** @inline */
function haversine(turns: f32): f32 {
  const sine = scalar(sinTurns(splat(0.5 * turns)));
  return sine * sine;
}

/** D·(N·L) with the viewer along the normal, less a constant factor. Within `flat` it levels off smoothly. */
function lobe(alpha: f32, angle: f32, flat: f32): f32 {
  const eased: f32 = angle >= flat ? angle : 0.5 * (flat + (angle * angle) / flat);
  const root = alpha / (alpha * alpha * (1 - eased) + eased);
  return root * root * max<f32>(1 - 2 * eased, 0);
}

/** Divides a row by the weight in its fourth lane. */
export function normalizeRow(panorama: Panorama, row: i32): void {
  const texels = panorama.at(0, row);
  for (let column = 0; column < panorama.width; column++)
    setVector(texels, column, div(vectorAt(texels, column), lane3(vectorAt(texels, column))));
}

/** For a panorama of floats. Every way up to a pole leads to the same light, so that a level face has one colour. */
export function fillBorder(panorama: Panorama): void {
  const width = panorama.width;
  const height = panorama.height;
  closePole(panorama.at(0, 0), panorama.at(0, -1), width);
  closePole(panorama.at(0, height - 1), panorama.at(0, height), width);
  for (let row = -1; row <= height; row++) {
    v128.store(panorama.at(-1, row), v128.load(panorama.at(width - 1, row)));
    v128.store(panorama.at(width, row), v128.load(panorama.at(0, row)));
  }
}

/** The pole lies half way from the row to the border. */
function closePole(texels: usize, border: usize, width: i32): void {
  let sum = splat(0);
  for (let column = 0; column < width; column++) sum = add(sum, vectorAt(texels, column));
  const twiceMean = scaled(sum, 2 / f32(width));
  for (let column = 0; column < width; column++) setVector(border, column, sub(twiceMean, vectorAt(texels, column)));
}
