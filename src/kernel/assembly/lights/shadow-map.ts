// Shadow maps (Williams 1978): the depths of a view from the light, held against each point's own.

import { BandRing } from "../core/bands";
import { Lanes3, Lanes4 } from "../core/lanes";
import { floatLane, withIntLane } from "../core/memory";
import {
  add,
  atMost,
  div,
  dot,
  isPositive,
  lane0,
  lane1,
  lane2,
  lane3,
  mad,
  mul,
  scalar,
  splat,
  sub,
  where,
  whole,
} from "../core/simd";
import { Bytes, Floats, Lanes, Mask } from "../core/types";
import { EMPTY_DEPTH_BYTE } from "../raster/zbuffer";
import {
  DEPTH_TILE_HEIGHT,
  DEPTH_WINDOW_BYTES,
  DEPTH_WINDOW_LINE_BYTES,
  PackedDepths,
  packTiles,
  unpackSquare,
} from "./packed-depths";

/** In texels. Lifting the point off its face by this much keeps the filter clear of the faces around it. */
const LIFT: f32 = 1.2;
const STEEPEST: f32 = 6;
/** A cell is this many texels of each row of one band. */
export const SHADOW_CELL = 16;
/** The filter is this many texels each way. */
export const SHADOW_FILTER = 4;

@unmanaged
export class ShadowMap {
  eye: Lanes3;
  right: Lanes3;
  down: Lanes3;
  forward: Lanes3;
  /** Texels to a unit: at unit depth for a perspective view, and everywhere for a parallel one. */
  scale: Lanes;
  nearnessBase: Lanes;
  isParallel: bool;
  size: i32;
  pitch: i32;
  bandShift: i32;
  /** From `topRow` on. A filter that begins there or at `bottomRow` finds nothing, as it would anywhere beyond. */
  depths: Floats;
  topRow: i32;
  bottomRow: i32;
  /** If it has these, it has no `depths`. */
  packed: PackedDepths;
  /** For each cell, whether anything is in it. */
  cells: Bytes;
}

/** A map, and where one thread's Z-buffer leaves its bands. */
@unmanaged
export class ShadowBands {
  map: ShadowMap;
  depthRing: BandRing;
}

@unmanaged
export class ShadowMapLink {
  map: ShadowMap;
  next: ShadowMapLink;
}

/** Some points as a map sees them, lifted off their face. Each thread has one. */
@unmanaged
export class MapPoints {
  fromEye: Lanes3;
  depth: Lanes;
  /** The side of a texel there, which is positive in front of the light. */
  texel: Lanes;
  /** The filter's first texel. */
  x: Lanes;
  y: Lanes;
  /** Scratch. */
  held: Lanes4;
  /** Scratch: a window on packed depths for each lane. */
  windows: Bytes;

  @inline project(map: ShadowMap, point: Lanes3, face: Lanes3): void {
    const eye = map.eye;
    const ahead = map.isParallel
      ? splat(1)
      : map.forward.dotWith(sub(point.x, eye.x), sub(point.y, eye.y), sub(point.z, eye.z));
    const texel = div(ahead, map.scale);
    const lift = mul(splat(LIFT), texel);
    const x = sub(mad(face.x, lift, point.x), eye.x);
    const y = sub(mad(face.y, lift, point.y), eye.y);
    const z = sub(mad(face.z, lift, point.z), eye.z);
    const depth = map.forward.dotWith(x, y, z);
    const perUnit = map.isParallel ? map.scale : div(map.scale, depth);
    const middle = splat(f32(map.size) / 2);
    this.fromEye.set(x, y, z);
    this.depth = depth;
    this.texel = texel;
    this.x = sub(mad(map.right.dotWith(x, y, z), perUnit, middle), splat(1.5));
    this.y = sub(mad(map.down.dotWith(x, y, z), perUnit, middle), splat(1.5));
  }
}

