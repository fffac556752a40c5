// A look-up in one level, in two halves: where four points' texels are, and what they come to. A batch takes the first
// half of all its look-ups before any second, so that their chains of dependent steps overlap.

import { Lanes4 } from "../../kernel/lanes/lanes.kernel";
import {
  add,
  div,
  lane0,
  lane1,
  lane2,
  lane3,
  mad,
  mix,
  mul,
  smallWhole,
  splat,
  sub,
  where,
  whole,
} from "../../kernel/lanes/simd.kernel";
import { intLane, withIntLane } from "../../kernel/memory.kernel";
import { Lanes, Mask } from "../../kernel/types.kernel";
import { MipLevel, MipMap, texelAt, WIDE_TEXEL } from "./mipmap.kernel";

export enum Wrap {
  repeat,
  mirror,
  clamp,
}

@unmanaged
export class Taps {
  /** The upper left, upper right, lower left and lower right texel of each point. */
  addresses: Lanes4;
  /** How far each point is from the upper left. */
  across: Lanes;
  down: Lanes;
  texelBytes: i32;

  /** x and y are in texels. */
  @inline place(level: MipLevel, x: Lanes, y: Lanes, wrapU: Wrap, wrapV: Wrap): void {
    const column = f32x4.floor(x);
    const row = f32x4.floor(y);
    this.across = sub(x, column);
    this.down = sub(y, row);
    this.texelBytes = level.texelBytes;
    if (i32x4.bitmask(v128.and(isInterior(column, level.lastColumn), isInterior(row, level.lastRow))) !== 15) {
      placeWrapped(this.addresses, level, column, row, wrapU, wrapV);
      return;
    }
    const bytes = whole(level.texelBytes);
    const pitch = whole(level.pitch);
    const upper = i32x4.add(
      i32x4.add(whole(i32(level.texels)), i32x4.mul(smallWhole(row), pitch)),
      i32x4.mul(smallWhole(column), bytes),
    );
    const lower = i32x4.add(upper, pitch);
    this.addresses.set(upper, i32x4.add(upper, bytes), lower);
    this.addresses.w = i32x4.add(lower, bytes);
  }
}

/** Whether a texel and the next are both in the image. @inline */
function isInterior(index: Lanes, last: Lanes): Mask {
  return v128.and(f32x4.ge(index, splat(0)), f32x4.lt(index, last));
}

function placeWrapped(addresses: Lanes4, level: MipLevel, column: Lanes, row: Lanes, wrapU: Wrap, wrapV: Wrap): void {
  const bytes = whole(level.texelBytes);
  const texels = whole(i32(level.texels));
  const left = i32x4.mul(wrapped(column, 0, level.width, wrapU), bytes);
  const right = i32x4.mul(wrapped(column, 1, level.width, wrapU), bytes);
  const upper = i32x4.add(texels, i32x4.mul(wrapped(row, 0, level.height, wrapV), whole(level.pitch)));
  const lower = i32x4.add(texels, i32x4.mul(wrapped(row, 1, level.height, wrapV), whole(level.pitch)));
  addresses.set(i32x4.add(upper, left), i32x4.add(upper, right), i32x4.add(lower, left));
  addresses.w = i32x4.add(lower, right);
}

/** The place in the image of the texel `step` after `index`. @inline */
function wrapped(index: Lanes, step: i32, size: i32, wrap: Wrap): v128 {
  const period = wrap === Wrap.repeat ? size : 2 * size;
  let place: v128;
  if (wrap !== Wrap.clamp && i32x4.all_true(f32x4.lt(f32x4.abs(index), splat(2097152)))) {
    // The quotient of such small numbers cannot round up to a whole one.
    const next = add(index, splat(f32(step)));
    const turns = f32x4.floor(div(next, splat(f32(period))));
    place = i32x4.sub(smallWhole(next), i32x4.mul(smallWhole(turns), whole(period)));
  } else {
    place = i32x4.add(i32x4.trunc_sat_f32x4_s(index), whole(step));
    if (wrap === Wrap.clamp) return i32x4.min_s(i32x4.max_s(place, whole(0)), whole(size - 1));
    for (let lane = 0; lane < 4; lane++)
      place = withIntLane(place, lane, ((intLane(place, lane) % period) + period) % period);
  }
  return where(i32x4.lt_s(place, whole(size)), place, i32x4.sub(whole(period - 1), place));
}

export function takeNearest(taps: Taps, tables: usize, to: Lanes4): void {
  const addresses = changetype<usize>(taps.addresses);
  const scale = splat(1 / 65535.0);
  to.setWholeLanes(
    mul(texelOf(addresses, taps.texelBytes, tables), scale),
    mul(texelOf(addresses + 4, taps.texelBytes, tables), scale),
    mul(texelOf(addresses + 8, taps.texelBytes, tables), scale),
    mul(texelOf(addresses + 12, taps.texelBytes, tables), scale),
  );
}

