// A hierarchy of the occluders, four children to a node. Occluders are grouped by their place and size on the stage, and
// bounded by boxes on the screen. Where those boxes pile up, as on stacks and fans, a node has a prism as well,
// and its children have strips.

import {
  floatLane,
  intAt,
  recordAt,
  setInt,
  setVector,
  slot,
  vectorAt,
  withFloatLane,
} from "../../kernel/memory.kernel";
import { Floats, Ints } from "../../kernel/types.kernel";
import { Extent, OccluderSet } from "./occluders.kernel";
import { fitPrism, Prism } from "./prism.kernel";
import { fitStrip, Strips } from "./strips.kernel";

/** The engine can optimise a function between calls, so a long list is keyed in runs of this many. */
const RUN = 1024;
const MOST_IN_LEAF = 8;
const LEAST_IN_LEAF = 4;
/** With leaves of those sizes, there are at least so many occluders for each node but the root. */
export const OCCLUDERS_PER_NODE = 6;
/** Below this level ranges are halved, so no tree is deeper than 24 + 16, and a walk has three siblings waiting at each. */
const DEEPEST_SORTED = 24;
export const WALK_INTS = 128;
/** A node is crowded if its occluders' boxes would cover its own so many times. */
const CROWDED: f32 = 6;

/** Each vector has a lane for each child. */
@unmanaged
export class OccluderNode {
  left: v128;
  top: v128;
  right: v128;
  bottom: v128;
  nearest: v128;
  farthest: v128;
  /** A child's node, or 0 for a leaf. */
  children: v128;
  /** A child's range of the list runs from where the one before it ends. */
  ends: v128;
  start: i32;
  /** One more than the child that comes nearest to the eye. */
  afterNearest: i32;
  isCrowded: bool;

  @inline child(k: i32): i32 {
    return intAt(changetype<usize>(this) + offsetof<OccluderNode>("children"), k);
  }

  @inline end(k: i32): i32 {
    return intAt(changetype<usize>(this) + offsetof<OccluderNode>("ends"), k);
  }

  @inline setEnd(k: i32, end: i32): void {
    setInt(changetype<usize>(this) + offsetof<OccluderNode>("ends"), k, end);
  }

  @inline first(k: i32): i32 {
    return k ? this.end(k - 1) : this.start;
  }
}

@unmanaged
export class OccluderTree {
  /** The box, the depths and the summed areas of what was bounded last. */
  box: v128;
  nearest: f32;
  farthest: f32;
  area: f32;
  set: OccluderSet;
  /** Four floats for each place in the list: the centre and size that it is sorted by, and afterwards its box. */
  boxes: Floats;
  nodes: OccluderNode;
  nodeCount: i32;
  /** One of each for each node, written only if it is crowded. */
  prisms: Prism;
  strips: Strips;
  /** A strip for each place in the list, written only in the leaves of crowded nodes. */
  leafStrips: Strips;
  extent: Extent;
}

/** A step that builds the whole tree. */
export function buildOccluderTree(tree: OccluderTree, _task: i32, _previous: i32): i32 {
  const count = tree.set.count;
  for (let from = 0; from < count; from += RUN) keyOccluders(tree, from, min(from + RUN, count));
  return buildOccluderNode(tree, 0, count, 0);
}

function keyOccluders(tree: OccluderTree, from: i32, to: i32): void {
  const set = tree.set;
  for (let at = from; at < to; at++) {
    const triangle = set.triangleOf(intAt(set.list, at));
    const a = set.mesh.corner(triangle, 0).narrow();
    const b = set.mesh.corner(triangle, 1).narrow();
    const c = set.mesh.corner(triangle, 2).narrow();
    const span = f32x4.sub(f32x4.pmax(f32x4.pmax(a, b), c), f32x4.pmin(f32x4.pmin(a, b), c));
    setVector(tree.boxes, at, f32x4.replace_lane(f32x4.add(f32x4.add(a, b), c), 3, 2 * greatest(span)));
  }
}

/** @inline */
function greatest(lanes: v128): f32 {
  const pairs = f32x4.pmax(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)), 0);
}

