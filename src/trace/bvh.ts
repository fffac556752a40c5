// The bounding volume hierarchy that every ray goes through. kernel/assembly/bvh.ts builds it.

import { allocate, scoped, shrinkLatest } from "../kernel/heap.js";
import { bind, call, counter } from "../kernel/kernel.js";
import { inRanges } from "../view/face-runs.js";
import { oncePerStage } from "../view/stage.js";

const NODE_BYTES = 128;
const LEAF_BYTES = 160;

export interface Bvh {
  readonly nodes: number;
  readonly leaves: number;
  readonly treeDepth: number;
}

export const bvhOf = oncePerStage(({ triangleCount }): Bvh => {
  // Every node has over four triangles below it, and only one with four children has another node among them.
  bind({ bvhNodes: allocate(Uint8Array, NODE_BYTES * (Math.ceil(triangleCount / 3) + 1)) });
  const leaves = allocate(Uint8Array, LEAF_BYTES * triangleCount);
  scoped(() => {
    bind({
      bvhLeaves: leaves,
      bvhBoxes: allocate(Float32Array, 8 * triangleCount),
      bvhScratch: allocate(Uint8Array, 2048),
    });
    inRanges(0, triangleCount, (from, to) => call("boxTriangles", from, to));
    call("buildBvh", triangleCount);
  });
  shrinkLatest(leaves, LEAF_BYTES * counter("bvhLeafCount"));
  return { nodes: counter("bvhNodeCount"), leaves: counter("bvhLeafCount"), treeDepth: counter("bvhDepth") };
});
