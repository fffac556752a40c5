// The faces that can hide a line, in a tree. Their planes, and how near to one a line lies on it, are in
// lines/hiding/occluders.kernel.ts.

import { Clipper } from "../../camera/view/clip.js";
import type { View } from "../../camera/view/view.js";
import { inRanges } from "../../kernel/ranges.js";
import {
  ClippedPiece,
  Extent,
  loops,
  OCCLUDERS_PER_NODE,
  OccluderNode,
  OccluderSet,
  OccluderTree,
  Prism,
  Strips,
} from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import { Growable } from "../../util/arrays.js";
import { topologyOf } from "../edges/topology.js";
import { cullingGridOf } from "./culling.js";

export interface Occluders {
  readonly tree: Struct<OccluderTree>;
  readonly count: number;
}

export interface Gathering {
  /** Whether faces that are sure to be hidden may be left out of the tree, and so of its intersections. */
  readonly dropsHidden: boolean;
  /** What this thread does while another builds the tree. */
  readonly meanwhile?: () => void;
}

/** Three corners and a triangle. */
const PIECE_NUMBERS = 10;

export function gatherOccluders(view: View, sines: Float32Array, { dropsHidden, meanwhile }: Gathering): Occluders {
  const { arena } = view;
  const { kernel } = arena;
  const set = listOccluders(view, sines, dropsHidden);
  const count = set.get("count");
  const nodes = arena.roomFor(OccluderNode, Math.ceil(count / OCCLUDERS_PER_NODE) + 1);
  const boxes = arena.allocate(Float32Array, 4 * count);
  const tree = arena.record(OccluderTree, { set, nodes, boxes, extent: arena.record(Extent) });
  const building = kernel.pool.offer({ name: loops.buildOccluderTree, records: [tree] }, view.threads);
  try {
    meanwhile?.();
    building.result();
  } finally {
    building.withdraw();
  }
  const nodeCount = tree.get("nodeCount");
  arena.shrink(nodes, nodeCount * OccluderNode.size);
  tree.set({
    prisms: arena.roomFor(Prism, nodeCount),
    strips: arena.roomFor(Strips, nodeCount),
    leafStrips: arena.roomFor(Strips, Math.ceil(count / 4)),
  });
  inRanges(0, nodeCount, (from, to) => kernel.call(loops.boundCrowdedNodes, tree, from, to));
  return { tree, count };
}

function listOccluders(view: View, sines: Float32Array, dropsHidden: boolean): Struct<OccluderSet> {
  const { stage, arena, threads } = view;
  const { kernel, vertexCount, triangleCount } = stage;
  const screen = arena.allocate(Float64Array, 3 * vertexCount);
  const [whole, clipped] = [0, 1].map(() => arena.allocate(Int32Array, triangleCount));
  const set = arena.record(OccluderSet, {
    view: view.record,
    mesh: topologyOf(stage).mesh,
    sines,
    screen,
    list: whole,
  });
  kernel.pool.share({ name: loops.projectCorners, values: [set], range: [0, vertexCount] }, threads);
  const culling = cullingGridOf(view, set, screen);
  set.set({ culling, dropsHidden: dropsHidden && culling !== undefined });
  const roles = arena.allocate(Uint8Array, triangleCount);
  kernel.pool.share({ name: loops.classifyOccluders, values: [set, roles], range: [0, triangleCount] }, threads);
  inRanges(0, triangleCount, (from, to) => kernel.call(loops.listOccluders, set, roles, clipped, from, to));
  arena.shrink(roles, 0);
  arena.shrink(whole, 4 * set.get("count") + 1);
  const numbers = piecesOf(view, clipped.subarray(0, set.get("clippedCount")));
  arena.shrink(clipped, 0);
  if (numbers.length === 0) return set;

  const [wholeCount, pieceCount] = [set.get("count"), numbers.length / PIECE_NUMBERS];
  const pieces = arena.roomFor(ClippedPiece, pieceCount);
  const list = arena.allocate(Int32Array, wholeCount + pieceCount);
  list.set(whole.subarray(0, wholeCount));
  arena.shrink(whole, 0);
  for (let piece = 0, at = 0; piece < pieceCount; piece++, at += PIECE_NUMBERS) {
    const [a, b, c] = [at, at + 3, at + 6].map((corner) => [numbers[corner], numbers[corner + 1], numbers[corner + 2]]);
    pieces.at(piece).set({ a, b, c, triangle: numbers[at + 9] });
    list[wholeCount + piece] = ~piece;
  }
  return set.set({ pieces, list, count: list.length });
}

/** What is left of some triangles, as fans on the screen. */
function piecesOf({ stage, projection, width, height }: View, triangles: Int32Array): Float64Array {
  const clipper = new Clipper(topologyOf(stage).welded, projection, width, height);
  const numbers = new Growable(Float64Array);
  for (const triangle of triangles) {
    const count = clipper.clipTriangle(triangle);
    const { corners } = clipper;
    for (let k = 2; k < count; k++) {
      for (const at of [0, 3 * k - 3, 3 * k]) {
        const w = projection.perspective ? corners[at + 2] : 1;
        numbers.append([corners[at] / w, corners[at + 1] / w, corners[at + 2]]);
      }
      numbers.push(triangle);
    }
  }
  return numbers.finish();
}