/** Builds the node for a range of the list, and returns its number, which is less than those below it. */
function buildOccluderNode(tree: OccluderTree, from: i32, to: i32, level: i32): i32 {
  const index = tree.nodeCount++;
  const node = recordAt(tree.nodes, index);
  divide(tree, node, from, to, level < DEEPEST_SORTED);
  let box = f32x4.splat(Infinity);
  let nearest: f32 = Infinity;
  let farthest: f32 = -Infinity;
  let area: f32 = 0;
  for (let k = 0; k < 4; k++) {
    let child = 0;
    if (node.end(k) - node.first(k) > MOST_IN_LEAF)
      child = buildOccluderNode(tree, node.first(k), node.end(k), level + 1);
    else boundLeaf(tree, node.first(k), node.end(k));
    setInt(changetype<usize>(node) + offsetof<OccluderNode>("children"), k, child);
    node.left = withFloatLane(node.left, k, f32x4.extract_lane(tree.box, 0));
    node.top = withFloatLane(node.top, k, f32x4.extract_lane(tree.box, 1));
    node.right = withFloatLane(node.right, k, -f32x4.extract_lane(tree.box, 2));
    node.bottom = withFloatLane(node.bottom, k, -f32x4.extract_lane(tree.box, 3));
    node.nearest = withFloatLane(node.nearest, k, tree.nearest);
    node.farthest = withFloatLane(node.farthest, k, tree.farthest);
    box = f32x4.pmin(box, tree.box);
    nearest = min(nearest, tree.nearest);
    farthest = max(farthest, tree.farthest);
    area += tree.area;
  }
  node.afterNearest = 1 + (ctz(i32x4.bitmask(f32x4.eq(node.nearest, f32x4.splat(nearest)))) & 3);
  node.isCrowded = area > CROWDED * areaOf(box);
  tree.box = box;
  tree.nearest = nearest;
  tree.farthest = farthest;
  tree.area = area;
  return index;
}

/** Splits the largest child until there are four, or all are leaves. */
function divide(tree: OccluderTree, node: OccluderNode, from: i32, to: i32, sorts: bool): void {
  node.start = from;
  node.ends = i32x4.splat(to);
  for (let parts = 1; parts < 4; parts++) {
    let largest = 0;
    for (let k = 1; k < parts; k++)
      if (node.end(k) - node.first(k) > node.end(largest) - node.first(largest)) largest = k;
    const first = node.first(largest);
    const end = node.end(largest);
    if (end - first <= MOST_IN_LEAF) return;
    const cut = sorts ? partition(tree.boxes, tree.set.list, first, end) : (first + end) >> 1;
    for (let k = parts; k > largest; k--) node.setEnd(k, node.end(k - 1));
    node.setEnd(largest, min(max(cut, first + LEAST_IN_LEAF), end - LEAST_IN_LEAF));
  }
}

/** Parts a range at the middle of the key that varies most in a sample of it, and returns where the upper part starts. */
function partition(keys: Floats, list: Ints, from: i32, to: i32): i32 {
  let low = vectorAt(keys, to - 1);
  let high = low;
  for (let at = from, step = 1 + ((to - from) >> 7); at < to; at += step) {
    low = f32x4.pmin(low, vectorAt(keys, at));
    high = f32x4.pmax(high, vectorAt(keys, at));
  }
  const spread = f32x4.sub(high, low);
  const axis = ctz(i32x4.bitmask(f32x4.eq(spread, f32x4.splat(greatest(spread))))) & 3;
  const middle = 0.5 * floatLane(f32x4.add(low, high), axis);
  let cut = from;
  // Swapping every time spares a branch that cannot be predicted.
  for (let at = from; at < to; at++) {
    const isLower = load<f32>(slot(keys, at) + 4 * axis) < middle;
    const key = vectorAt(keys, at);
    const occluder = intAt(list, at);
    setVector(keys, at, vectorAt(keys, cut));
    setInt(list, at, intAt(list, cut));
    setVector(keys, cut, key);
    setInt(list, cut, occluder);
    cut += i32(isLower);
  }
  return cut === from || cut === to ? (from + to) >> 1 : cut;
}

function boundLeaf(tree: OccluderTree, from: i32, to: i32): void {
  const extent = tree.extent;
  tree.box = f32x4.splat(Infinity);
  tree.nearest = Infinity;
  tree.farthest = -Infinity;
  tree.area = 0;
  for (let at = from; at < to; at++) {
    extent.measure(tree.set, intAt(tree.set.list, at));
    const box = extent.box();
    setVector(tree.boxes, at, box);
    tree.box = f32x4.pmin(tree.box, box);
    tree.nearest = min(tree.nearest, extent.nearest);
    tree.farthest = max(tree.farthest, extent.farthest);
    tree.area += areaOf(box);
  }
}

/** @inline */
function areaOf(box: v128): f32 {
  const sides = f32x4.add(box, v128.shuffle<f32>(box, box, 2, 3, 0, 1));
  return f32x4.extract_lane(sides, 0) * f32x4.extract_lane(sides, 1);
}

export function boundCrowdedNodes(tree: OccluderTree, from: i32, to: i32): void {
  for (let index = from; index < to; index++) {
    const node = recordAt(tree.nodes, index);
    if (!node.isCrowded) continue;
    fitPrism(recordAt(tree.prisms, index), tree.set, node.start, node.end(3));
    for (let k = 0; k < 4; k++) {
      fitStrip(recordAt(tree.strips, index), k, tree.set, node.first(k), node.end(k));
      for (let at = node.first(k); at < node.end(k) && !node.child(k); at++)
        fitStrip(recordAt(tree.leafStrips, at >> 2), at & 3, tree.set, at, at + 1);
    }
  }
}
