// Builds a tree of hulls from the top down, and then fits each node's box and hull from the bottom up.

import { intAt, setInt, setVector, vectorAt } from "../../kernel/memory.kernel";
import { ConvexPolygon } from "../polygon.kernel";
import { HULL_CORNERS, wrap } from "./hull.kernel";
import { HullTree } from "./tree.kernel";

/** Below this depth groups are simply halved, which bounds the recursion. */
const DEEPEST_CHOICE = 48;

/** Groups the first `count` members, by so many kinds of extents. `hull` is a polygon to work on. */
export function buildHullTree<Tree extends HullTree>(tree: Tree, count: i32, kinds: i32, hull: ConvexPolygon): void {
  divide<Tree>(tree, 0, count, kinds, 0);
  for (let index = tree.nodeCount - 1; index >= 0; index--) fit<Tree>(tree, index, hull);
}

function divide<Tree extends HullTree>(tree: Tree, from: i32, to: i32, kinds: i32, depth: i32): void {
  const node = tree.node(tree.nodeCount++);
  node.from = from;
  node.to = to;
  node.secondChild = 0;
  if (to - from < 2 * tree.leafSize) return;
  const chosen = depth < DEEPEST_CHOICE ? partition<Tree>(tree, from, to, kinds) : from;
  const middle = chosen === from || chosen === to ? (from + to) >> 1 : chosen;
  const boundary = min(max(middle, from + tree.leafSize), to - tree.leafSize);
  divide<Tree>(tree, from, boundary, kinds, depth + 1);
  node.secondChild = tree.nodeCount;
  divide<Tree>(tree, boundary, to, kinds, depth + 1);
}

/** Its children are already fitted. */
function fit<Tree extends HullTree>(tree: Tree, index: i32, hull: ConvexPolygon): void {
  const node = tree.node(index);
  if (node.secondChild) {
    const first = tree.node(index + 1);
    const second = tree.node(node.secondChild);
    node.box = f32x4.pmin(first.box, second.box);
    widen(hull.load(tree.hull(index + 1), first.cornerCount), tree.hull(node.secondChild), second.cornerCount);
  } else {
    hull.size = 0;
    node.box = f32x4.splat(Infinity);
    for (let at = node.from; at < node.to; at++) {
      const member = intAt(tree.members, at);
      node.box = f32x4.pmin(node.box, tree.extentsOf(member, 0));
      widen(hull, tree.cornersOf(member), tree.sizeOf(member));
    }
  }
  node.cornerCount = hull.size;
  for (let k = 0; k < hull.size; k++) setVector(tree.hull(index), k, vectorAt(hull.corners, k));
}

function widen(hull: ConvexPolygon, corners: usize, count: i32): void {
  for (let k = 0; k < count; k++) {
    setVector(hull.corners, hull.size++, vectorAt(corners, k));
    if (k === count - 1 || hull.size === 2 * HULL_CORNERS) wrap(hull);
  }
}

/** Divides some members at the middle of the extent in which they differ most, and returns where. */
function partition<Tree extends HullTree>(tree: Tree, from: i32, to: i32, kinds: i32): i32 {
  let widest: f32 = 0;
  let chosenKind = 0;
  let middles = f32x4.splat(0);
  let chosenLane = 0;
  for (let kind = 0; kind < kinds; kind++) {
    let low = f32x4.splat(Infinity);
    let high = f32x4.splat(-Infinity);
    for (let at = from; at < to; at++) {
      const extents = tree.extentsOf(intAt(tree.members, at), kind);
      low = f32x4.pmin(low, extents);
      high = f32x4.pmax(high, extents);
    }
    const spread = f32x4.sub(high, low);
    const pairs = f32x4.pmax(spread, v128.shuffle<f32>(spread, spread, 2, 3, 0, 1));
    const most = max(f32x4.extract_lane(pairs, 0), f32x4.extract_lane(pairs, 1));
    if (!(most > widest)) continue;
    widest = most;
    chosenKind = kind;
    chosenLane = 1 << ctz(i32x4.bitmask(f32x4.eq(spread, f32x4.splat(most))));
    middles = f32x4.mul(f32x4.add(low, high), f32x4.splat(0.5));
  }
  let boundary = from;
  for (let at = from; at < to; at++) {
    const member = intAt(tree.members, at);
    if (!(i32x4.bitmask(f32x4.lt(tree.extentsOf(member, chosenKind), middles)) & chosenLane)) continue;
    setInt(tree.members, at, intAt(tree.members, boundary));
    setInt(tree.members, boundary++, member);
  }
  return boundary;
}
