// Sorts lines into layers, one for each object or material.

import type { Stage } from "../geometry/stage.js";
import type { Arena } from "../kernel/arena.js";
import { LAYER_WORD, MATERIAL_BITS, SEGMENT_DOUBLES, SEGMENT_WORDS } from "../kernel/records.js";
import type { RenderOptions } from "../options/types.js";
import { triangleCount, trianglesBefore } from "../scene/mesh.js";
import type { Edges, Lines } from "./hiding/hide.js";

export interface Layering {
  /** Layer 0 has no name, and takes the lines that belong to no one object. */
  readonly names: readonly (string | undefined)[];
  readonly ofTriangle: Int32Array;
}

export function layeringOf(stage: Stage, by: RenderOptions["layerBy"]): Layering {
  const layering = by === "material" ? byMaterial(stage) : byObject(stage);
  return by === undefined && layering.names.length <= 2 && stage.materials.length > 1 ? byMaterial(stage) : layering;
}

function byObject({ objects, triangleCount: total }: Stage): Layering {
  const numbers = new Map<string, number>();
  const ofTriangle = new Int32Array(total);
  for (const [index, { name, ids, mesh, firstTriangle }] of objects.entries()) {
    for (const [at, part] of mesh.parts.entries()) {
      const end =
        at + 1 < mesh.parts.length ? trianglesBefore(mesh, mesh.parts[at + 1].firstFace) : triangleCount(mesh);
      const layer = numberOf(numbers, name || part.object || part.groups?.[0] || `object ${ids?.[at] ?? index + 1}`);
      ofTriangle.fill(layer, firstTriangle + trianglesBefore(mesh, part.firstFace), firstTriangle + end);
    }
  }
  return { names: [undefined, ...numbers.keys()], ofTriangle };
}

function byMaterial({ materials, triangles, triangleCount: length }: Stage): Layering {
  const numbers = new Map<string, number>();
  const layers = materials.map(({ name }, index) => numberOf(numbers, name || `material ${index + 1}`));
  const ofTriangle = Int32Array.from({ length }, (_, triangle) => layers[triangles[4 * triangle + 3] & MATERIAL_BITS]);
  return { names: [undefined, ...numbers.keys()], ofTriangle };
}

function numberOf(numbers: Map<string, number>, name: string): number {
  const number = numbers.get(name) ?? numbers.size + 1;
  numbers.set(name, number);
  return number;
}

/** The stage's edges, a layer at a time. One between two layers goes to the earlier. */
export function edgesByLayer(arena: Arena, { ofTriangle }: Layering, { sides, ...edges }: Edges): Map<number, Lines> {
  const members = new Map<number, number[]>();
  for (let edge = 0; edge < edges.kinds.length; edge++) {
    if (edges.kinds[edge] < 0) continue;
    addTo(members, Math.min(ofTriangle[sides[2 * edge] >> 1], ofTriangle[sides[2 * edge + 1] >> 1]), edge);
  }
  const linesOf = (own: readonly number[]): Lines => ({
    ...edges,
    ends: arena.copy(
      Int32Array,
      own.flatMap((edge) => [edges.ends[2 * edge], edges.ends[2 * edge + 1]]),
    ),
    kinds: arena.copy(
      Int32Array,
      own.map((edge) => edges.kinds[edge]),
    ),
    sagittas: arena.copy(
      Float32Array,
      own.map((edge) => edges.sagittas?.[edge] ?? 0),
    ),
  });
  return new Map([...members].map(([layer, own]) => [layer, linesOf(own)]));
}

export function markLayer(segments: Float64Array, layer: number): void {
  const words = wordsOf(segments);
  for (let at = LAYER_WORD; at < words.length; at += SEGMENT_WORDS) words[at] = layer;
}

/** Each layer's segments, on the heap and in the layers' order. */
export function segmentsByLayer(arena: Arena, segments: Float64Array): [layer: number, segments: Float64Array][] {
  const members = new Map<number, number[]>();
  const words = wordsOf(segments);
  for (let at = 0; at < segments.length; at += SEGMENT_DOUBLES) addTo(members, words[2 * at + LAYER_WORD], at);
  return [...members]
    .sort(([a], [b]) => a - b)
    .map(([layer, starts]) => {
      const own = arena.allocate(Float64Array, SEGMENT_DOUBLES * starts.length);
      for (const [index, at] of starts.entries())
        own.set(segments.subarray(at, at + SEGMENT_DOUBLES), SEGMENT_DOUBLES * index);
      return [layer, own];
    });
}

function wordsOf({ buffer, byteOffset, length }: Float64Array): Int32Array {
  return new Int32Array(buffer, byteOffset, 2 * length);
}

function addTo(lists: Map<number, number[]>, key: number, item: number): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
