// Morph targets, which add to a primitive's attributes.

import type { GLTF } from "@gltf-transform/core";
import { accessorOf, COMPONENTS, type Document, perVertex } from "./document.js";

/** A target's accessors by the attribute that each adds to, and its weight. */
export type Morph = readonly [target: Record<string, number>, weight: number];

/** Those that have any weight. */
export function morphsOf({ targets }: GLTF.IMeshPrimitive, weights: readonly number[]): Morph[] {
  return (targets ?? []).flatMap((target, at) => (weights[at] ? [[target, weights[at]] as const] : []));
}

/** Changes the values of the attribute of this name, of which each vertex has `size`. */
export function morph(
  document: Document,
  morphs: readonly Morph[],
  name: string,
  values: Float32Array | Float64Array,
  size: number,
): void {
  const own = morphs.filter(([target]) => target[name] !== undefined);
  for (const [target, weight] of own) {
    // A target has no sign for a tangent, and may have no alpha for a colour.
    const given = Math.min(name === "TANGENT" ? 3 : size, COMPONENTS[accessorOf(document, target[name]).type]);
    const moves = perVertex(document, target[name], values.length / size, given);
    for (let at = 0; at < moves.length; at++)
      values[size * Math.floor(at / given) + (at % given)] += weight * moves[at];
  }
  if (name !== "COLOR_0" || own.length === 0) return;
  for (let at = 0; at < values.length; at++) values[at] = Math.min(Math.max(values[at], 0), 1);
}