/** Follows the Z-buffer's step, which leaves an empty band as it was. */
export function finishShadowBand(bands: ShadowBands, band: i32, isCovered: i32): i32 {
  const map = bands.map;
  const top = band << map.bandShift;
  const lineBytes = usize(map.pitch) << 2;
  const first = bands.depthRing.at(band);
  const bytes = usize(min(map.size - top, 1 << map.bandShift)) * lineBytes;
  const columns = map.size / SHADOW_CELL;
  const empty = i8x16.splat(EMPTY_DEPTH_BYTE);
  if (!isCovered) memory.fill(first, EMPTY_DEPTH_BYTE, bytes);
  for (let column = 0; column < columns; column++) {
    let nearest = empty;
    for (let at = first + usize(column) * 4 * SHADOW_CELL; isCovered && at < first + bytes; at += lineBytes) {
      const pair = f32x4.pmax(
        f32x4.pmax(v128.load(at), v128.load(at, 16)),
        f32x4.pmax(v128.load(at, 32), v128.load(at, 48)),
      );
      nearest = f32x4.pmax(nearest, pair);
    }
    store<u8>(map.cells + usize(band * columns + column), u8(v128.any_true(f32x4.gt(nearest, empty))));
  }
  for (let row = 0; changetype<usize>(map.packed) && row < 1 << map.bandShift; row += DEPTH_TILE_HEIGHT)
    packTiles(map.packed, top + row, first + usize(row) * lineBytes, lineBytes);
  return 0;
}

/** The share of a light that reaches each of some lanes, by the first map that holds it. `face` is on the side that shows. */
export function lightInMaps(first: ShadowMapLink, point: Lanes3, face: Lanes3, lanes: Mask, points: MapPoints): Lanes {
  let share = splat(1);
  let rest = lanes;
  for (let link = first; changetype<usize>(link) && v128.any_true(rest); link = link.next) {
    const map = link.map;
    points.project(map, point, face);
    const end = splat(f32(map.size - 3));
    const isPastStart = v128.and(f32x4.ge(points.x, splat(0)), f32x4.ge(points.y, splat(0)));
    const isInside = v128.and(
      v128.and(isPositive(points.texel), isPastStart),
      v128.and(f32x4.lt(points.x, end), f32x4.lt(points.y, end)),
    );
    const taken = v128.and(rest, isInside);
    if (v128.any_true(taken)) share = where(taken, filterMap(map, face, taken, points), share);
    rest = v128.andnot(rest, taken);
  }
  return share;
}

/** Percentage-closer filtering over 4×4 texels, each held against the receiver's own plane at that texel. @inline */
function filterMap(map: ShadowMap, face: Lanes3, lanes: Mask, points: MapPoints): Lanes {
  const fromEye = points.fromEye;
  let distance = splat(1);
  if (!map.isParallel) {
    distance = f32x4.sqrt(fromEye.dot(fromEye));
    fromEye.normalize();
  }
  const facing = atMost(face.dot(map.isParallel ? map.forward : fromEye), splat(-1 / STEEPEST));
  const perTexel = div(splat(1), mul(mul(facing, map.scale), distance));
  const nearness = map.isParallel ? sub(map.nearnessBase, points.depth) : div(splat(1), points.depth);
  const own = mad(nearness, splat(1.000002), mul(splat(0.25), f32x4.abs(mul(perTexel, facing))));
  const column = f32x4.floor(points.x);
  const row = f32x4.floor(points.y);
  const fx = sub(points.x, column);
  const fy = sub(points.y, row);
  const perColumn = mul(face.dot(map.right), perTexel);
  const perRow = mul(face.dot(map.down), perTexel);
  const limit0 = mad(sub(splat(-1), fx), perColumn, own);
  const limit1 = mad(sub(splat(0), fx), perColumn, own);
  const limit2 = mad(sub(splat(1), fx), perColumn, own);
  const limit3 = mad(sub(splat(2), fx), perColumn, own);
  // A map has at most 2^24 texels and a few more to a row, so rows and columns are multiplied as integers.
  const line = i32x4.sub(
    i32x4.min_s(i32x4.max_s(i32x4.trunc_sat_f32x4_s(row), whole(map.topRow)), whole(map.bottomRow)),
    whole(map.topRow),
  );
  const index = i32x4.add(i32x4.mul(line, whole(map.pitch)), i32x4.trunc_sat_f32x4_s(column));
  let addresses = i32x4.add(whole(i32(map.depths)), i32x4.shl(v128.and(index, lanes), 2));
  let lineBytes = usize(map.pitch) << 2;
  if (changetype<usize>(map.packed)) {
    addresses = unpackLanes(map.packed, lanes, points);
    lineBytes = DEPTH_WINDOW_LINE_BYTES;
  }
  const a = usize(i32x4.extract_lane(addresses, 0));
  const b = usize(i32x4.extract_lane(addresses, 1));
  const c = usize(i32x4.extract_lane(addresses, 2));
  const d = usize(i32x4.extract_lane(addresses, 3));
  const held = points.held;
  let lit0 = splat(0);
  let lit1 = lit0;
  let lit2 = lit0;
  let lit3 = lit0;
  for (let k = 0, down: usize = 0; k < SHADOW_FILTER; k++, down += lineBytes) {
    held.setWholeLanes(v128.load(a + down), v128.load(b + down), v128.load(c + down), v128.load(d + down));
    const weight = k === 0 ? sub(splat(1), fy) : k === 3 ? fy : splat(1);
    const shift = mul(sub(splat(f32(k - 1)), fy), perRow);
    lit0 = add(lit0, v128.and(weight, f32x4.le(held.x, add(limit0, shift))));
    lit1 = add(lit1, v128.and(weight, f32x4.le(held.y, add(limit1, shift))));
    lit2 = add(lit2, v128.and(weight, f32x4.le(held.z, add(limit2, shift))));
    lit3 = add(lit3, v128.and(weight, f32x4.le(held.w, add(limit3, shift))));
  }
  const ninth = splat(1 / 9.0);
  const share = mad(mul(lit3, ninth), fx, dot(mul(lit0, ninth), lit1, lit2, sub(splat(1), fx), ninth, ninth));
  return where(f32x4.gt(share, splat(0.9999)), splat(1), share);
}

