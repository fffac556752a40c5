// Chooses directions as often as a panorama is bright there: a row, a texel of it, and a point under that texel's tent.
// The tents add up to the bilinear look-up, so radiance over pdf is level even beside a sun, and no sample is a firefly.

import { Lanes3 } from "../../../kernel/lanes/lanes.kernel";
import {
  add,
  atLeast,
  div,
  dot3,
  mad,
  mul,
  saturate,
  splat,
  sub,
  where,
  whole,
} from "../../../kernel/lanes/simd.kernel";
import { PI } from "../../../kernel/lanes/vec3.kernel";
import { floatAt, vectorAt } from "../../../kernel/memory.kernel";
import { Floats, Lanes } from "../../../kernel/types.kernel";
import { Panorama, rgbeAt } from "./panorama.kernel";

@unmanaged
export class PanoramaSampler {
  panorama: Panorama;
  /** Running sums from 0: height + 1 for the rows, and then width + 1 for each row's texels. */
  rowSums: Floats;
  texelSums: Floats;

  /** Leaves u in `to.x` and v in `to.y`. */
  choose(first: Lanes, second: Lanes, to: Lanes3): void {
    const width = this.panorama.width;
    const height = this.panorama.height;
    const row = search(whole(i32(this.rowSums)), height, first, to);
    const v = f32x4.abs(div(to.x, splat(f32(height))));
    search(i32x4.add(whole(i32(this.texelSums)), i32x4.mul(row, whole((width + 1) << 2))), width, second, to);
    const u = div(to.x, splat(f32(width)));
    to.x = saturate(sub(u, f32x4.floor(u)));
    to.y = saturate(f32x4.pmin(v, sub(splat(2), v)));
  }

  /** Over directions, given the panorama's light in them. */
  @inline pdf(light: Lanes3): Lanes {
    return div(add(add(light.x, light.y), light.z), splat(max<f32>(this.power, 1e-30)));
  }

  /** The integral of red + green + blue over the sphere. */
  @inline get power(): f32 {
    const panorama = this.panorama;
    return (floatAt(this.rowSums, panorama.height) * 2 * PI * PI) / f32(panorama.width * panorama.height);
  }
}

/** The rows are given in order. */
export function sumPanoramaRow(sampler: PanoramaSampler, row: i32): void {
  const panorama = sampler.panorama;
  const width = panorama.width;
  const texels = panorama.at(0, row);
  const sums = sampler.texelSums + (usize(row * (width + 1)) << 2);
  let sum: f32 = 0;
  store<f32>(sums, 0);
  for (let column = 0; column < width; column++) {
    sum += dot3(panorama.isRgbe ? rgbeAt(texels + (usize(column) << 2)) : vectorAt(texels, column), splat(1));
    store<f32>(sums + (usize(column) << 2), sum, 4);
  }
  store<f32>(sampler.rowSums + (usize(row) << 2), floatAt(sampler.rowSums, row) + sum * panorama.rowSine(row), 4);
}

/** Returns the entry that a share of each lane's sums falls in, and leaves a place under that entry's tent in `to.x`. */
function search(sums: v128, count: i32, share: Lanes, to: Lanes3): v128 {
  const wanted = mul(share, gather(i32x4.add(sums, whole(count << 2))));
  // Four chains of plain loads overlap better than one of gathers. Floats that are not negative compare as their bits do.
  let a = i32x4.extract_lane(sums, 0);
  let b = i32x4.extract_lane(sums, 1);
  let c = i32x4.extract_lane(sums, 2);
  let d = i32x4.extract_lane(sums, 3);
  for (let left = count; left > 1; left -= left >> 1) {
    const half = (left >> 1) << 2;
    a += half & ((load<i32>(a + half) - i32x4.extract_lane(wanted, 0) - 1) >> 31);
    b += half & ((load<i32>(b + half) - i32x4.extract_lane(wanted, 1) - 1) >> 31);
    c += half & ((load<i32>(c + half) - i32x4.extract_lane(wanted, 2) - 1) >> 31);
    d += half & ((load<i32>(d + half) - i32x4.extract_lane(wanted, 3) - 1) >> 31);
  }
  const at = i32x4(a, b, c, d);
  const before = gather(at);
  const within = saturate(div(sub(wanted, before), sub(gather(i32x4.add(at, whole(4))), before)));
  const fromEnd = f32x4.sqrt(mul(splat(2), f32x4.pmin(within, sub(splat(1), within))));
  // No point lies at the very foot of a tent, where the light may be 0.
  const fromPeak = sub(splat(1), atLeast(fromEnd, splat(0.02)));
  const index = i32x4.shr_u(i32x4.sub(at, sums), 2);
  const side = where(f32x4.lt(within, splat(0.5)), splat(-1), splat(1));
  to.x = mad(side, fromPeak, add(f32x4.convert_i32x4_s(index), splat(0.5)));
  return index;
}

/** @inline */
function gather(at: v128): Lanes {
  const low = v128.load32_lane(i32x4.extract_lane(at, 1), v128.load32_zero(i32x4.extract_lane(at, 0)), 1);
  return v128.load32_lane(i32x4.extract_lane(at, 3), v128.load32_lane(i32x4.extract_lane(at, 2), low, 2), 3);
}
