// A bounding volume hierarchy over convex shapes in the plane: polygons or segments. Each has a key, which may
// change, and a search finds the least key among the shapes that meet a region.
//
// The boxes of a fan's slivers all overlap, but the slivers under one node make a wedge. So a node whose boxes are
// crowded is also bounded by a convex hull, which is made when a search first needs it.

import { Paths } from "../../../math/paths.js";
import { doubles, ints, withRoom } from "../../../util/arrays.js";
import { HullBuilder, isBeyondASide, writeSides } from "./hull.js";

/** The key of a shape that no search finds. Every shape has it at first. */
export const ABSENT = 0x3fffffff;

const LEAF_SIZE = 6;
/** How many times over its shapes' boxes must cover a node's box. A layer of a plain mesh does so twice. */
const CROWDED = 4;

class Node {
  left = Number.POSITIVE_INFINITY;
  top = Number.POSITIVE_INFINITY;
  right = Number.NEGATIVE_INFINITY;
  bottom = Number.NEGATIVE_INFINITY;
  leastKey = ABSENT;
  needsHull = false;
  /** Its number among the tree's hulls, once it has one. */
  hull = -1;
  low: Node | undefined;
  high: Node | undefined;
  readonly parent: Node | undefined;
  /** Its run of the tree's order. */
  readonly from: number;
  readonly to: number;

  constructor(parent: Node | undefined, from: number, to: number) {
    this.parent = parent;
    this.from = from;
    this.to = to;
  }
}

export class HullTree {
  private readonly shapes: Paths;
  private readonly boxes: Float64Array;
  private readonly keys: Int32Array;
  private readonly order: Int32Array;
  private readonly leaves: Node[];
  private readonly root: Node;
  private readonly builder = new HullBuilder();
  private readonly hulls = new Paths();
  /** Three numbers for each corner of each hull. */
  private hullSides: Float64Array = doubles(64);
  private readonly stack: Node[] = [];
  private regionSides: Float64Array = doubles(64);
  private shapeSides: Float64Array = doubles(64);

  constructor(shapes: Paths) {
    this.shapes = shapes;
    this.boxes = shapes.boxes();
    this.keys = ints(shapes.count).fill(ABSENT);
    this.order = ints(shapes.count);
    for (let shape = 0; shape < shapes.count; shape++) this.order[shape] = shape;
    this.leaves = new Array(shapes.count);
    this.root = this.build(undefined, 0, shapes.count);
  }

  setKey(shape: number, key: number): void {
    const { keys, order } = this;
    if (keys[shape] === key) return;
    keys[shape] = key;
    let node: Node | undefined = this.leaves[shape];
    let least = ABSENT;
    for (let at = node.from; at < node.to; at++) least = Math.min(least, keys[order[at]]);
    while (node && node.leastKey !== least) {
      node.leastKey = least;
      node = node.parent;
      if (node?.low && node.high) least = Math.min(node.low.leastKey, node.high.leastKey);
    }
  }

  /**
   * The least key of a shape that reaches more than `depth` into a convex region, and that `accepts` takes, or ABSENT.
   * With a negative depth, shapes that touch the region or nearly do are included.
   */
  leastKey(region: Float64Array, size: number, depth: number, accepts?: (shape: number) => boolean): number {
    this.regionSides = withRoom(this.regionSides, 3 * size);
    const { stack, keys, order, boxes, shapes, hulls, regionSides: sides } = this;
    const length = 3 * size;
    writeSides(region, 0, 2 * size, sides, 0);
    let left = region[0];
    let top = region[1];
    let right = left;
    let bottom = top;
    for (let at = 2; at < 2 * size; at += 2) {
      left = Math.min(left, region[at]);
      top = Math.min(top, region[at + 1]);
      right = Math.max(right, region[at]);
      bottom = Math.max(bottom, region[at + 1]);
    }
    left += depth;
    top += depth;
    right -= depth;
    bottom -= depth;

    let least = ABSENT;
    stack[0] = this.root;
    for (let waiting = 1; waiting > 0; ) {
      const node = stack[--waiting];
      if (node.leastKey >= least) continue;
      if (node.left >= right || node.top >= bottom || node.right <= left || node.bottom <= top) continue;
      if (node.needsHull) {
        const hull = node.hull < 0 ? this.hullOf(node) : node.hull;
        const first = hulls.start(hull);
        const end = hulls.start(hull + 1);
        if (isBeyondASide(this.hullSides, 3 * first, 3 * end, region, 0, 2 * size, depth)) continue;
        if (isBeyondASide(sides, 0, length, hulls.points, 2 * first, 2 * end, depth)) continue;
      } else if (isBoxBeyondASide(sides, length, node, depth)) continue;

      const { low, high } = node;
      if (low && high) {
        const isLowFirst = low.leastKey <= high.leastKey;
        stack[waiting++] = isLowFirst ? high : low;
        stack[waiting++] = isLowFirst ? low : high;
        continue;
      }
      for (let at = node.from; at < node.to; at++) {
        const shape = order[at];
        const box = 4 * shape;
        if (keys[shape] >= least) continue;
        if (boxes[box] >= right || boxes[box + 1] >= bottom || boxes[box + 2] <= left || boxes[box + 3] <= top)
          continue;
        const from = 2 * shapes.start(shape);
        const to = 2 * shapes.start(shape + 1);
        if (isBeyondASide(sides, 0, length, shapes.points, from, to, depth)) continue;
        if (accepts ? accepts(shape) : this.isReachedInto(shape, region, size, depth)) least = keys[shape];
      }
    }
    return least;
  }

