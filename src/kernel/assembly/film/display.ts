// From linear light to the bytes of four pixels.

import { Lanes3, Lanes4 } from "../core/lanes";
import { add, atLeast, atMost, div, mad, mul, saturate, splat, sub } from "../core/simd";
import { Bytes, Lanes } from "../core/types";

export enum ToneMap {
  none,
  reinhard,
  aces,
  neutral,
}

/** The entries of the table from linear light to sRGB. */
export const SRGB_TABLE_SIZE = 16384;
export const TABLE_STEPS: f32 = f32(SRGB_TABLE_SIZE - 1);

@unmanaged
export class Display {
  background: Lanes3;
  backgroundAlpha: Lanes;
  exposure: Lanes;
  /** The four bytes of a pixel where nothing is drawn. */
  backgroundPixel: i32;
  toneMap: ToneMap;
  srgbTable: Bytes;

  /** The sRGB byte of linear·scale/TABLE_STEPS, which is from 0 to 1. */
  @inline encode(linear: Lanes, scale: Lanes): v128 {
    const table = this.srgbTable;
    const index = rounded(linear, scale);
    let bytes = i32x4.splat(0);
    bytes = v128.load8_lane(table + i16x8.extract_lane_u(index, 0), bytes, 0);
    bytes = v128.load8_lane(table + i16x8.extract_lane_u(index, 2), bytes, 4);
    bytes = v128.load8_lane(table + i16x8.extract_lane_u(index, 4), bytes, 8);
    return v128.load8_lane(table + i16x8.extract_lane_u(index, 6), bytes, 12);
  }

  /** Pixels from their light and their coverage: tone mapped, laid over the background, and encoded. */
  develop(light: Lanes4): v128 {
    const coverage = atMost(light.w, splat(1));
    const behind = mul(sub(splat(1), coverage), this.backgroundAlpha);
    const opacity = add(coverage, behind);
    const perCoverage = div(splat(1), atLeast(coverage, splat(1e-9)));
    const perOpacity = div(splat(1), atLeast(opacity, splat(1e-9)));
    let pixels = i32x4.shl(i32x4.trunc_sat_f32x4_s(mad(opacity, splat(255), splat(0.5))), 24);
    for (let k = 0; k < 3; k++) {
      const color = saturate(this.toneMapped(mul(light.channel(k), perCoverage)));
      const sum = mad(changetype<Lanes4>(this.background).channel(k), behind, mul(color, coverage));
      pixels = v128.or(pixels, i32x4.shl(this.encode(saturate(mul(sum, perOpacity)), splat(TABLE_STEPS)), 8 * k));
    }
    return pixels;
  }

  @inline private toneMapped(x: Lanes): Lanes {
    if (this.toneMap === ToneMap.reinhard) return div(x, add(x, splat(1)));
    if (this.toneMap !== ToneMap.aces) return x;
    // Narkowicz's fit to the ACES film curve.
    return div(mul(x, mad(x, splat(0.9036), splat(0.018))), mad(x, mad(x, splat(0.8748), splat(0.354)), splat(0.14)));
  }
}

/** The nearest integer to a·b, left in the low 16 bits by adding 2^23. @inline */
export function rounded(a: Lanes, b: Lanes): v128 {
  return mad(a, b, splat(8388608));
}
