// From linear light to the bytes of four pixels.

import { Lanes3, Lanes4 } from "../../kernel/lanes/lanes.kernel";
import { add, atLeast, atMost, div, mad, mul, saturate, splat, sub, whole } from "../../kernel/lanes/simd.kernel";
import { Bytes, Lanes } from "../../kernel/types.kernel";
import { applyToneMap, ToneMap } from "./tone-map.kernel";

/** The entries of the table from linear light to sRGB. */
export const SRGB_TABLE_SIZE = 16384;
export const TABLE_STEPS: f32 = f32(SRGB_TABLE_SIZE - 1);
const BITS_OF_ROUNDED_ZERO = 0x4b000000;

@unmanaged
export class Display {
  background: Lanes3;
  backgroundAlpha: Lanes;
  exposure: Lanes;
  /** The four bytes of a pixel where nothing is drawn. */
  backgroundPixel: i32;
  toneMap: ToneMap;
  /**
   * Whether each colour goes through `expose` before samples are averaged, which keeps a bright edge smooth. It is false
   * where that would change nothing, and for a path tracer, whose samples are estimates: only their mean is a colour.
   */
  exposesFirst: bool;
  srgbTable: Bytes;

  /** The sRGB byte of linear·scale/TABLE_STEPS, which is from 0 to 1. */
  @inline encode(linear: Lanes, scale: Lanes): v128 {
    const at = i32x4.add(rounded(linear, scale), whole(i32(this.srgbTable) - BITS_OF_ROUNDED_ZERO));
    let bytes = v128.load8_lane(i32x4.extract_lane(at, 0), whole(0), 0);
    bytes = v128.load8_lane(i32x4.extract_lane(at, 1), bytes, 4);
    bytes = v128.load8_lane(i32x4.extract_lane(at, 2), bytes, 8);
    return v128.load8_lane(i32x4.extract_lane(at, 3), bytes, 12);
  }

  /** Takes light through the exposure and the tone map, to between 0 and 1. */
  @inline expose(light: Lanes3): void {
    light.set(this.exposed(light.x), this.exposed(light.y), this.exposed(light.z));
    applyToneMap(this.toneMap, light);
    light.set(saturate(light.x), saturate(light.y), saturate(light.z));
  }

  @inline private exposed(light: Lanes): Lanes {
    return atMost(atLeast(mul(light, this.exposure), splat(0)), splat(1e9));
  }

  /** Pixels from their light, which is overwritten, and their coverage: tone mapped, laid over the background, and encoded. */
  develop(light: Lanes4): v128 {
    const coverage = atMost(light.w, splat(1));
    const behind = mul(sub(splat(1), coverage), this.backgroundAlpha);
    const opacity = add(coverage, behind);
    const perCoverage = div(splat(1), atLeast(coverage, splat(1e-9)));
    const perOpacity = div(splat(1), atLeast(opacity, splat(1e-9)));
    let pixels = i32x4.shl(i32x4.trunc_sat_f32x4_s(mad(opacity, splat(255), splat(0.5))), 24);
    light.setScaled(light, perCoverage);
    if (!this.exposesFirst) applyToneMap(this.toneMap, light);
    for (let k = 0; k < 3; k++) {
      const color = saturate(light.channel(k));
      const sum = mad(changetype<Lanes4>(this.background).channel(k), behind, mul(color, coverage));
      pixels = v128.or(pixels, i32x4.shl(this.encode(saturate(mul(sum, perOpacity)), splat(TABLE_STEPS)), 8 * k));
    }
    return pixels;
  }
}

/** The nearest integer to a·b, left in the low 16 bits by adding 2^23. @inline */
export function rounded(a: Lanes, b: Lanes): v128 {
  return mad(a, b, splat(8388608));
}
