// A tree of hulls over convex polygons or segments. Each has a key, which may change, and a search finds the least key
// among those that meet a region.

import { buildHullTree } from "../../../geometry/hull-tree/build.kernel";
import { HullTree } from "../../../geometry/hull-tree/tree.kernel";
import { ConvexPolygon, holdsPoint, xAt, yAt } from "../../../geometry/polygon.kernel";
import { intAt, setInt, setVector, vectorAt } from "../../../kernel/memory.kernel";
import { Floats, Ints } from "../../../kernel/types.kernel";
import { PolygonList } from "./cells.kernel";

/** The key of a shape that no search finds. Every shape has it at first. */
export const ABSENT = 0x3fffffff;
/** In pixels: more than rounding moves a corner, and far less than a sliver. */
export const ROUNDING: f64 = 1e-8;
/** In pixels. An overlap no thicker than this is a sliver. */
export const GRAZE: f64 = 0.001;
/** In pixels: more than a coordinate loses as a float. */
const BOX_MARGIN: f64 = 0.004;

/** What a shape must do to a region: hold its one corner, reach into it, or overlap it by more than a sliver. */
export enum Meeting {
  holds,
  enters,
  overlaps,
}

@unmanaged
export class KeyedTree extends HullTree {
  shapes: PolygonList;
  /** By shape: its box, its key, and its place in `members`. */
  boxes: Floats;
  keys: Ints;
  places: Ints;
  /** By node. */
  leastKeys: Ints;
  /** Two polygons with no room of their own, and one with room. */
  region: ConvexPolygon;
  view: ConvexPolygon;
  workspace: ConvexPolygon;

  @inline cornersOf(shape: i32): usize {
    return this.shapes.cornersOf(shape);
  }

  @inline sizeOf(shape: i32): i32 {
    return this.shapes.sizeOf(shape);
  }

  @inline extentsOf(shape: i32, _kind: i32): v128 {
    return vectorAt(this.boxes, shape);
  }

  /** Of the shapes that meet a region, or ABSENT. */
  leastKey(corners: usize, size: i32, meeting: Meeting): i32 {
    const box = boxOf(this.region.refer(corners, size));
    return search(this, 0, f32x4.neg(v128.shuffle<f32>(box, box, 2, 3, 0, 1)), meeting, ABSENT);
  }
}

export function buildKeyedTree(tree: KeyedTree): void {
  const count = tree.shapes.count;
  for (let shape = 0; shape < count; shape++) {
    setInt(tree.members, shape, shape);
    setVector(tree.boxes, shape, boxOf(tree.view.refer(tree.cornersOf(shape), tree.sizeOf(shape))));
  }
  buildHullTree<KeyedTree>(tree, count, 1, tree.workspace);
  for (let at = 0; at < count; at++) setInt(tree.places, intAt(tree.members, at), at);
}

export function setShapeKey(tree: KeyedTree, shape: i32, key: i32): void {
  setInt(tree.keys, shape, key);
  refresh(tree, 0, intAt(tree.places, shape));
}

/** The least key of the shapes that overlap one of them by more than a sliver, or ABSENT. */
export function leastKeyOver(tree: KeyedTree, shape: i32): i32 {
  return tree.leastKey(tree.cornersOf(shape), tree.sizeOf(shape), Meeting.overlaps);
}

/** Finds the least keys again, from a node down to one of its members. */
function refresh(tree: KeyedTree, index: i32, place: i32): void {
  const node = tree.node(index);
  let least = ABSENT;
  if (node.secondChild) {
    refresh(tree, place < tree.node(index + 1).to ? index + 1 : node.secondChild, place);
    least = min(intAt(tree.leastKeys, index + 1), intAt(tree.leastKeys, node.secondChild));
  } else for (let at = node.from; at < node.to; at++) least = min(least, intAt(tree.keys, intAt(tree.members, at)));
  setInt(tree.leastKeys, index, least);
}

/** Improves on the least key so far. A box that overlaps the region's is less than `limits` in every lane. */
function search(tree: KeyedTree, index: i32, limits: v128, meeting: Meeting, least: i32): i32 {
  const node = tree.node(index);
  if (intAt(tree.leastKeys, index) >= least || !i32x4.all_true(f32x4.lt(node.box, limits))) return least;
  if (isApart(tree.region, tree.view.refer(tree.hull(index), node.cornerCount), meeting)) return least;
  if (node.secondChild) {
    const isInOrder = intAt(tree.leastKeys, index + 1) <= intAt(tree.leastKeys, node.secondChild);
    const found = search(tree, isInOrder ? index + 1 : node.secondChild, limits, meeting, least);
    return search(tree, isInOrder ? node.secondChild : index + 1, limits, meeting, found);
  }
  let found = least;
  for (let at = node.from; at < node.to; at++) {
    const shape = intAt(tree.members, at);
    const key = intAt(tree.keys, shape);
    if (key < found && i32x4.all_true(f32x4.lt(vectorAt(tree.boxes, shape), limits)) && meets(tree, shape, meeting))
      found = key;
  }
  return found;
}

function meets(tree: KeyedTree, shape: i32, meeting: Meeting): bool {
  const region = tree.region;
  const outline = tree.view.refer(tree.cornersOf(shape), tree.sizeOf(shape));
  if (meeting === Meeting.holds)
    return holdsPoint(outline.corners, outline.size, xAt(region.corners, 0), yAt(region.corners, 0));
  if (isApart(region, outline, meeting)) return false;
  // Polygons with too many corners to clip are taken to overlap, which is safe.
  if (meeting === Meeting.enters || 2 * (region.size + outline.size) > tree.workspace.capacity) return true;
  return !tree.workspace.load(region.corners, region.size).keepInside(outline).isSliver();
}

/** @inline */
function isApart(region: ConvexPolygon, outline: ConvexPolygon, meeting: Meeting): bool {
  const depth = meeting === Meeting.holds ? -ROUNDING : meeting === Meeting.enters ? ROUNDING : GRAZE;
  return region.keepsOut(outline, depth) || outline.keepsOut(region, depth);
}

function boxOf(outline: ConvexPolygon): v128 {
  const low = f32x4.demote_f64x2_zero(f64x2.sub(outline.low(), f64x2.splat(BOX_MARGIN)));
  return v128.shuffle<f64>(low, f32x4.demote_f64x2_zero(f64x2.sub(f64x2.splat(-BOX_MARGIN), outline.high())), 0, 2);
}
