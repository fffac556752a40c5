// Builds the hierarchy by the surface area heuristic over binned centres (Wald 2007).
//
// Nodes work on separate ranges of boxes, so threads share them out. That changes where a node is stored, never the tree.

import { Lanes3 } from "../../kernel/lanes/lanes.kernel";
import { add, dot3, splat, sub } from "../../kernel/lanes/simd.kernel";
import { intLane, recordAt, slot } from "../../kernel/memory.kernel";
import { Bytes, Floats, Ints } from "../../kernel/types.kernel";
import { Geometry } from "../geometry.kernel";
import { Bvh, Leaf, Node } from "./bvh.kernel";

const BINS = 16;
/** Below this depth ranges are simply halved, which bounds the traversal's stack. */
const DEEPEST_CHOICE = 40;
export const BVH_SCRATCH_BYTES = 2048;
/** The leaves that one task fills. */
export const LEAF_CHUNK = 1024;

/** One for each thread. */
@unmanaged
export class BvhBuilder {
  bvh: Bvh;
  /** A box is its low corner, and its high corner with the triangle's index in the fourth lane. */
  boxes: Floats;
  /** Each leaf's four members. Their corners wait for `fillLeaves`, when it is known how many leaves there are. */
  members: Ints;
  scratch: Bytes;
  /** Of the deepest node that it has built. */
  depth: i32;

  @inline box(index: i32): usize {
    return this.boxes + (usize(index) << 5);
  }

  @inline part(index: i32): Part {
    return changetype<Part>(this.scratch + (usize(index) << 6));
  }
}

/** An index read as a float is denormal, and slow to add. @inline */
function highOf(box: usize): v128 {
  return i32x4.replace_lane(v128.load(box, 16), 3, 0);
}

/** Returns the index of the next box. */
export function boxTriangles(builder: BvhBuilder, from: i32, to: i32, firstBox: i32): i32 {
  const geometry = builder.bvh.geometry;
  for (let t = from, box = builder.box(firstBox); t < to; t++, box += 32) {
    const row = geometry.row(t);
    const a = geometry.narrowCorner(row, 0);
    const b = geometry.narrowCorner(row, 1);
    const c = geometry.narrowCorner(row, 2);
    v128.store(box, f32x4.pmin(f32x4.pmin(a, b), c));
    v128.store(box, i32x4.replace_lane(f32x4.pmax(f32x4.pmax(a, b), c), 3, t), 16);
  }
  return firstBox + to - from;
}

/** Builds a node and all below it, depth first, so that its boxes stay in the cache. */
export function buildSubtree(builder: BvhBuilder, index: i32, _: i32): i32 {
  buildNode(builder, index, 0);
  const node = recordAt<Node>(builder.bvh.nodes, index);
  for (let k = 0; k < 4; k++) if (intLane(node.children, k) > 0) buildSubtree(builder, intLane(node.children, k), 0);
  return 0;
}

/** A range of boxes with its bounds, on its way to being a child. */
@unmanaged
class Part {
  low: v128;
  high: v128;
  from: i32;
  to: i32;
}

/** Splits the part with the largest surface until there are four. */
export function buildNode(builder: BvhBuilder, index: i32, _: i32): i32 {
  const node = recordAt<Node>(builder.bvh.nodes, index);
  builder.depth = max(builder.depth, node.depth);
  let parts = 1;
  setPart(builder, builder.part(0), node.from, node.to);
  for (; parts < 4; parts++) {
    let widest = -1;
    let most: f32 = -1;
    for (let k = 0; k < parts; k++) {
      const part = builder.part(k);
      const surface = halfSurface(part.low, part.high);
      if (part.to - part.from <= 4 || surface <= most) continue;
      widest = k;
      most = surface;
    }
    if (widest < 0) break;
    const part = builder.part(widest);
    const middle = node.depth > DEEPEST_CHOICE ? (part.from + part.to) >> 1 : partition(builder, part);
    setPart(builder, builder.part(parts), middle, part.to);
    setPart(builder, part, part.from, middle);
  }
  for (let k = parts; k < 4; k++) setPart(builder, builder.part(k), 0, 0);

  node.low.setLanes(builder.part(0).low, builder.part(1).low, builder.part(2).low, builder.part(3).low);
  node.high.setLanes(builder.part(0).high, builder.part(1).high, builder.part(2).high, builder.part(3).high);
  addChildren(builder, node);
  return 0;
}

