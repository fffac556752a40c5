// The kernel builds the tree, in kernel/assembly/ordering/bsp-tree.ts, and hands it over some nodes at a time.
// It is kept outside the kernel's heap, which the tree of a large mesh would overflow.

import type { Stage } from "../../geometry/stage.js";
import { type Arena, withScratch } from "../../kernel/arena.js";
import { HeapLists } from "../../kernel/heap-list.js";
import {
  BSP_NODES_PER_CALL,
  BSP_SAMPLE,
  BspBuilder,
  BspFragments,
  BspPlane,
  BspSplitters,
} from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import { Growable, IntList } from "../../util/arrays.js";
import { refuseTooManyPieces } from "../../util/limits.js";
import type { OnProgress } from "../../util/progress.js";

export interface Tree {
  readonly nodeCount: number;
  /** a, b, c, d for each node. Its front is where a·x + b·y + c·z + d > 0. */
  readonly planes: Float64Array;
  /** The node behind and the node in front. */
  readonly children: Int32Array;
  /** A triangle and its latest cut, for each polygon in a node's plane. Node n has from listStarts[n] to the next. */
  readonly listed: Int32Array;
  readonly listStarts: Int32Array;
  /** For each cut: 2·node + (1 for the front), and the cut before it. */
  readonly cuts: Int32Array;
  readonly depth: number;
  readonly splits: number;
  /** The number of cuts that bound each listed polygon, summed over them all. */
  readonly cutsOfPieces: number;
}

export function buildTree(stage: Stage, onProgress?: OnProgress): Tree {
  const { kernel, geometry, triangleCount } = stage;
  return withScratch(kernel, (scratch) => {
    const lists = new HeapLists(scratch);
    const [pending, newChildren] = [lists.ints(2 * triangleCount), lists.ints(5 * triangleCount)];
    const newPlanes = lists.doubles(4 * BSP_NODES_PER_CALL);
    const [newListed, newStarts, newCuts] = [0, 1, 2].map(() => lists.ints(8 * BSP_NODES_PER_CALL));
    const fragments = scratch.record(BspFragments, {
      geometry,
      ...flatten(scratch, stage),
      parts: lists.ints().record,
      points: lists.doubles().record,
      cuts: newCuts.record,
    });
    const builder = scratch.record(BspBuilder, {
      fragments,
      splitters: createSplitters(scratch, fragments),
      jobs: lists.ints().record,
      lists: pending.record,
      fronts: lists.ints().record,
      children: newChildren.record,
      planes: newPlanes.record,
      listed: newListed.record,
      listStarts: newStarts.record,
    });

    const planes = new Growable<Float64Array>(Float64Array);
    const [children, listed, listStarts, cuts] = Array.from({ length: 4 }, () => new IntList());
    for (let isDone = false, share = 0; !isDone; ) {
      isDone = Boolean(kernel.call("buildBspNodes", builder));
      lists.refresh();
      refuseTooManyPieces(fragments.get("splits"), triangleCount);
      // A scanned mesh makes about two nodes for each triangle.
      const callsLeft = Math.floor(
        Math.min(2 * pending.length, 2 * triangleCount - listStarts.length) / BSP_NODES_PER_CALL,
      );
      const guess = newStarts.length === BSP_NODES_PER_CALL ? Math.max(0, callsLeft) : 0;
      planes.append(newPlanes.drain(), guess);
      listed.append(newListed.drain(), guess);
      listStarts.append(newStarts.drain(), guess);
      cuts.append(newCuts.drain(), guess);
      share = Math.max(share, listed.length / (listed.length + 2 * pending.length + 1));
      onProgress?.(isDone ? 1 : share);
    }
    children.append(newChildren.drain());
    listStarts.push(listed.length);
    return {
      nodeCount: builder.get("nodeCount"),
      planes: planes.items,
      children: children.items,
      listed: listed.items,
      listStarts: listStarts.items,
      cuts: cuts.items,
      depth: builder.get("deepest"),
      splits: fragments.get("splits"),
      cutsOfPieces: fragments.get("cutsOfPieces") >>> 0,
    };
  });
}

/** Moves each triangle that shares a plane onto it, so that all of them land in one node, where they tie. */
function flatten(scratch: Arena, { sharedPlanes, positions, triangles }: Stage): Partial<BspFragments> {
  if (!sharedPlanes) return {};
  const { planeOf, planes } = sharedPlanes;
  const count = planeOf.reduce((sum, plane) => sum + (plane ? 1 : 0), 0);
  const flattened = scratch.allocate(Float64Array, 3 * (1 + 3 * count));
  const flattenedAt = scratch.zeros(Int32Array, planeOf.length);
  for (let triangle = 0, corner = 1; triangle < planeOf.length; triangle++) {
    const plane = planeOf[triangle];
    if (!plane) continue;
    flattenedAt[triangle] = corner;
    for (let k = 0; k < 3; k++, corner++) {
      const from = 3 * triangles[4 * triangle + k];
      let height = -planes[plane + 3];
      for (let axis = 0; axis < 3; axis++) height += planes[plane + axis] * positions[from + axis];
      for (let axis = 0; axis < 3; axis++)
        flattened[3 * corner + axis] = positions[from + axis] - height * planes[plane + axis];
    }
  }
  return { flattened, flattenedAt };
}

function createSplitters(scratch: Arena, fragments: Struct<BspFragments>): Struct<BspSplitters> {
  return scratch.record(BspSplitters, {
    fragments,
    plane: scratch.record(BspPlane),
    candidate: scratch.record(BspPlane),
    sample: scratch.allocate(Int32Array, BSP_SAMPLE),
    coordinates: scratch.allocate(Float64Array, BSP_SAMPLE),
  });
}
