// The layers that `--layers` names, as editors and plotter tools want them: each whole, in one place, with a number.

import type { Layer } from "../drawing/drawing.js";

export interface NamedLayer {
  /** From 1. */
  readonly number: number;
  readonly name: string;
  readonly marks: readonly Layer[];
}

/** From the bottom up, or none if no strokes name a layer. Surfaces lie under the named ones, and all else over them. */
export function namedLayers(layers: readonly Layer[]): NamedLayer[] {
  const named = new Map<string, Layer[]>();
  const [under, over]: Layer[][] = [[], []];
  for (const layer of layers) {
    if (layer.kind !== "strokes") (named.size > 0 ? over : under).push(layer);
    else if (layer.layer === undefined) over.push(layer);
    else named.set(layer.layer, [...(named.get(layer.layer) ?? []), layer]);
  }
  if (named.size === 0) return [];
  const all: [string, Layer[]][] = [["surfaces", under], ...named, ["other lines", over]];
  return all.filter(([, marks]) => marks.length > 0).map(([name, marks], at) => ({ number: at + 1, name, marks }));
}