/** Siblings are stored side by side. */
function addChildren(builder: BvhBuilder, node: Node): void {
  const bvh = builder.bvh;
  let nodes = 0;
  let leaves = 0;
  for (let k = 0; k < 4; k++) {
    const size = builder.part(k).to - builder.part(k).from;
    nodes += i32(size > 4);
    leaves += i32(size > 0 && size <= 4);
  }
  let nextNode = nodes ? atomic.add<i32>(changetype<usize>(bvh), nodes, offsetof<Bvh>("nodeCount")) : 0;
  let nextLeaf = leaves ? atomic.add<i32>(changetype<usize>(bvh), leaves, offsetof<Bvh>("leafCount")) : 0;
  for (let k = 0; k < 4; k++) {
    const part = builder.part(k);
    const size = part.to - part.from;
    let child = 0;
    if (size > 4) {
      child = nextNode++;
      const unbuilt = recordAt<Node>(bvh.nodes, child);
      unbuilt.from = part.from;
      unbuilt.to = part.to;
      unbuilt.depth = node.depth + 1;
    } else if (size > 0) {
      listMembers(builder, nextLeaf, part.from, size);
      child = ~nextLeaf++;
    }
    store<i32>(changetype<usize>(node) + (usize(k) << 2), child, offsetof<Node>("children"));
  }
}

function setPart(builder: BvhBuilder, part: Part, from: i32, to: i32): void {
  let low = splat(1e18);
  let high = splat(-1e18);
  for (let box = builder.box(from), end = builder.box(to); box < end; box += 32) {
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
function partition(builder: BvhBuilder, part: Part): i32 {
  const start = builder.box(part.from);
  const end = builder.box(part.to);
  let least = splat(1e18);
  let most = splat(-1e18);
  for (let box = start; box < end; box += 32) {
    const centre = add(v128.load(box), highOf(box));
    least = f32x4.pmin(least, centre);
    most = f32x4.pmax(most, centre);
  }
  const spans = builder.scratch + 256;
  v128.store(spans, sub(most, least));
  v128.store(spans, least, 16);
  let axis: usize = load<f32>(spans, 4) > load<f32>(spans) ? 4 : 0;
  if (load<f32>(spans, 8) > load<f32>(spans + axis)) axis = 8;
  if (!(load<f32>(spans + axis) > 1e-30)) return (part.from + part.to) >> 1;
  const binCount = min(BINS, part.to - part.from);
  const origin = load<f32>(spans + axis, 16);
  const scale = (f32(binCount) - 0.01) / load<f32>(spans + axis);

  const bins = spans + 64;
  for (let k = 0; k < binCount; k++) setPart(builder, changetype<Part>(bins + (usize(k) << 6)), 0, 0);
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
  return i32((left - builder.boxes) >> 5);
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

function listMembers(builder: BvhBuilder, leaf: i32, from: i32, size: i32): void {
  const a = load<i32>(builder.box(from), 28);
  const b = load<i32>(builder.box(from + min(1, size - 1)), 28);
  const c = load<i32>(builder.box(from + min(2, size - 1)), 28);
  const d = load<i32>(builder.box(from + size - 1), 28);
  v128.store(slot(builder.members, leaf), i32x4(a, b, c, d));
}

export function fillLeaves(builder: BvhBuilder, task: i32, _: i32): i32 {
  const bvh = builder.bvh;
  const geometry = bvh.geometry;
  for (let index = task * LEAF_CHUNK, end = min(index + LEAF_CHUNK, bvh.leafCount); index < end; index++) {
    const members = v128.load(slot(builder.members, index));
    const leaf = recordAt<Leaf>(bvh.leaves, index);
    const a = i32x4.extract_lane(members, 0);
    const b = i32x4.extract_lane(members, 1);
    const c = i32x4.extract_lane(members, 2);
    const d = i32x4.extract_lane(members, 3);
    for (let k = 0; k < 3; k++) {
      const corner = recordAt<Lanes3>(leaf.a, k);
      corner.setLanes(
        cornerOf(geometry, a, k),
        cornerOf(geometry, b, k),
        cornerOf(geometry, c, k),
        cornerOf(geometry, d, k),
      );
    }
    leaf.members = members;
  }
  return 0;
}

/** @inline */
function cornerOf(geometry: Geometry, triangle: i32, k: usize): v128 {
  return triangle < 0 ? splat(0) : geometry.narrowCorner(geometry.row(triangle), k);
}