/** A weighted image's colours come out times their weights. They stay so through any further blend, until `unweigh`. */
export function blendTaps(taps: Taps, image: MipMap, to: Lanes4): void {
  const bytes = taps.texelBytes;
  const tables = image.tables;
  if (image.isWeighted) blendWeighted(taps, tables, to);
  else if (bytes === WIDE_TEXEL) blendTexels(taps, WIDE_TEXEL, false, tables, to);
  else if (bytes === 3) blendTexels(taps, 3, false, tables, to);
  else if (bytes === 4) blendTexels(taps, 4, false, tables, to);
  else blendTexels(taps, 1, false, tables, to);
}

function blendWeighted(taps: Taps, tables: usize, to: Lanes4): void {
  blendTexels(taps, taps.texelBytes, true, tables, to);
}

/** @inline */
export function unweigh(color: Lanes4): void {
  color.setScaled(color, div(splat(1), weightOf(mul(color.w, splat(65535)))));
}

/** As in a mipmap, a clear texel counts a little. Alpha is up to 65535, where the weight is exactly 1. @inline */
function weightOf(alpha: v128): v128 {
  return mad(alpha, splat(1 / 65536.0), splat(1 / 65536.0));
}

/** @inline */
function blendTexels(taps: Taps, bytes: i32, isWeighted: bool, tables: usize, to: Lanes4): void {
  const addresses = changetype<usize>(taps.addresses);
  // Painted textures and atlases are largely flat, and blending equal texels changes nothing.
  if (bytes !== WIDE_TEXEL && areEqual(addresses, bytes) && areNumbers(add(taps.across, taps.down))) {
    const color = div(tapOf(addresses, bytes, isWeighted, tables), splat(65535));
    to.spread(color);
    to.w = lane3(color);
    return;
  }
  to.setWholeLanes(
    bilinear(addresses, lane0(taps.across), lane0(taps.down), bytes, isWeighted, tables),
    bilinear(addresses + 4, lane1(taps.across), lane1(taps.down), bytes, isWeighted, tables),
    bilinear(addresses + 8, lane2(taps.across), lane2(taps.down), bytes, isWeighted, tables),
    bilinear(addresses + 12, lane3(taps.across), lane3(taps.down), bytes, isWeighted, tables),
  );
}

/** @inline */
function areNumbers(lanes: Lanes): bool {
  return i32x4.bitmask(f32x4.eq(lanes, lanes)) === 15;
}

/** Two far corners tell of most that are not. @inline */
function areEqual(addresses: usize, bytes: i32): bool {
  const first = wordOf(addresses, 0);
  const own = -1 >>> (32 - 8 * bytes);
  if ((first ^ wordOf(addresses, 15)) & own) return false;
  return !(
    (differences(addresses, first) |
      differences(addresses + 16, first) |
      differences(addresses + 32, first) |
      differences(addresses + 48, first)) &
    own
  );
}

/** @inline */
function differences(addresses: usize, word: i32): i32 {
  return (
    (wordOf(addresses, 0) ^ word) |
    (wordOf(addresses, 1) ^ word) |
    (wordOf(addresses, 2) ^ word) |
    (wordOf(addresses, 3) ^ word)
  );
}

/** @inline */
function wordOf(addresses: usize, index: usize): i32 {
  return load<i32>(load<usize>(addresses + 4 * index));
}

/** One point's four texels, with a channel to a lane. @inline */
function bilinear(addresses: usize, across: v128, down: v128, bytes: i32, isWeighted: bool, tables: usize): v128 {
  const above = linear(addresses, across, bytes, isWeighted, tables);
  const below = linear(addresses + 32, across, bytes, isWeighted, tables);
  return div(mix(above, below, down), splat(65535));
}

/** @inline */
function linear(left: usize, across: v128, bytes: i32, isWeighted: bool, tables: usize): v128 {
  return mix(tapOf(left, bytes, isWeighted, tables), tapOf(left + 16, bytes, isWeighted, tables), across);
}

/** @inline */
function tapOf(address: usize, bytes: i32, isWeighted: bool, tables: usize): v128 {
  const texel = texelOf(address, bytes, tables);
  return isWeighted ? v128.shuffle<f32>(mul(texel, weightOf(lane3(texel))), texel, 0, 1, 2, 7) : texel;
}

/** @inline */
function texelOf(address: usize, bytes: i32, tables: usize): v128 {
  return f32x4.convert_i32x4_s(texelAt(load<usize>(address), bytes, tables));
}
