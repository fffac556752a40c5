// The kinds that formats and styles fall into.

import type { RenderOptions } from "./types.js";
import type { Format, VectorFormat } from "./values.js";

export function isVector(format: Format | undefined): format is VectorFormat {
  return format !== "png" && format !== "pfm";
}

export function hasLayers(format: Format | undefined): boolean {
  return isVector(format) && format !== "ps" && format !== "eps";
}

export function hasSurfaces({ style = "shaded" }: Pick<RenderOptions, "style">): boolean {
  return style === "shaded" || style === "shaded-edges";
}

export function drawsMaterials(options: Pick<RenderOptions, "style" | "pass">): boolean {
  return !options.pass && hasSurfaces(options);
}
