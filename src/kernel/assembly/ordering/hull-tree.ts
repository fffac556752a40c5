// Finds rivals among slivers and stacks, whose boxes all overlap. Like polygons are grouped in a tree, and each group
// has a backdrop: a convex polygon that covers its members on the screen and lies behind them all. What does not hide
// the backdrop hides no member, so Newell's tests settle a whole wedge of a fan, or the rest of a stack, at once.

import { intAt, recordAt, setInt, setVector, slot, vectorAt } from "../core/memory";
import { Doubles, Ints } from "../core/types";
import { HULL_CORNERS, wrap } from "./hull";
import { GrowingList } from "./list";
import { PieceOutline, xAt, yAt } from "./outline";
import { PainterPolygon, PainterPolygons, PaintState, planeTerm } from "./polygons";
import { RivalGrid } from "./rival-grid";
import { keyedAt, setKeyed, sortKeyed } from "./sort";

/** Below this depth groups are simply halved, which bounds the recursion. */
const DEEPEST_CHOICE = 48;
/** Far more than doubles round, as a share of a plane's terms, and far less than floats tell apart. */
const MARGIN = 1e-12;
const LARGEST_COORDINATE = 65536.0;

@unmanaged
export class HullNode {
  /** As a polygon has them. `farthest` leaves out the members that a search has found painted. */
  box: v128;
  farthest: f32;
  from: i32;
  to: i32;
  /** The first child is the next node. A leaf has 0. */
  secondChild: i32;
  /** The backdrop's plane, and the size of its outline. */
  a: f64;
  b: f64;
  c: f64;
  cornerCount: i32;
}

@unmanaged
export class HullTree {
  polygons: PainterPolygons;
  grid: RivalGrid;
  /** The fewest polygons in a leaf. */
  leafSize: i32;
  /** Pixels to a unit of nearness, when polygons are compared. */
  depthScale: f32;
  nodes: HullNode;
  nodeCount: i32;
  /** Room for HULL_CORNERS corners for each node. */
  hulls: Doubles;
  members: Ints;
  /** The rivals that a search has found, keyed by cell. */
  found: Ints;
  foundCount: i32;

  @inline node(index: i32): HullNode {
    return recordAt<HullNode>(this.nodes, index);
  }

  @inline hull(index: i32): usize {
    return slot(this.hulls, HULL_CORNERS * index);
  }

  /** Lists the rivals that matter in the order that the grid would, since the painting's order follows from theirs. */
  findRivals(polygon: i32, rivals: GrowingList): void {
    this.foundCount = 0;
    search(this, 0, polygon, this.grid.exactFirstCell(polygon));
    sortKeyed(this.found, this.foundCount);
    for (let at = 0; at < this.foundCount; at++) rivals.push(i32(keyedAt(this.found, at)));
  }
}

/** The polygon's outline is in `polygons.shape` throughout. */
function search(tree: HullTree, index: i32, polygon: i32, firstCell: v128): void {
  const polygons = tree.polygons;
  const node = tree.node(index);
  if (!polygons.at(polygon).mayHide(node.box, node.farthest) || !hidesBackdrop(tree, polygon, index)) return;
  if (node.secondChild) {
    search(tree, index + 1, polygon, firstCell);
    search(tree, node.secondChild, polygon, firstCell);
    node.farthest = min(tree.node(index + 1).farthest, tree.node(node.secondChild).farthest);
    return;
  }
  node.farthest = Infinity;
  for (let at = node.from; at < node.to; at++) {
    const member = intAt(tree.members, at);
    const rival = polygons.at(member);
    if (rival.state === PaintState.painted) continue;
    node.farthest = min(node.farthest, rival.farthest);
    if (member === polygon || !polygons.at(polygon).mayHide(rival.box, rival.farthest)) continue;
    const cell = tree.grid.indexOf(i32x4.max_s(firstCell, tree.grid.firstCell(rival.box)));
    setKeyed(tree.found, tree.foundCount++, (u64(cell) << 32) | u64(member));
  }
}

/** A tie counts, since of two polygons in one plane either may have to go first. */
function hidesBackdrop(tree: HullTree, polygon: i32, index: i32): bool {
  const node = tree.node(index);
  const listed = tree.polygons.listed(polygon);
  const a = planeTerm(listed, 0) - node.a;
  const b = planeTerm(listed, 1) - node.b;
  const terms = abs(node.c) + LARGEST_COORDINATE * (abs(node.a) + abs(node.b) + abs(a) + abs(b));
  const c = planeTerm(listed, 2) - node.c + MARGIN * terms;
  const shape = tree.polygons.shape;
  if (shape.greatest(a, b) + c < 0) return false;
  const hull = tree.polygons.other.load(tree.hull(index), node.cornerCount);
  if (shape.hasBeyondAnEdge(hull)) return false;
  for (let to = 0, from = hull.size - 1; to < hull.size; from = to++) {
    const start = vectorAt(hull.corners, from);
    const end = vectorAt(hull.corners, to);
    // Rounding can leave a hull not quite convex, so an edge must be seen to have all of it inside.
    if (shape.isOnSide(start, end, -1) && hull.isOnSide(start, end, 1)) return false;
  }
  return hull.keepInside(shape).greatest(a, b) + c >= 0;
}

/** Groups the whole triangles that are not yet painted. */
export function buildHullTree(tree: HullTree): void {
  const polygons = tree.polygons;
  polygons.layOutWorkspace();
  let count = 0;
  let nearest: f32 = -Infinity;
  for (let polygon = 0; polygon < polygons.wholeCount; polygon++) {
    if (polygons.at(polygon).state !== PaintState.painted) setInt(tree.members, count++, polygon);
    nearest = max(nearest, polygons.at(polygon).nearest);
  }
  const depth = nearest - polygons.at(0).farthest;
  tree.depthScale = depth > 0 ? f32(tree.grid.cellSize * max(tree.grid.columns, tree.grid.rows)) / depth : 0;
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

function widen(hull: PieceOutline, corners: usize, count: i32): void {
  for (let k = 0; k < count; k++) setVector(hull.corners, hull.size++, vectorAt(corners, k));
  wrap(hull);
}

function keepHull(tree: HullTree, index: i32, hull: PieceOutline): void {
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
