// The curves where surfaces pass through each other. Two triangles that do so overlap on the screen and in depth, so
// the occluders' tree finds the pairs. Each cuts a segment from the other's plane, and they share what the two have in common.

import { intAt, Point, pointAt, recordAt, setInt } from "../../kernel/memory.kernel";
import { Doubles } from "../../kernel/types.kernel";
import { mix } from "../hiding/line.kernel";
import { OccluderSet } from "../hiding/occluders.kernel";
import { hasVertex } from "../hiding/prism.kernel";
import { SEARCH_CHUNK, Search } from "../hiding/search.kernel";
import { placesMetBy } from "../hiding/strips.kernel";
import { OccluderTree } from "../hiding/tree.kernel";

/** A crossing is its two ends on the stage, and then its two triangles, the nearer first. */
export const CROSSING_DOUBLES = 8;

@unmanaged
export class Intersector {
  tree: OccluderTree;
  search: Search;
  /** How far the files' rounding may have moved a corner. */
  rounding: f64;
  /** A corner this near a plane is in it. */
  inPlane: f64;
  /** Room for two segments. */
  cuts: Doubles;
}

/** A step that writes the crossings of a chunk of occluders, and returns how many doubles they need. */
export function findCrossings(intersector: Intersector, task: i32, _previous: i32): i32 {
  const search = intersector.search;
  search.begin(task);
  const end = min(search.itemCount, (task + 1) * SEARCH_CHUNK);
  for (let place = task * SEARCH_CHUNK; place < end && search.written <= search.room; place++)
    crossOthers(intersector, place);
  return search.written;
}

/** A pair is taken by the earlier in the list. But a piece stands for its whole triangle, so it takes all whole ones. */
function crossOthers(intersector: Intersector, place: i32): void {
  const tree = intersector.tree;
  const set = tree.set;
  const search = intersector.search;
  const own = intAt(set.list, place);
  const triangle = set.triangleOf(own);
  const least = own < 0 ? 0 : place + 1;
  const a = set.onScreen(own, 0);
  const b = set.onScreen(own, 1);
  const c = set.onScreen(own, 2);
  surround(search, set, own);
  setInt(search.stack, 0, 0);
  for (let waiting = 1; waiting > 0; ) {
    const index = intAt(search.stack, --waiting);
    const node = recordAt(tree.nodes, index);
    let met = i32x4.bitmask(i32x4.gt_s(node.ends, i32x4.splat(least))) & search.region.childrenOf(node);
    if (met && node.isCrowded) {
      const prism = recordAt(tree.prisms, index);
      if (hasVertex(set.mesh, triangle, prism.hub) || prism.excludes(set.mesh, triangle)) continue;
      if (own >= 0) met &= recordAt(tree.strips, index).metBy(a, b, c);
    }
    for (; met; met &= met - 1) {
      const k = ctz(met);
      if (node.child(k)) {
        setInt(search.stack, waiting++, node.child(k));
        continue;
      }
      const first = max(least, node.first(k));
      let places = search.region.placesOf(tree, first, node.end(k));
      if (node.isCrowded && own >= 0) places &= placesMetBy(tree.leafStrips, first, node.end(k), a, b, c);
      for (; places; places &= places - 1) {
        const other = intAt(set.list, first + ctz(places));
        if ((other >= 0 || other > own) && !areNeighbours(set, triangle, set.triangleOf(other)))
          crossPair(intersector, own, other);
      }
    }
  }
}

/** Sets the region to an occluder's box, and to the strip along its longest side. */
function surround(search: Search, set: OccluderSet, occluder: i32): void {
  search.own.measure(set, occluder);
  search.region.setBox(search.own);
  const a = set.onScreen(occluder, 0);
  const b = set.onScreen(occluder, 1);
  const c = set.onScreen(occluder, 2);
  const size = set.view.width + set.view.height;
  if (occluder < 0) search.region.setStrip(a, a, a, size);
  else if (apart(a, b) > apart(a, c)) search.region.setStrip(a, b, c, size);
  else search.region.setStrip(a, c, b, size);
}

/** @inline */
function apart(a: Point, b: Point): f64 {
  return abs(a.x - b.x) + abs(a.y - b.y);
}

