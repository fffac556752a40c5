// The binary space partitioning tree (Fuchs, Kedem and Naylor 1980). Each node's plane divides space, and nothing on
// its far side can hide anything on the eye's side. So one tree, built once, gives a back-to-front order for any view
// in a walk that visits each node once: the far side, the polygons in the plane, then the near side.

import { PLANE, RECORD } from "../../camera/screen-triangles.js";
import type { View } from "../../camera/view.js";
import type { Stage } from "../../geometry/stage.js";
import { BSP_NO_NODE, UNCUT } from "../../kernel/records.js";
import { IntList, ints } from "../../util/arrays.js";
import type { Algorithm } from "../algorithm.js";
import { type OnProgress, Painting } from "../painting.js";
import { buildTree, type Tree } from "./tree.js";

/** Room for more than this is made only once it is needed. */
const MOST_CUTS_AT_FIRST = 4e6;

const trees = new WeakMap<Stage, Tree>();

export const bsp: Algorithm = {
  prepare: treeOf,
  order: walk,
  see: (view, sketch) => walk(view).visibility(sketch),
};

function treeOf(stage: Stage, onProgress?: OnProgress): Tree {
  const tree = trees.get(stage) ?? buildTree(stage, onProgress);
  trees.set(stage, tree);
  return tree;
}

function walk(view: View): Painting {
  const tree = treeOf(view.stage);
  const { planes, children } = tree;
  const { perspective, eye, ray } = view.projection;
  // A parallel view's eye is a point at infinity.
  const [x, y, z, w] = perspective ? [...eye, 1] : [-ray[0], -ray[1], -ray[2], 0];
  const splitsEach = tree.splits / (view.stage.triangleCount + 1);
  const painting = new Painting(
    view,
    1 + splitsEach,
    Math.min(4 * splitsEach, MOST_CUTS_AT_FIRST / (view.stage.triangleCount + 1)),
  );
  const paintNode = nodePainter(tree, view, painting);

  // A node to enter, or the complement of one whose polygons are due.
  const stack = new IntList();
  if (tree.nodeCount > 0) stack.push(0);
  while (stack.length > 0) {
    const node = stack.pop();
    if (node < 0) {
      paintNode(~node);
      continue;
    }
    const at = 4 * node;
    const near = planes[at] * x + planes[at + 1] * y + planes[at + 2] * z + planes[at + 3] * w > 0 ? 1 : 0;
    if (children[2 * node + near] !== BSP_NO_NODE) stack.push(children[2 * node + near]);
    stack.push(~node);
    if (children[2 * node + 1 - near] !== BSP_NO_NODE) stack.push(children[2 * node + 1 - near]);
  }
  Object.assign(painting.counts, { nodes: tree.nodeCount, treeDepth: tree.depth, splits: tree.splits });
  return painting;
}

function nodePainter(
  { planes, listStarts, listed, cuts }: Tree,
  view: View,
  painting: Painting,
): (node: number) => void {
  const { triangles } = painting;
  const { records } = triangles;
  const { perspective, eye, ray, rightStep, downStep, nearnessBase } = view.projection;
  const firstRecords = ints(view.stage.triangleCount).fill(-1);
  for (let record = triangles.count - 1; record >= 0; record--) firstRecords[triangles.source(record)] = record;
  const along = (at: number, v: readonly number[]): number =>
    planes[at] * v[0] + planes[at + 1] * v[1] + planes[at + 2] * v[2];

  // Where a triangle meets a plane, as a line on the screen. Its point at (x, y) is eye + (ray + step)/nearness in
  // perspective, and eye + step + ray·(base − nearness) otherwise.
  const cutOnScreen = (earlier: number, record: number, planeAndSide: number): number => {
    const at = 4 * (planeAndSide >> 1);
    const depth = RECORD * record + PLANE;
    const atEye = along(at, eye) + planes[at + 3];
    const perNearness = perspective ? atEye : -along(at, ray);
    const a = along(at, rightStep) + perNearness * records[depth];
    const b = along(at, downStep) + perNearness * records[depth + 1];
    const c = (perspective ? along(at, ray) : atEye + along(at, ray) * nearnessBase) + perNearness * records[depth + 2];
    return painting.cut(earlier, a, b, c, planeAndSide & 1 ? 1 : -1);
  };

  // Within one plane, back faces go first and earlier triangles last, so that ties fall as they do in the Z-buffer.
  return (node) => {
    for (let pass = 0; pass < 2; pass++) {
      for (let at = listStarts[node + 1] - 2; at >= listStarts[node]; at -= 2) {
        let record = firstRecords[listed[at]];
        if (record < 0 || triangles.isBack(record) !== (pass === 0)) continue;
        for (; record < triangles.count && triangles.source(record) === listed[at]; record++) {
          let latest = UNCUT;
          for (let cut = listed[at + 1]; cut !== UNCUT; cut = cuts[cut + 1])
            latest = cutOnScreen(latest, record, cuts[cut]);
          painting.add(record, latest);
        }
      }
    }
  };
}
