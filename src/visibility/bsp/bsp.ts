// The binary space partitioning tree (Fuchs, Kedem and Naylor 1980). Each node's plane divides space, and nothing on
// its far side can hide anything on the eye's side. So one tree, built once, gives a back-to-front order for any view
// in a walk that visits each node once: the far side, the polygons in the plane, then the near side.
//
// The loops are in kernel/assembly/ordering: bsp-tree.ts builds, and bsp-walk.ts walks.

import type { View } from "../../camera/view/view.js";
import type { Stage } from "../../geometry/stage.js";
import { withScratch } from "../../kernel/arena.js";
import { inRanges } from "../../kernel/ranges.js";
import { BspProjection, BspWalker, loops } from "../../kernel/records.js";
import { scale } from "../../math/vec3.js";
import type { OnProgress } from "../../util/progress.js";
import type { Algorithm } from "../algorithm.js";
import { Painting } from "../painting/painting.js";
import { buildTree, type Tree } from "./tree.js";

const trees = new WeakMap<Stage, Tree>();

/** The triangles in view tend to be the larger ones, which are cut more often. */
const SPARE = 1.2;

export const bsp: Algorithm = {
  prepare: treeOf,
  order: walk,
  see: (view, sketch) => walk(view).visibility(sketch),
};

function treeOf(stage: Stage, threads: number, onProgress?: OnProgress): Tree {
  const tree = trees.get(stage) ?? buildTree(stage, threads, onProgress);
  trees.set(stage, tree);
  return tree;
}

function walk(view: View): Painting {
  const { stage, arena, threads } = view;
  const { kernel, triangleCount } = stage;
  const { root, nodeCount, depth, splits } = treeOf(stage, threads);
  const { perspective, eye, ray, rightStep, downStep, nearnessBase } = view.projection;
  const projection = arena.record(BspProjection, { perspective, eye, ray, rightStep, downStep, nearnessBase });
  const painting = new Painting(view, SPARE * (1 + splits / Math.max(1, triangleCount)), { projection, most: depth });
  withScratch(kernel, (scratch) => {
    const stack = scratch.allocate(Int32Array, 2 * depth + 2);
    stack[0] = root;
    const walker = scratch.record(BspWalker, {
      pieces: painting.record,
      listedCount: painting.triangles.count,
      eye: perspective ? eye : scale(ray, -1),
      w: perspective ? 1 : 0,
      firstListed: scratch.zeros(Int32Array, triangleCount),
      stack,
      stackSize: nodeCount > 0 ? 1 : 0,
    });
    inRanges(0, painting.triangles.count, (from, to) => kernel.call(loops.locateListed, walker, from, to));
    while (walker.get("stackSize") > 0) {
      kernel.call(loops.walkBspTree, walker);
      painting.pieces.refresh();
      painting.latestCuts.refresh();
    }
  });
  painting.pieces.finish();
  painting.latestCuts.finish();
  Object.assign(painting.counts, { nodes: nodeCount, treeDepth: depth, splits });
  return painting;
}
