// Texture look-ups, for four points at once.

import { Lanes3, Lanes4 } from "../core/lanes";
import { intLane, withIntLane } from "../core/memory";
import {
  add,
  atLeast,
  atMost,
  div,
  lane0,
  lane1,
  lane2,
  lane3,
  mad,
  mul,
  splat,
  sub,
  where,
  whole,
} from "../core/simd";
import { Bytes, Lanes, Mask } from "../core/types";
import { MipLevel, MipMap, texelAt, WIDE_TEXEL } from "./mipmap";

export enum Wrap {
  repeat,
  mirror,
  clamp,
}

export enum TextureFilter {
  nearest,
  bilinear,
  trilinear,
}

/** An image on a surface. It is looked up at uv·repeat + offset, where v runs upwards. */
@unmanaged
export class Texture {
  repeatU: Lanes;
  repeatV: Lanes;
  offsetU: Lanes;
  offsetV: Lanes;
  /** The first level's texels to a unit of u and of v. */
  texelsPerU: Lanes;
  texelsPerV: Lanes;
  image: MipMap;
  wrapU: Wrap;
  wrapV: Wrap;
  filter: TextureFilter;
}

/** Where four points are in texture space, and what was last found there. Each thread has one. */
@unmanaged
export class TextureLookup {
  u: Lanes;
  v: Lanes;
  /** How u and v change from one pixel to the next, across and down. */
  uAcross: Lanes;
  vAcross: Lanes;
  uDown: Lanes;
  vDown: Lanes;
  /** How they change with a step in stage space. */
  gradientU: Lanes3;
  gradientV: Lanes3;
  /** In linear light. */
  color: Lanes4;
  /** The rest is scratch. */
  levelColor: Lanes4;
  coarserColor: Lanes4;
  addresses: Lanes4;
  first: Lanes3;
  second: Lanes3;
  mipScratch: Bytes;

  /** For a ray with no pixel's footprint, which sees the first level. */
  @inline setPoint(u: Lanes, v: Lanes): void {
    this.u = u;
    this.v = v;
    this.uAcross = this.vAcross = this.uDown = this.vDown = splat(0);
  }
}

/** Leaves in `lookup.color` the texture at (u, v), filtered over the look-up's footprint, in at least the `wanted` lanes. */
export function sampleTexture(texture: Texture, lookup: TextureLookup, u: Lanes, v: Lanes, wanted: Mask): void {
  const s = mad(u, texture.repeatU, texture.offsetU);
  const t = sub(splat(1), mad(v, texture.repeatV, texture.offsetV));
  const squared = texture.filter === TextureFilter.trilinear ? v128.and(footprint(texture, lookup), wanted) : splat(0);
  if (v128.any_true(f32x4.gt(squared, splat(1))))
    blendLevels(texture, lookup, s, t, atLeast(squared, splat(1)), wanted);
  else sampleLevel(texture, texture.image.levels, lookup, s, t, lookup.color);
}

/** The square of the longer of a pixel's two sides, in texels. @inline */
export function footprint(texture: Texture, lookup: TextureLookup): Lanes {
  return f32x4.pmax(
    add(squareOf(lookup.uAcross, texture.texelsPerU), squareOf(lookup.vAcross, texture.texelsPerV)),
    add(squareOf(lookup.uDown, texture.texelsPerU), squareOf(lookup.vDown, texture.texelsPerV)),
  );
}

/** @inline */
function squareOf(step: Lanes, texels: Lanes): Lanes {
  const length = mul(step, texels);
  return atMost(mul(length, length), splat(1e30));
}