/** Returns the address of each lane's first texel. */
function unpackLanes(packed: PackedDepths, lanes: Mask, points: MapPoints): v128 {
  let addresses = whole(i32(points.windows));
  for (let rest = i32x4.bitmask(lanes); rest; rest &= rest - 1) {
    const lane = ctz(rest);
    const window = points.windows + usize(lane) * DEPTH_WINDOW_BYTES;
    const first = unpackSquare(packed, i32(floatLane(points.x, lane)), i32(floatLane(points.y, lane)), window);
    addresses = withIntLane(addresses, lane, i32(first));
  }
  return addresses;
}

/**
 * Whether every point of a plane within four others is sure to be fully lit, because each map has nothing there.
 * `error` is how far the points may be from where they are thought to be.
 */
export function isClearInMaps(
  first: ShadowMapLink,
  corners: Lanes3,
  face: Lanes3,
  error: Lanes,
  points: MapPoints,
): bool {
  for (let link = first; changetype<usize>(link); link = link.next) {
    const map = link.map;
    points.project(map, corners, face);
    const slack = div(error, map.scale);
    if (i32x4.all_true(f32x4.lt(points.texel, f32x4.neg(slack)))) continue;
    if (!i32x4.all_true(f32x4.gt(points.texel, map.isParallel ? splat(0) : mul(slack, splat(16))))) return false;
    const spread = map.isParallel
      ? splat(1)
      : mad(add(f32x4.abs(points.x), f32x4.abs(points.y)), div(splat(1), map.scale), splat(4));
    const margin = mad(div(error, points.texel), spread, splat(1));
    const size = f32(map.size);
    const left = max<f32>(0, least(sub(points.x, margin)));
    const top = max<f32>(0, least(sub(points.y, margin)));
    const right = min<f32>(size - 1, 4 - least(f32x4.neg(add(points.x, margin))));
    const bottom = min<f32>(size - 1, 4 - least(f32x4.neg(add(points.y, margin))));
    if (left > right || top > bottom) continue;
    if (!(left <= right && top <= bottom)) return false;
    for (let band = i32(top) >> map.bandShift; band <= i32(bottom) >> map.bandShift; band++) {
      const cells = map.cells + usize(band * (map.size / SHADOW_CELL));
      for (let cell = i32(left) / SHADOW_CELL; cell <= i32(right) / SHADOW_CELL; cell++)
        if (load<u8>(cells + cell)) return false;
    }
  }
  return true;
}

/** @inline */
function least(lanes: Lanes): f32 {
  return scalar(f32x4.min(f32x4.min(lane0(lanes), lane1(lanes)), f32x4.min(lane2(lanes), lane3(lanes))));
}
