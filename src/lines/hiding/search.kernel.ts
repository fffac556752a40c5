// What one thread needs to search the occluders' tree, and to hand back what it finds.

import { Point, slot } from "../../kernel/memory.kernel";
import { Doubles, Ints } from "../../kernel/types.kernel";
import { Extent } from "./occluders.kernel";
import { STRIP_MARGIN } from "./strips.kernel";
import { OccluderNode, OccluderTree } from "./tree.kernel";

/** A task takes so many lines or occluders. */
export const SEARCH_CHUNK = 256;
/** In pixels. */
const SEGMENT_MARGIN: f32 = 0.01;

/** The part of the screen that is searched: within a box, between two depths, and in a strip that may be slanted. */
@unmanaged
export class Region {
  /** Right, bottom, −left and −top, which a box that meets it does not exceed. */
  limits: v128;
  nearest: f32;
  farthest: f32;
  /** The strip is where x·acrossX + y·acrossY is from `low` to `high`. */
  acrossX: f32;
  acrossY: f32;
  low: f32;
  high: f32;

  setBox(extent: Extent): void {
    this.limits = f32x4(f32(extent.right), f32(extent.bottom), -f32(extent.left), -f32(extent.top));
    this.setDepths(extent.nearest, extent.farthest);
  }

  /** Sets the box to one a little larger than a segment's. */
  setSegment(a: Point, b: Point): void {
    const limits = f32x4(f32(max(a.x, b.x)), f32(max(a.y, b.y)), -f32(min(a.x, b.x)), -f32(min(a.y, b.y)));
    this.limits = f32x4.add(limits, f32x4.splat(SEGMENT_MARGIN));
  }

  @inline setDepths(nearest: f32, farthest: f32): void {
    this.nearest = nearest;
    this.farthest = farthest;
  }

  /** The strip runs along the line from a to b, and is wide enough for c. No coordinate exceeds `size`. */
  setStrip(a: Point, b: Point, c: Point, size: i32): void {
    const x = a.y - b.y;
    const y = b.x - a.x;
    const margin = STRIP_MARGIN * size * (abs(x) + abs(y));
    this.acrossX = f32(x);
    this.acrossY = f32(y);
    this.low = f32(min(x * a.x + y * a.y, x * c.x + y * c.y) - margin);
    this.high = f32(max(x * a.x + y * a.y, x * c.x + y * c.y) + margin);
  }

  /** A bit for each child whose box meets the region. */
  @inline childrenOf(node: OccluderNode): i32 {
    const at = changetype<usize>(this);
    const across = v128.and(
      f32x4.le(node.left, v128.load32_splat(at)),
      f32x4.le(f32x4.neg(node.right), v128.load32_splat(at, 8)),
    );
    const down = v128.and(
      f32x4.le(node.top, v128.load32_splat(at, 4)),
      f32x4.le(f32x4.neg(node.bottom), v128.load32_splat(at, 12)),
    );
    const deep = v128.and(
      f32x4.le(node.nearest, f32x4.splat(this.farthest)),
      f32x4.ge(node.farthest, f32x4.splat(this.nearest)),
    );
    const left = f32x4.mul(node.left, f32x4.splat(this.acrossX));
    const right = f32x4.mul(node.right, f32x4.splat(this.acrossX));
    const top = f32x4.mul(node.top, f32x4.splat(this.acrossY));
    const bottom = f32x4.mul(node.bottom, f32x4.splat(this.acrossY));
    const inStrip = v128.and(
      f32x4.le(f32x4.add(f32x4.pmin(left, right), f32x4.pmin(top, bottom)), f32x4.splat(this.high)),
      f32x4.ge(f32x4.add(f32x4.pmax(left, right), f32x4.pmax(top, bottom)), f32x4.splat(this.low)),
    );
    return i32x4.bitmask(v128.and(v128.and(across, down), v128.and(deep, inStrip)));
  }

  /** A bit for each place in a leaf's range whose box meets the region's. */
  @inline placesOf(tree: OccluderTree, from: i32, to: i32): i32 {
    let places = 0;
    const limits = this.limits;
    for (let at = slot(tree.boxes, to), first = slot(tree.boxes, from); at > first; ) {
      at -= 16;
      places = 2 * places + ((i32x4.bitmask(f32x4.le(v128.load(at), limits)) + 1) >> 4);
    }
    return places;
  }
}

@unmanaged
export class Search {
  /** The number of lines or occluders that the tasks share. */
  itemCount: i32;
  /** Each of `slots` tasks in a row has room for so many doubles. */
  output: Doubles;
  slots: i32;
  room: i32;
  /** How many the current task has written, or more than `room` if they did not fit. */
  written: i32;
  slot: Doubles;
  region: Region;
  /** Of what is searched for, and of the occluder at hand. */
  own: Extent;
  other: Extent;
  /** Nodes that are still to visit. */
  stack: Ints;

  @inline begin(task: i32): void {
    this.slot = this.output + usize(task % this.slots) * usize(this.room) * 8;
    this.written = 0;
  }

  /** Has the task done again. It returns true, for a search to stop. */
  abandon(): bool {
    this.written = this.room + 1;
    return true;
  }

  @inline write(value: f64): void {
    if (this.written < this.room) store<f64>(this.slot + (usize(this.written) << 3), value);
    this.written++;
  }
}