/** Each lane blends two levels. Neighbours nearly always want the same two, so every level wanted is sampled for all. */
function blendLevels(texture: Texture, lookup: TextureLookup, s: Lanes, t: Lanes, squared: Lanes, wanted: Mask): void {
  // A float's bits rise almost as its logarithm does, and a parabola takes up the rest.
  const fraction = mul(f32x4.convert_i32x4_s(v128.and(squared, whole(0x7fffff))), splat(1 / 8388608.0));
  const exponent = f32x4.convert_i32x4_s(i32x4.sub(i32x4.shr_s(squared, 23), whole(127)));
  const logarithm = mad(mul(splat(0.3466), fraction), sub(splat(1), fraction), add(exponent, fraction));
  const level = atMost(mul(logarithm, splat(0.5)), splat(f32(texture.image.lastLevel)));
  const share = v128.and(sub(level, f32x4.floor(level)), wanted);
  const finer = v128.or(smallWhole(f32x4.floor(level)), v128.not(wanted));
  const coarser = v128.or(i32x4.add(finer, whole(1)), f32x4.eq(share, splat(0)));
  const color = lookup.color;
  const other = lookup.coarserColor;
  const found = lookup.levelColor;
  for (let index = leastOf(finer); index >= 0; ) {
    sampleLevel(texture, texture.image.level(index, lookup.mipScratch), lookup, s, t, found);
    const isFiner = i32x4.eq(finer, whole(index));
    const isCoarser = v128.or(i32x4.eq(coarser, whole(index)), isFiner);
    color.copyWhere(isFiner, found);
    color.w = where(isFiner, found.w, color.w);
    other.copyWhere(isCoarser, found);
    other.w = where(isCoarser, found.w, other.w);
    const after = whole(index + 1);
    index = leastOf(
      i32x4.min_u(v128.or(finer, i32x4.lt_s(finer, after)), v128.or(coarser, i32x4.lt_s(coarser, after))),
    );
  }
  color.set(mix(color.x, other.x, share), mix(color.y, other.y, share), mix(color.z, other.z, share));
  color.w = mix(color.w, other.w, share);
}

/** The least lane that is not −1, or else −1. @inline */
function leastOf(levels: v128): i32 {
  const pairs = i32x4.min_u(levels, v128.shuffle<i32>(levels, levels, 2, 3, 0, 1));
  return i32x4.extract_lane(i32x4.min_u(pairs, lane1(pairs)), 0);
}

function sampleLevel(texture: Texture, level: MipLevel, lookup: TextureLookup, s: Lanes, t: Lanes, to: Lanes4): void {
  const isNearest = texture.filter === TextureFilter.nearest;
  const shift = splat(isNearest ? 0 : 0.5);
  const width = splat(f32(level.width));
  const height = splat(f32(level.height));
  const x = sub(mul(s, width), shift);
  const y = sub(mul(t, height), shift);
  const column = f32x4.floor(x);
  const row = f32x4.floor(y);
  const bytes = level.texelBytes;
  const texels = whole(i32(level.texels));
  const addresses = lookup.addresses;
  if (i32x4.all_true(v128.and(isInterior(column, width), isInterior(row, height)))) {
    const upper = i32x4.add(
      i32x4.add(texels, i32x4.mul(smallWhole(row), whole(level.pitch))),
      i32x4.mul(smallWhole(column), whole(bytes)),
    );
    const lower = i32x4.add(upper, whole(level.pitch));
    addresses.set(upper, i32x4.add(upper, whole(bytes)), lower);
    addresses.w = i32x4.add(lower, whole(bytes));
  } else {
    const left = i32x4.mul(wrapped(column, 0, level.width, texture.wrapU), whole(bytes));
    const right = i32x4.mul(wrapped(column, 1, level.width, texture.wrapU), whole(bytes));
    const upper = i32x4.add(texels, i32x4.mul(wrapped(row, 0, level.height, texture.wrapV), whole(level.pitch)));
    const lower = i32x4.add(texels, i32x4.mul(wrapped(row, 1, level.height, texture.wrapV), whole(level.pitch)));
    addresses.set(i32x4.add(upper, left), i32x4.add(upper, right), i32x4.add(lower, left));
    addresses.w = i32x4.add(lower, right);
  }
  const at = changetype<usize>(addresses);
  const tables = texture.image.tables;
  if (isNearest) takeNearest(to, at, bytes, tables);
  else if (bytes === WIDE_TEXEL) blendTexels(to, at, sub(x, column), sub(y, row), WIDE_TEXEL, tables);
  else if (bytes === 3) blendTexels(to, at, sub(x, column), sub(y, row), 3, tables);
  else if (bytes === 4) blendTexels(to, at, sub(x, column), sub(y, row), 4, tables);
  else blendTexels(to, at, sub(x, column), sub(y, row), 1, tables);
}

