// Finds T-junctions: vertices that lie along an edge without being its ends. The vertices are put in a k-d tree.

import { doubleAt, intAt, pointAt, recordAt, setInt } from "../../kernel/memory.kernel";
import { Doubles, Ints } from "../../kernel/types.kernel";

const VERTICES_PER_LEAF = 8;

@unmanaged
export class JunctionNode {
  split: f64;
  /** −1 in a leaf. */
  axis: i32;
  from: i32;
  to: i32;
  /** The child above the split. The one below follows its parent. */
  above: i32;
}

@unmanaged
export class JunctionSearch {
  positions: Doubles;
  /** Two vertices for each edge. */
  ends: Ints;
  vertices: Ints;
  /** Room for twice as many as there are vertices. */
  nodes: JunctionNode;
  nodeCount: i32;
  tolerance: f64;
  /** It receives the vertices along one edge. */
  found: Ints;
  foundCount: i32;

  @inline coordinate(vertex: i32, axis: i32): f64 {
    return doubleAt(this.positions, 3 * vertex + axis);
  }
}

/** Splits some of the vertices across the middle of their box's longest side, and returns the node. */
export function buildJunctionNode(search: JunctionSearch, from: i32, to: i32): i32 {
  const index = search.nodeCount++;
  const node = recordAt(search.nodes, index);
  node.from = from;
  node.to = to;
  node.axis = -1;
  let longest = search.tolerance;
  for (let axis = 0; axis < 3 && to - from > VERTICES_PER_LEAF; axis++) {
    let low: f64 = Infinity;
    let high: f64 = -Infinity;
    for (let at = from; at < to; at++) {
      const value = search.coordinate(intAt(search.vertices, at), axis);
      if (value < low) low = value;
      if (value > high) high = value;
    }
    if (high - low <= longest) continue;
    longest = high - low;
    node.axis = axis;
    node.split = 0.5 * (low + high);
  }
  if (node.axis < 0) return index;
  let middle = from;
  for (let at = from; at < to; at++) {
    const vertex = intAt(search.vertices, at);
    if (search.coordinate(vertex, node.axis) >= node.split) continue;
    setInt(search.vertices, at, intAt(search.vertices, middle));
    setInt(search.vertices, middle++, vertex);
  }
  buildJunctionNode(search, from, middle);
  node.above = buildJunctionNode(search, middle, to);
  return index;
}

/** The place of the first of `edges` from..to that has vertices along it, or `to`. */
export function nextJunction(search: JunctionSearch, edges: Ints, from: i32, to: i32): i32 {
  search.foundCount = 0;
  for (let at = from; at < to; at++) {
    const edge = intAt(edges, at);
    gatherAlong(search, 0, intAt(search.ends, 2 * edge), intAt(search.ends, 2 * edge + 1), 0, 1);
    if (search.foundCount > 0) return at;
  }
  return to;
}

/** Only the part of the edge from the share `enter` of its length to `leave` is near this node. */
function gatherAlong(search: JunctionSearch, index: i32, a: i32, b: i32, enter: f64, leave: f64): void {
  const node = recordAt(search.nodes, index);
  if (node.axis < 0) {
    for (let at = node.from; at < node.to; at++) {
      const vertex = intAt(search.vertices, at);
      if (vertex !== a && vertex !== b && isAlong(search, vertex, a, b))
        setInt(search.found, search.foundCount++, vertex);
    }
    return;
  }
  for (let side = -1; side <= 1; side += 2) {
    const start = f64(side) * (search.coordinate(a, node.axis) - node.split) + search.tolerance;
    const end = f64(side) * (search.coordinate(b, node.axis) - node.split) + search.tolerance;
    if (start < 0 && end < 0) continue;
    const first = start < 0 ? max(enter, start / (start - end)) : enter;
    const last = end < 0 ? min(leave, start / (start - end)) : leave;
    if (first <= last) gatherAlong(search, side < 0 ? index + 1 : node.above, a, b, first, last);
  }
}

function isAlong(search: JunctionSearch, vertex: i32, a: i32, b: i32): bool {
  const start = pointAt(search.positions, a);
  const end = pointAt(search.positions, b);
  const point = pointAt(search.positions, vertex);
  const ux = end.x - start.x;
  const uy = end.y - start.y;
  const uz = end.z - start.z;
  const vx = point.x - start.x;
  const vy = point.y - start.y;
  const vz = point.z - start.z;
  const along = ux * vx + uy * vy + uz * vz;
  const squared = ux * ux + uy * uy + uz * uz;
  if (along <= 0 || along >= squared) return false;
  return vx * vx + vy * vy + vz * vz - (along * along) / squared <= search.tolerance * search.tolerance;
}