  private isReachedInto(shape: number, region: Float64Array, size: number, depth: number): boolean {
    const { shapes } = this;
    this.shapeSides = withRoom(this.shapeSides, 3 * shapes.size(shape));
    writeSides(shapes.points, 2 * shapes.start(shape), 2 * shapes.start(shape + 1), this.shapeSides, 0);
    return !isBeyondASide(this.shapeSides, 0, 3 * shapes.size(shape), region, 0, 2 * size, depth);
  }

  /** Splits on whichever side of the boxes varies most, which parts long shapes from short as well as left from right. */
  private build(parent: Node | undefined, from: number, to: number): Node {
    const { boxes, order } = this;
    const node = new Node(parent, from, to);
    let { left, top, right, bottom } = node;
    let lastLeft = right;
    let lastTop = right;
    let firstRight = left;
    let firstBottom = left;
    let area = 0;
    for (let at = from; at < to; at++) {
      const box = 4 * order[at];
      const x0 = boxes[box];
      const y0 = boxes[box + 1];
      const x1 = boxes[box + 2];
      const y1 = boxes[box + 3];
      if (x0 < left) left = x0;
      if (x0 > lastLeft) lastLeft = x0;
      if (y0 < top) top = y0;
      if (y0 > lastTop) lastTop = y0;
      if (x1 < firstRight) firstRight = x1;
      if (x1 > right) right = x1;
      if (y1 < firstBottom) firstBottom = y1;
      if (y1 > bottom) bottom = y1;
      area += (x1 - x0) * (y1 - y0);
    }
    node.left = left;
    node.top = top;
    node.right = right;
    node.bottom = bottom;
    node.needsHull = area > CROWDED * (right - left) * (bottom - top);
    if (to - from <= LEAF_SIZE) {
      for (let at = from; at < to; at++) this.leaves[order[at]] = node;
      return node;
    }
    const spreads = [lastLeft - left, lastTop - top, right - firstRight, bottom - firstBottom];
    const side = spreads.indexOf(Math.max(spreads[0], spreads[1], spreads[2], spreads[3]));
    const middle = this.partition(from, to, side, [left, top, firstRight, firstBottom][side] + spreads[side] / 2);
    node.low = this.build(node, from, middle);
    node.high = this.build(node, middle, to);
    return node;
  }

  private partition(from: number, to: number, side: number, limit: number): number {
    const { boxes, order } = this;
    let middle = from;
    for (let at = from; at < to; at++) {
      const shape = order[at];
      if (boxes[4 * shape + side] >= limit) continue;
      order[at] = order[middle];
      order[middle++] = shape;
    }
    return middle === from || middle === to ? (from + to) >> 1 : middle;
  }

  private hullOf(node: Node): number {
    if (node.hull >= 0) return node.hull;
    const { hulls, builder } = this;
    if (node.low && node.high) {
      const low = this.hullOf(node.low);
      const high = this.hullOf(node.high);
      builder.add(hulls, low);
      builder.add(hulls, high);
    } else for (let at = node.from; at < node.to; at++) builder.add(this.shapes, this.order[at]);
    const first = hulls.pointCount;
    node.hull = hulls.count;
    builder.finish(hulls);
    this.hullSides = withRoom(this.hullSides, 3 * hulls.pointCount);
    writeSides(hulls.points, 2 * first, 2 * hulls.pointCount, this.hullSides, 3 * first);
    return node.hull;
  }
}

function isBoxBeyondASide(sides: Float64Array, length: number, box: Node, depth: number): boolean {
  for (let side = 0; side < length; side += 3) {
    const a = sides[side];
    const b = sides[side + 1];
    if (a * (a > 0 ? box.right : box.left) + b * (b > 0 ? box.bottom : box.top) + sides[side + 2] <= depth) return true;
  }
  return false;
}
