// Finds overlap candidates among slivers and stacks, whose boxes all overlap. Like polygons are grouped in a tree, and
// each group has a convex bounding polygon, which covers its members on the screen and lies behind them all. What does
// not hide that hides no member, so Newell's tests settle a whole wedge of a fan, or the rest of a stack, at once.

import { buildHullTree } from "../../../geometry/hull-tree/build.kernel";
import { HullTree } from "../../../geometry/hull-tree/tree.kernel";
import { xAt, yAt } from "../../../geometry/polygon.kernel";
import { intAt, recordAt, setInt, vectorAt } from "../../../kernel/memory.kernel";
import { GrowingList } from "../../painting/list.kernel";
import { PaintState } from "../polygon.kernel";
import { PainterPolygons, planeTerm } from "../polygons.kernel";

/** Far more than doubles round, as a share of a plane's terms, and far less than floats tell apart. */
const MARGIN = 1e-12;
const LARGEST_COORDINATE = 65536.0;

/** What lies behind all the members of a node. */
@unmanaged
export class DepthBound {
  /** The bounding polygon's plane. */
  a: f64;
  b: f64;
  c: f64;
  /** This leaves out the members that a search has found painted. */
  farthest: f32;
}

@unmanaged
export class DepthTree extends HullTree {
  polygons: PainterPolygons;
  /** Pixels to a unit of nearness, when polygons are compared. */
  depthScale: f32;
  /** By node. */
  bounds: DepthBound;

  @inline bound(index: i32): DepthBound {
    return recordAt<DepthBound>(this.bounds, index);
  }

  @inline cornersOf(member: i32): usize {
    return this.polygons.load(member, this.polygons.shape).corners;
  }

  @inline sizeOf(_member: i32): i32 {
    return 3;
  }

  /** Along the axes (kind 0), in depth (1), or along the diagonals (2). */
  @inline extentsOf(member: i32, kind: i32): v128 {
    const polygon = this.polygons.at(member);
    if (kind === 0) return polygon.box;
    if (kind === 1) return f32x4.mul(f32x4(polygon.farthest, polygon.nearest, 0, 0), f32x4.splat(this.depthScale));
    const listed = this.polygons.listed(member);
    return f32x4.pmin(f32x4.pmin(diagonals(listed), diagonals(listed + 8)), diagonals(listed + 16));
  }

  /** Lists the unpainted whole triangles that a polygon might hide, in no order. */
  findCandidates(polygon: i32, found: GrowingList): void {
    this.polygons.load(polygon, this.polygons.shape);
    search(this, 0, polygon, found);
  }
}

/** Groups the whole triangles that are not yet painted. */
export function buildDepthTree(tree: DepthTree, pictureSize: f32): void {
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
  buildHullTree<DepthTree>(tree, count, 3, polygons.other);
  for (let index = tree.nodeCount - 1; index >= 0; index--) fitBound(tree, index);
}

/** Tries the slopes of a node's children, or of a leaf's first members. */
function fitBound(tree: DepthTree, index: i32): void {
  const node = tree.node(index);
  const bound = tree.bound(index);
  bound.a = bound.b = 0;
  bound.c = -Infinity;
  bound.farthest = Infinity;
  for (let at = node.from; at < node.to; at++)
    bound.farthest = min(bound.farthest, tree.polygons.at(intAt(tree.members, at)).farthest);
  if (node.secondChild) {
    tryPlane(tree, index, tree.bound(index + 1).a, tree.bound(index + 1).b);
    tryPlane(tree, index, tree.bound(node.secondChild).a, tree.bound(node.secondChild).b);
    return;
  }
  for (let at = node.from; at < min(node.to, node.from + 4); at++) {
    const listed = tree.polygons.listed(intAt(tree.members, at));
    tryPlane(tree, index, planeTerm(listed, 0), planeTerm(listed, 1));
  }
}

/** Moves a plane of some slope behind all of a node's members, and adopts it if it is nearer amid the hull. */
function tryPlane(tree: DepthTree, index: i32, a: f64, b: f64): void {
  const node = tree.node(index);
  const bound = tree.bound(index);
  const polygons = tree.polygons;
  let c = Infinity;
  for (let at = node.from; at < node.to; at++) {
    const listed = polygons.listed(intAt(tree.members, at));
    const shape = polygons.shape.loadTriangle(listed);
    c = min(c, shape.least(planeTerm(listed, 0) - a, planeTerm(listed, 1) - b) + planeTerm(listed, 2));
  }
  let gain: f64 = 0;
  for (let k = 0; k < node.cornerCount; k++)
    gain += (a - bound.a) * xAt(tree.hull(index), k) + (b - bound.b) * yAt(tree.hull(index), k) + (c - bound.c);
  if (gain <= 0) return;
  bound.a = a;
  bound.b = b;
  bound.c = c;
}

/** The polygon's outline is in `polygons.shape` throughout. */
function search(tree: DepthTree, index: i32, polygon: i32, found: GrowingList): void {
  const polygons = tree.polygons;
  const node = tree.node(index);
  const bound = tree.bound(index);
  if (!polygons.at(polygon).mayHide(node.box, bound.farthest) || !hidesBound(tree, polygon, index)) return;
  if (node.secondChild) {
    search(tree, index + 1, polygon, found);
    search(tree, node.secondChild, polygon, found);
    bound.farthest = min(tree.bound(index + 1).farthest, tree.bound(node.secondChild).farthest);
    return;
  }
  bound.farthest = Infinity;
  for (let at = node.from; at < node.to; at++) {
    const member = intAt(tree.members, at);
    const other = polygons.at(member);
    if (other.state === PaintState.painted) continue;
    bound.farthest = min(bound.farthest, other.farthest);
    if (polygons.at(polygon).mayHide(other.box, other.farthest)) found.push(member);
  }
}

/** A tie counts, since of two polygons in one plane either may have to go first. */
function hidesBound(tree: DepthTree, polygon: i32, index: i32): bool {
  const bound = tree.bound(index);
  const listed = tree.polygons.listed(polygon);
  const a = planeTerm(listed, 0) - bound.a;
  const b = planeTerm(listed, 1) - bound.b;
  const terms = abs(bound.c) + LARGEST_COORDINATE * (abs(bound.a) + abs(bound.b) + abs(a) + abs(b));
  const c = planeTerm(listed, 2) - bound.c + MARGIN * terms;
  const shape = tree.polygons.shape;
  if (shape.greatest(a, b) + c < 0) return false;
  const hull = tree.polygons.other.load(tree.hull(index), tree.node(index).cornerCount);
  if (shape.hasBeyondAnEdge(hull)) return false;
  for (let to = 0, from = hull.size - 1; to < hull.size; from = to++) {
    const start = vectorAt(hull.corners, from);
    const end = vectorAt(hull.corners, to);
    // Rounding can leave a hull not quite convex, so an edge must be seen to have all of it inside.
    if (shape.isOnSide(start, end, -1) && hull.isOnSide(start, end, 1)) return false;
  }
  // Clipping the hull to the polygon would rule out more, but costs more than the tests that it saves.
  return hull.greatest(a, b) + c >= 0;
}

/** @inline */
function diagonals(corner: usize): v128 {
  const x = f32x4.mul(v128.load32_splat(corner), f32x4(0.7, 0.7, -0.7, -0.7));
  return f32x4.add(x, f32x4.mul(v128.load32_splat(corner, 4), f32x4(0.7, -0.7, 0.7, -0.7)));
}
