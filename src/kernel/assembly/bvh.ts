// Builds a bounding volume hierarchy with four children to a node, by the surface area heuristic over binned centres
// (Wald 2007). A ray is then tested against four boxes, or four triangles, at once.

import { bvhBoxes, bvhLeaves, bvhNodes, bvhScratch, triangles } from "./bound";
import { slot } from "./memory";
import { add, dot3, splat, storeTransposed, sub } from "./simd";
import { narrowPoint } from "./vertices";

/** A child is a node's index, the complement of a leaf's, or 0. An unbuilt node holds its range of boxes instead. */
@unmanaged
export class Node {
  lowX: v128;
  lowY: v128;
  lowZ: v128;
  highX: v128;
  highY: v128;
  highZ: v128;
  children: v128;
  from: i32;
  to: i32;
  depth: i32;
  unused: i32;
}

/** A leaf is x, y, z of three corners, and then the index, of four triangles. A short one repeats its last.
 * A sphere has the complement of its index, and no corners. */
export const LEAF_BYTES: usize = 160;

const BINS = 16;
/** Below this depth ranges are simply halved, which bounds the traversal's stack. */
const DEEPEST_CHOICE = 40;

export let bvhNodeCount: i32 = 0;
export let bvhLeafCount: i32 = 0;
export let bvhDepth: i32 = 0;

/** @inline */
export function nodeAt(index: i32): Node {
  return changetype<Node>(bvhNodes + (usize(index) << 7));
}

/** A box is its low corner, and its high corner with the triangle's index in the fourth lane. @inline */
function boxAt(index: i32): usize {
  return bvhBoxes + (usize(index) << 5);
}

/** An index read as a float is denormal, and slow to add. @inline */
function highOf(box: usize): v128 {
  return i32x4.replace_lane(v128.load(box, 16), 3, 0);
}

/** Returns the index of the next box. */
export function boxTriangles(from: i32, to: i32, firstBox: i32): i32 {
  for (let t = from, box = boxAt(firstBox); t < to; t++, box += 32) {
    const row = slot(triangles, t);
    const a = narrowPoint(load<i32>(row));
    const b = narrowPoint(load<i32>(row, 4));
    const c = narrowPoint(load<i32>(row, 8));
    v128.store(box, f32x4.pmin(f32x4.pmin(a, b), c));
    v128.store(box, i32x4.replace_lane(f32x4.pmax(f32x4.pmax(a, b), c), 3, t), 16);
  }
  return firstBox + to - from;
}

export function buildBvh(boxCount: i32): void {
  bvhNodeCount = 0;
  bvhLeafCount = 0;
  bvhDepth = 0;
  addNode(0, boxCount, 1);
  for (let index = 0; index < bvhNodeCount; index++) buildNode(nodeAt(index));
}

function addNode(from: i32, to: i32, depth: i32): i32 {
  const node = nodeAt(bvhNodeCount);
  node.from = from;
  node.to = to;
  node.depth = depth;
  bvhDepth = max(bvhDepth, depth);
  return bvhNodeCount++;
}

/** A range of boxes with its bounds, on its way to being a child. */
@unmanaged
class Part {
  low: v128;
  high: v128;
  from: i32;
  to: i32;
}

/** @inline */
function partAt(index: i32): Part {
  return changetype<Part>(bvhScratch + (usize(index) << 6));
}

/** Splits the part with the largest surface until there are four. */
function buildNode(node: Node): void {
  let parts = 1;
  setPart(partAt(0), node.from, node.to);
  for (; parts < 4; parts++) {
    let widest = -1;
    let most: f32 = -1;
    for (let k = 0; k < parts; k++) {
      const part = partAt(k);
      const surface = halfSurface(part.low, part.high);
      if (part.to - part.from <= 4 || surface <= most) continue;
      widest = k;
      most = surface;
    }
    if (widest < 0) break;
    const part = partAt(widest);
    const middle = node.depth > DEEPEST_CHOICE ? (part.from + part.to) >> 1 : partition(part);
    setPart(partAt(parts), middle, part.to);
    setPart(part, part.from, middle);
  }
  for (let k = parts; k < 4; k++) setPart(partAt(k), 0, 0);

  const at = changetype<usize>(node);
  storeTransposed(at, partAt(0).low, partAt(1).low, partAt(2).low, partAt(3).low);
  storeTransposed(at + 48, partAt(0).high, partAt(1).high, partAt(2).high, partAt(3).high);
  for (let k = 0; k < 4; k++) {
    const part = partAt(k);
    const size = part.to - part.from;
    const child = size > 4 ? addNode(part.from, part.to, node.depth + 1) : size > 0 ? ~addLeaf(part.from, size) : 0;
    store<i32>(at + (usize(k) << 2), child, offsetof<Node>("children"));
  }
}

function setPart(part: Part, from: i32, to: i32): void {
  let low = splat(1e18);
  let high = splat(-1e18);
  for (let box = boxAt(from), end = boxAt(to); box < end; box += 32) {
    low = f32x4.pmin(low, v128.load(box));
    high = f32x4.pmax(high, highOf(box));
  }
  part.low = low;
  part.high = high;
  part.from = from;
  part.to = to;
}

