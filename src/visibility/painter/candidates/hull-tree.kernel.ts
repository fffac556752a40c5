// Finds overlap candidates among slivers and stacks, whose boxes all overlap. Like polygons are grouped in a tree, and
// each group has a convex bounding polygon, which covers its members on the screen and lies behind them all. What does
// not hide that hides no member, so Newell's tests settle a whole wedge of a fan, or the rest of a stack, at once.

import { intAt, recordAt, slot, vectorAt } from "../../../kernel/memory.kernel";
import { Doubles, Ints } from "../../../kernel/types.kernel";
import { GrowingList } from "../../painting/list.kernel";
import { PaintState } from "../polygon.kernel";
import { PainterPolygons, planeTerm } from "../polygons.kernel";
import { HULL_CORNERS } from "./hull.kernel";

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
  /** The bounding polygon's plane, and the size of its outline. */
  a: f64;
  b: f64;
  c: f64;
  cornerCount: i32;
}

@unmanaged
export class HullTree {
  polygons: PainterPolygons;
  /** The fewest polygons in a leaf. */
  leafSize: i32;
  /** Pixels to a unit of nearness, when polygons are compared. */
  depthScale: f32;
  nodes: HullNode;
  nodeCount: i32;
  /** Room for HULL_CORNERS corners for each node. */
  hulls: Doubles;
  members: Ints;

  @inline node(index: i32): HullNode {
    return recordAt<HullNode>(this.nodes, index);
  }

  @inline hull(index: i32): usize {
    return slot(this.hulls, HULL_CORNERS * index);
  }

  /** Lists the unpainted whole triangles that a polygon might hide, in no order. */
  findCandidates(polygon: i32, found: GrowingList): void {
    this.polygons.load(polygon, this.polygons.shape);
    search(this, 0, polygon, found);
  }
}

/** The polygon's outline is in `polygons.shape` throughout. */
function search(tree: HullTree, index: i32, polygon: i32, found: GrowingList): void {
  const polygons = tree.polygons;
  const node = tree.node(index);
  if (!polygons.at(polygon).mayHide(node.box, node.farthest) || !hidesBound(tree, polygon, index)) return;
  if (node.secondChild) {
    search(tree, index + 1, polygon, found);
    search(tree, node.secondChild, polygon, found);
    node.farthest = min(tree.node(index + 1).farthest, tree.node(node.secondChild).farthest);
    return;
  }
  node.farthest = Infinity;
  for (let at = node.from; at < node.to; at++) {
    const member = intAt(tree.members, at);
    const other = polygons.at(member);
    if (other.state === PaintState.painted) continue;
    node.farthest = min(node.farthest, other.farthest);
    if (polygons.at(polygon).mayHide(other.box, other.farthest)) found.push(member);
  }
}

/** A tie counts, since of two polygons in one plane either may have to go first. */
function hidesBound(tree: HullTree, polygon: i32, index: i32): bool {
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
  // Clipping the hull to the polygon would rule out more, but costs more than the tests that it saves.
  return hull.greatest(a, b) + c >= 0;
}