/** @inline */
function areNeighbours(set: OccluderSet, a: i32, b: i32): bool {
  const mesh = set.mesh;
  const shared = i32(hasVertex(mesh, b, mesh.vertex(a, 0))) | i32(hasVertex(mesh, b, mesh.vertex(a, 1)));
  return (shared | i32(hasVertex(mesh, b, mesh.vertex(a, 2)))) !== 0;
}

function crossPair(intersector: Intersector, own: i32, other: i32): void {
  const set = intersector.tree.set;
  const search = intersector.search;
  const ownCut = intersector.cuts;
  const otherCut = ownCut + 48;
  if (!cut(intersector, set.triangleOf(own), set.triangleOf(other), ownCut)) return;
  if (!cut(intersector, set.triangleOf(other), set.triangleOf(own), otherCut)) return;
  if (liesIn(set, set.triangleOf(own), set.triangleOf(other), intersector.rounding)) return;
  if (liesIn(set, set.triangleOf(other), set.triangleOf(own), intersector.rounding)) return;
  const a = search.own;
  const b = search.other;
  b.measure(set, other);
  if (!a.meets(b) || a.nearest > b.farthest || b.nearest > a.farthest) return;
  // Either of the two may have found the other, and the result must not tell which.
  const isFirst = a.nearest === b.nearest ? set.triangleOf(own) < set.triangleOf(other) : a.nearest < b.nearest;
  if (!writeShared(search, isFirst ? ownCut : otherCut, isFirst ? otherCut : ownCut)) return;
  search.write(set.triangleOf(isFirst ? own : other));
  search.write(set.triangleOf(isFirst ? other : own));
}

/** Whether only rounding keeps a triangle out of another's own plane, or its shared one, as with a window of the next storey. */
function liesIn(set: OccluderSet, triangle: i32, other: i32, rounding: f64): bool {
  let farthest: f64 = 0;
  for (let k = 0; k < 3; k++) farthest = max(farthest, abs(set.distance(other, set.mesh.corner(triangle, k))));
  if (farthest < rounding) return true;
  const geometry = set.view.geometry;
  const shared = geometry.sharedPlane(other);
  if (!changetype<usize>(shared)) return false;
  for (let k = 0; k < 3; k++) {
    const corner = set.mesh.corner(triangle, k);
    if (abs(shared.dot(corner.x, corner.y, corner.z) - shared.offset) > 8 * geometry.thickness) return false;
  }
  return true;
}

/** Finds the segment that another triangle's plane cuts from a triangle. */
function cut(intersector: Intersector, triangle: i32, cutter: i32, ends: Doubles): bool {
  const set = intersector.tree.set;
  let written = 0;
  let from = set.mesh.corner(triangle, 2);
  let before = snapped(set.distance(cutter, from), intersector.inPlane);
  for (let k = 0; k < 3; k++) {
    const to = set.mesh.corner(triangle, k);
    const after = snapped(set.distance(cutter, to), intersector.inPlane);
    if (before < 0 !== after < 0) mix(from, to, before / (before - after), pointAt(ends, written++));
    from = to;
    before = after;
  }
  return written > 0;
}

/** A corner in the plane counts as in front of it, so a curve along an edge is found from one side. @inline */
function snapped(distance: f64, inPlane: f64): f64 {
  return abs(distance) < inPlane ? 0 : distance;
}

/** Writes what one segment shares with another on the same line, if anything. */
function writeShared(search: Search, ends: Doubles, other: Doubles): bool {
  const start = pointAt(ends, 0);
  const x = pointAt(ends, 1).x - start.x;
  const y = pointAt(ends, 1).y - start.y;
  const z = pointAt(ends, 1).z - start.z;
  const p = pointAt(other, 0);
  const q = pointAt(other, 1);
  const squared = x * x + y * y + z * z;
  const from = x * (p.x - start.x) + y * (p.y - start.y) + z * (p.z - start.z);
  const to = x * (q.x - start.x) + y * (q.y - start.y) + z * (q.z - start.z);
  const low = max(0, min(from, to) / squared);
  const high = min(1, max(from, to) / squared);
  if (!(low < high)) return false;
  for (let end = 0; end < 2; end++) {
    const share = end ? high : low;
    search.write(start.x + share * x);
    search.write(start.y + share * y);
    search.write(start.z + share * z);
  }
  return true;
}
