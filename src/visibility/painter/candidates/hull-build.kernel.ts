// Builds a tree of hulls from the top down, and fits each node's bounding polygon on the way back.

import { ConvexPolygon, xAt, yAt } from "../../../geometry/polygon.kernel";
import { intAt, setInt, setVector, vectorAt } from "../../../kernel/memory.kernel";
import { PainterPolygon, PaintState } from "../polygon.kernel";
import { planeTerm } from "../polygons.kernel";
import { wrap } from "./hull.kernel";
import { HullTree } from "./hull-tree.kernel";

/** Below this depth groups are simply halved, which bounds the recursion. */
const DEEPEST_CHOICE = 48;

/** Groups the whole triangles that are not yet painted. */
export function buildHullTree(tree: HullTree, pictureSize: f32): void {
  const polygons = tree.polygons;
  polygons.layOutWorkspace();
  let count = 0;
  let nearest: f32 = -Infinity;
  for (let polygon = 0; polygon < polygons.wholeCount; polygon++) {
    if (polygons.at(polygon).state !== PaintState.painted) setInt(tree.members, count++, polygon);
    nearest = max(nearest, polygons.at(polygon).nearest);
  }
  const depth = nearest - polygons.at(0).farthest;
  tree.depthScale = depth > 0 ? pictureSize / depth : 0;
  build(tree, 0, count, 0);
}

function build(tree: HullTree, from: i32, to: i32, depth: i32): i32 {
  const index = tree.nodeCount++;
  const node = tree.node(index);
  node.from = from;
  node.to = to;
  node.secondChild = 0;
  node.c = -Infinity;
  node.a = node.b = 0;
  if (to - from < 2 * tree.leafSize) {
    fitLeaf(tree, index);
    return index;
  }
  const chosen = depth < DEEPEST_CHOICE ? partition(tree, from, to) : from;
  const middle = chosen === from || chosen === to ? (from + to) >> 1 : chosen;
  const boundary = min(max(middle, from + tree.leafSize), to - tree.leafSize);
  const first = tree.node(build(tree, from, boundary, depth + 1));
  node.secondChild = build(tree, boundary, to, depth + 1);
  const second = tree.node(node.secondChild);
  node.box = f32x4.pmin(first.box, second.box);
  node.farthest = min(first.farthest, second.farthest);
  const hull = tree.polygons.other.load(tree.hull(index + 1), first.cornerCount);
  widen(hull, tree.hull(node.secondChild), second.cornerCount);
  keepHull(tree, index, hull);
  tryPlane(tree, index, first.a, first.b);
  tryPlane(tree, index, second.a, second.b);
  return index;
}

function fitLeaf(tree: HullTree, index: i32): void {
  const polygons = tree.polygons;
  const node = tree.node(index);
  const hull = polygons.other;
  hull.size = 0;
  node.box = f32x4.splat(Infinity);
  node.farthest = Infinity;
  for (let at = node.from; at < node.to; at++) {
    const member = intAt(tree.members, at);
    node.box = f32x4.pmin(node.box, polygons.at(member).box);
    node.farthest = min(node.farthest, polygons.at(member).farthest);
    widen(hull, polygons.load(member, polygons.shape).corners, 3);
  }
  keepHull(tree, index, hull);
  for (let at = node.from; at < min(node.to, node.from + 4); at++) {
    const listed = polygons.listed(intAt(tree.members, at));
    tryPlane(tree, index, planeTerm(listed, 0), planeTerm(listed, 1));
  }
}

function widen(hull: ConvexPolygon, corners: usize, count: i32): void {
  for (let k = 0; k < count; k++) setVector(hull.corners, hull.size++, vectorAt(corners, k));
  wrap(hull);
}

function keepHull(tree: HullTree, index: i32, hull: ConvexPolygon): void {
  tree.node(index).cornerCount = hull.size;
  for (let k = 0; k < hull.size; k++) setVector(tree.hull(index), k, vectorAt(hull.corners, k));
}

/** Moves a plane of some slope behind all of a node's members, and adopts it if it is nearer amid the hull. */
function tryPlane(tree: HullTree, index: i32, a: f64, b: f64): void {
  const node = tree.node(index);
  const polygons = tree.polygons;
  let c = Infinity;
  for (let at = node.from; at < node.to; at++) {
    const listed = polygons.listed(intAt(tree.members, at));
    const shape = polygons.shape.loadTriangle(listed);
    c = min(c, shape.least(planeTerm(listed, 0) - a, planeTerm(listed, 1) - b) + planeTerm(listed, 2));
  }
  let gain: f64 = 0;
  for (let k = 0; k < node.cornerCount; k++)
    gain += (a - node.a) * xAt(tree.hull(index), k) + (b - node.b) * yAt(tree.hull(index), k) + (c - node.c);
  if (gain <= 0) return;
  node.a = a;
  node.b = b;
  node.c = c;
}

/** Divides some members at the middle of the extent in which they differ most, and returns where. */
function partition(tree: HullTree, from: i32, to: i32): i32 {
  let widest: f32 = 0;
  let chosenKind = 0;
  let middles = f32x4.splat(0);
  let chosenLane = 0;
  for (let kind = 0; kind < 3; kind++) {
    let low = f32x4.splat(Infinity);
    let high = f32x4.splat(-Infinity);
    for (let at = from; at < to; at++) {
      const extents = extentsOf(tree, tree.polygons.at(intAt(tree.members, at)), kind);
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
    if (!(i32x4.bitmask(f32x4.lt(extentsOf(tree, tree.polygons.at(member), chosenKind), middles)) & chosenLane))
      continue;
    setInt(tree.members, at, intAt(tree.members, boundary));
    setInt(tree.members, boundary++, member);
  }
  return boundary;
}

/** A triangle's extents along the axes (kind 0), in depth (1), or along the diagonals (2). @inline */
function extentsOf(tree: HullTree, polygon: PainterPolygon, kind: i32): v128 {
  if (kind === 0) return polygon.box;
  if (kind === 1) return f32x4.mul(f32x4(polygon.farthest, polygon.nearest, 0, 0), f32x4.splat(tree.depthScale));
  const listed = tree.polygons.pieces.triangle(polygon.triangle);
  return f32x4.pmin(f32x4.pmin(diagonals(listed), diagonals(listed + 8)), diagonals(listed + 16));
}

/** @inline */
function diagonals(corner: usize): v128 {
  const x = f32x4.mul(v128.load32_splat(corner), f32x4(0.7, 0.7, -0.7, -0.7));
  return f32x4.add(x, f32x4.mul(v128.load32_splat(corner, 4), f32x4(0.7, -0.7, 0.7, -0.7)));
}