/** Whether a texel and the next are both in the image. @inline */
function isInterior(index: Lanes, size: Lanes): Mask {
  return v128.and(f32x4.ge(index, splat(0)), f32x4.lt(index, sub(atMost(size, splat(4194304)), splat(1))));
}

/** A whole float below 2^22 in size as an integer. Adding 1.5·2^23 leaves it in the low bits. @inline */
function smallWhole(value: Lanes): v128 {
  return i32x4.sub(add(value, splat(12582912)), splat(12582912));
}

/** The place in the image of the texel `step` after `index`. */
function wrapped(index: Lanes, step: i32, size: i32, wrap: Wrap): v128 {
  const period = wrap === Wrap.repeat ? size : 2 * size;
  let place = i32x4.add(i32x4.trunc_sat_f32x4_s(index), whole(step));
  if (wrap === Wrap.clamp) return i32x4.min_s(i32x4.max_s(place, whole(0)), whole(size - 1));
  if (i32x4.all_true(f32x4.lt(f32x4.abs(index), splat(2097152)))) {
    // The quotient of such small numbers cannot round up to a whole one.
    const turns = f32x4.floor(div(f32x4.convert_i32x4_s(place), splat(f32(period))));
    place = i32x4.sub(place, i32x4.mul(smallWhole(turns), whole(period)));
  } else {
    for (let lane = 0; lane < 4; lane++)
      place = withIntLane(place, lane, ((intLane(place, lane) % period) + period) % period);
  }
  return where(i32x4.lt_s(place, whole(size)), place, i32x4.sub(whole(period - 1), place));
}

function takeNearest(to: Lanes4, addresses: usize, bytes: i32, tables: usize): void {
  const scale = splat(1 / 65535.0);
  to.setWholeLanes(
    mul(texelOf(addresses, bytes, tables), scale),
    mul(texelOf(addresses + 4, bytes, tables), scale),
    mul(texelOf(addresses + 8, bytes, tables), scale),
    mul(texelOf(addresses + 12, bytes, tables), scale),
  );
}

/** @inline */
function blendTexels(to: Lanes4, addresses: usize, across: Lanes, down: Lanes, bytes: i32, tables: usize): void {
  to.setWholeLanes(
    bilinear(addresses, lane0(across), lane0(down), bytes, tables),
    bilinear(addresses + 4, lane1(across), lane1(down), bytes, tables),
    bilinear(addresses + 8, lane2(across), lane2(down), bytes, tables),
    bilinear(addresses + 12, lane3(across), lane3(down), bytes, tables),
  );
}

/** One point's four texels, with a channel to a lane. @inline */
function bilinear(addresses: usize, across: v128, down: v128, bytes: i32, tables: usize): v128 {
  const above = mix(texelOf(addresses, bytes, tables), texelOf(addresses + 16, bytes, tables), across);
  const below = mix(texelOf(addresses + 32, bytes, tables), texelOf(addresses + 48, bytes, tables), across);
  return div(mix(above, below, down), splat(65535));
}

/** @inline */
function texelOf(address: usize, bytes: i32, tables: usize): v128 {
  return f32x4.convert_i32x4_s(texelAt(load<usize>(address), bytes, tables));
}

/** @inline */
function mix(a: v128, b: v128, share: v128): v128 {
  return mad(sub(b, a), share, a);
}
