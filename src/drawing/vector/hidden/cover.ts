// Settles which polygons are hidden by the union of the later ones, for fans and stacks. Its loop is in cover.kernel.ts.

import type { Arena } from "../../../kernel/arena.js";
import { loops, PolygonUnion, type Subtractor } from "../../../kernel/records.js";
import type { Struct } from "../../../kernel/struct.js";
import { Paths } from "../../../math/paths.js";
import { SharedEdges } from "../edges.js";
import { keyedTreeOf } from "./keyed-tree.js";

/** Corners are within 2^14 pixels of the centre, so this many steps to a pixel fit in 32 bits. */
const GRAIN = 1 << 16;

/** Gives a function to be asked about the polygons from last to first. It returns a Verdict, unknown for a close call. */
export function coverOf(arena: Arena, outlines: Paths, subtractor: Struct<Subtractor>): (piece: number) => number {
  const [edges] = new SharedEdges([outlines], GRAIN).ending;
  const segments = segmentsOf(outlines, edges);
  const union = arena.record(PolygonUnion, {
    subtractor,
    first: outlines.count,
    pieces: keyedTreeOf(arena, outlines),
    contours: keyedTreeOf(arena, segments),
    edges: arena.copy(Int32Array, edges),
    surplus: arena.zeros(Int32Array, segments.count),
    region: arena.allocate(Float64Array, 8),
  });
  return (piece) => arena.kernel.call(loops.judgeByUnion, union, piece);
}

/** Each edge where it first occurs. */
function segmentsOf(outlines: Paths, edges: Int32Array): Paths {
  const { points } = outlines;
  const segments = new Paths();
  for (let piece = 0; piece < outlines.count; piece++) {
    const end = outlines.start(piece + 1);
    for (let corner = outlines.start(piece), before = end - 1; corner < end; before = corner++) {
      if (Math.abs(edges[corner]) <= segments.count) continue;
      segments.addPoint(points[2 * before], points[2 * before + 1]);
      segments.addPoint(points[2 * corner], points[2 * corner + 1]);
      segments.endPath();
    }
  }
  return segments;
}
