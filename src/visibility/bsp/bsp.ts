// The binary space partitioning tree (Fuchs, Kedem and Naylor 1980). Each node's plane divides space, and nothing on
// its far side can hide anything on the eye's side. So one tree, built once, gives a back-to-front order for any view
// in a walk that visits each node once: the far side, the polygons in the plane, then the near side.

import type { View } from "../../camera/view.js";
import type { Stage } from "../../geometry/stage.js";
import { BSP_NO_NODE } from "../../kernel/records.js";
import { IntList } from "../../util/arrays.js";
import type { OnProgress } from "../../util/progress.js";
import type { Algorithm } from "../algorithm.js";
import { Painting } from "../painting.js";
import { NodePainter } from "./node-painter.js";
import { buildTree, type Tree } from "./tree.js";

const trees = new WeakMap<Stage, Tree>();

/** About 1.2 GB of the kernel's heap. */
const MOST_CUTS = 30e6;

export const bsp: Algorithm = {
  prepare: treeOf,
  order: (view) => walk(view, Number.POSITIVE_INFINITY),
  see: (view, sketch) => walk(view, MOST_CUTS).visibility(sketch),
};

function treeOf(stage: Stage, onProgress?: OnProgress): Tree {
  const tree = trees.get(stage) ?? buildTree(stage, onProgress);
  trees.set(stage, tree);
  return tree;
}

export function walk(view: View, mostCuts: number): Painting {
  const tree = treeOf(view.stage);
  const { planes, children, listStarts } = tree;
  const { perspective, eye, ray } = view.projection;
  // A parallel view's eye is a point at infinity.
  const [x, y, z, w] = perspective ? [...eye, 1] : [-ray[0], -ray[1], -ray[2], 0];
  const painting = new Painting(view);
  const nodes = new NodePainter(tree, view, painting, mostCuts);

  // A node to enter, or the complement of one whose polygons are due.
  const stack = new IntList();
  if (tree.nodeCount > 0) stack.push(0);
  while (stack.length > 0) {
    const node = stack.pop();
    if (node < 0) {
      nodes.paint(~node);
      continue;
    }
    const at = 4 * node;
    const near = planes[at] * x + planes[at + 1] * y + planes[at + 2] * z + planes[at + 3] * w > 0 ? 1 : 0;
    if (children[2 * node + near] !== BSP_NO_NODE) stack.push(children[2 * node + near]);
    if (listStarts[node] < listStarts[node + 1]) stack.push(~node);
    if (children[2 * node + 1 - near] !== BSP_NO_NODE) stack.push(children[2 * node + 1 - near]);
  }
  Object.assign(painting.counts, { nodes: tree.nodeCount, treeDepth: tree.depth, splits: tree.splits });
  return painting;
}
