// Tells the kernel how light becomes pixels.

import { Display, ToneMap } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import { BLACK, type LinearColor } from "../../math/color.js";
import { exp } from "../../math/exponential.js";
import { srgbByte, srgbTable } from "../../math/srgb.js";
import type { Settings } from "../../scene/settings.js";
import type { Subject } from "../subject.js";

export function packDisplay(
  { arena }: Subject,
  settings: Settings,
  given: LinearColor | undefined,
): { display: Struct<Display>; backgroundPixel: number } {
  const background = (given ?? BLACK).map((value) => Math.min(value, 1));
  const [r, g, b] = background.map(srgbByte);
  const backgroundPixel = r | (g << 8) | (b << 16) | (given ? 255 << 24 : 0);
  const display = arena.record(Display, {
    background,
    backgroundAlpha: given ? 1 : 0,
    backgroundPixel,
    exposure: exp(settings.exposure * Math.LN2),
    toneMap: ToneMap[settings.toneMap],
    exposesFirst: !settings.algorithm.tracesPaths && (settings.exposure !== 0 || settings.toneMap !== "none"),
    srgbTable: arena.copy(Uint8Array, srgbTable()),
  });
  return { display, backgroundPixel };
}