/** @inline */
function halfSurface(low: v128, high: v128): f32 {
  const size = sub(high, low);
  return dot3(size, v128.shuffle<f32>(size, size, 1, 2, 0, 3));
}

/** Orders a part's boxes into the two groups that cost least, along the widest axis of their centres. */
function partition(part: Part): i32 {
  const start = boxAt(part.from);
  const end = boxAt(part.to);
  let least = splat(1e18);
  let most = splat(-1e18);
  for (let box = start; box < end; box += 32) {
    const centre = add(v128.load(box), highOf(box));
    least = f32x4.pmin(least, centre);
    most = f32x4.pmax(most, centre);
  }
  const spans = bvhScratch + 256;
  v128.store(spans, sub(most, least));
  v128.store(spans, least, 16);
  let axis: usize = load<f32>(spans, 4) > load<f32>(spans) ? 4 : 0;
  if (load<f32>(spans, 8) > load<f32>(spans + axis)) axis = 8;
  if (!(load<f32>(spans + axis) > 1e-30)) return (part.from + part.to) >> 1;
  const binCount = min(BINS, part.to - part.from);
  const origin = load<f32>(spans + axis, 16);
  const scale = (f32(binCount) - 0.01) / load<f32>(spans + axis);

  const bins = spans + 64;
  for (let k = 0; k < binCount; k++) setPart(changetype<Part>(bins + (usize(k) << 6)), 0, 0);
  for (let box = start; box < end; box += 32) {
    const bin = changetype<Part>(bins + (usize(binOf(box + axis, origin, scale)) << 6));
    bin.low = f32x4.pmin(bin.low, v128.load(box));
    bin.high = f32x4.pmax(bin.high, highOf(box));
    bin.to++;
  }
  const firstRight = cheapestSplit(bins, binCount);

  let left = start;
  for (let box = start; box < end; box += 32) {
    const goesLeft = binOf(box + axis, origin, scale) < firstRight;
    const low = v128.load(box);
    const high = v128.load(box, 16);
    v128.store(box, v128.load(left));
    v128.store(box, v128.load(left, 16), 16);
    v128.store(left, low);
    v128.store(left, high, 16);
    left += usize(goesLeft) << 5;
  }
  return i32((left - bvhBoxes) >> 5);
}

/** @inline */
function binOf(coordinate: usize, origin: f32, scale: f32): i32 {
  return i32((load<f32>(coordinate) + load<f32>(coordinate, 16) - origin) * scale);
}

/** A group costs its surface times its number of leaves. The first and last bins are never empty. */
function cheapestSplit(bins: usize, binCount: i32): i32 {
  let best = 1;
  let leastCost = f32.MAX_VALUE;
  for (let pass = 0; pass < 2; pass++) {
    let low = splat(1e18);
    let high = splat(-1e18);
    for (let step = 0, count = 0; step < binCount - 1; step++) {
      const k = pass ? step : binCount - 1 - step;
      const at = bins + (usize(k) << 6);
      low = f32x4.pmin(low, changetype<Part>(at).low);
      high = f32x4.pmax(high, changetype<Part>(at).high);
      count += changetype<Part>(at).to;
      const cost = halfSurface(low, high) * f32((count + 3) >> 2);
      // The first pass leaves in each bin the cost of the group from it to the last.
      if (!pass) store<f32>(at, cost, 48);
      else if (cost + load<f32>(at, 112) < leastCost) {
        leastCost = cost + load<f32>(at, 112);
        best = k + 1;
      }
    }
  }
  return best;
}

/** Notes a leaf's four triangles. Their corners wait for `fillLeaves`, when it is known how many leaves there are. */
function addLeaf(from: i32, size: i32): i32 {
  const a = load<i32>(boxAt(from), 28);
  const b = load<i32>(boxAt(from + min(1, size - 1)), 28);
  const c = load<i32>(boxAt(from + min(2, size - 1)), 28);
  const d = load<i32>(boxAt(from + size - 1), 28);
  v128.store(slot(bvhLeaves, bvhLeafCount), i32x4(a, b, c, d));
  return bvhLeafCount++;
}

/** Spreads the leaves from 16 bytes each to their full size, in place, from the last. */
export function fillLeaves(): void {
  for (let index = bvhLeafCount - 1; index >= 0; index--) {
    const members = v128.load(slot(bvhLeaves, index));
    const leaf = bvhLeaves + usize(index) * LEAF_BYTES;
    const a = i32x4.extract_lane(members, 0);
    const b = i32x4.extract_lane(members, 1);
    const c = i32x4.extract_lane(members, 2);
    const d = i32x4.extract_lane(members, 3);
    for (let k: usize = 0; k < 3; k++)
      storeTransposed(leaf + 48 * k, cornerOf(a, k), cornerOf(b, k), cornerOf(c, k), cornerOf(d, k));
    v128.store(leaf, members, 144);
  }
}

/** @inline */
function cornerOf(triangle: i32, k: usize): v128 {
  return triangle < 0 ? splat(0) : narrowPoint(load<i32>(slot(triangles, triangle) + (k << 2)));
}
