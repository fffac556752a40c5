// The faces that can hide a line, in a tree. Their planes, and how near to one a line lies on it, are in
// lines/hiding/occluders.kernel.ts.

import { createClipper } from "../../camera/view/clip.js";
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
  addPieces(view, set, whole, clipped);
  arena.shrink(clipped, 0);
  return set;
}

/** Adds to the list of whole triangles what is left of the clipped ones. */
function addPieces(view: View, set: Struct<OccluderSet>, whole: Int32Array, clipped: Int32Array): void {
  const { arena, width, height } = view;
  const clipper = createClipper(view, width, height);
  const cutPieces = (): number => {
    let count = 0;
    inRanges(0, set.get("clippedCount"), (from, to) => {
      count = arena.kernel.call(loops.cutPieces, set, clipper, clipped, count, from, to);
    });
    return count;
  };
  const [wholeCount, pieceCount] = [set.get("count"), cutPieces()];
  if (pieceCount === 0) return;
  const list = arena.allocate(Int32Array, wholeCount + pieceCount);
  list.set(whole.subarray(0, wholeCount));
  arena.shrink(whole, 0);
  set.set({ list, pieces: arena.roomFor(ClippedPiece, pieceCount) });
  cutPieces();
}
