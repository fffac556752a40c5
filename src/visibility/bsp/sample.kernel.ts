// The fragments on which a node's candidate planes are scored. Their corners are gathered once for all the candidates.

import { intAt, Point, pointAt, setInt } from "../../kernel/memory.kernel";
import { Doubles, Ints } from "../../kernel/types.kernel";
import { GrowingList } from "../painting/list.kernel";
import { BspFragments } from "./fragments.kernel";
import { BspPlane, THICKNESS } from "./node.kernel";

/** No more than the bits of a mask. */
export const BSP_SAMPLE = 48;
/** Four corners' x, then y, then z. A triangle's last corner is there twice. */
export const BSP_SAMPLE_DOUBLES = 12;

@unmanaged
export class BspSample {
  fragments: BspFragments;
  size: i32;
  members: Ints;
  corners: Doubles;
  /** A bit for each member: whether it has more than four corners, and where the latest plane found any. */
  large: u64;
  behind: u64;
  inFront: u64;

  @inline cornersOf(k: i32): usize {
    return this.corners + usize(k) * 8 * BSP_SAMPLE_DOUBLES;
  }

  /** Evenly from the list from..to. */
  take(list: GrowingList, from: i32, to: i32): void {
    const fragments = this.fragments;
    const size = min(BSP_SAMPLE, to - from);
    let large: u64 = 0;
    for (let k = 0; k < size; k++) {
      const fragment = list.at(from + spread(k, size, to - from));
      setInt(this.members, k, fragment);
      if (fragments.isWhole(fragment)) {
        const last = fragments.triangleCorner(fragment, 2);
        pair(this.cornersOf(k), fragments.triangleCorner(fragment, 0), fragments.triangleCorner(fragment, 1));
        pair(this.cornersOf(k) + 16, last, last);
      } else {
        const part = fragments.part(fragment);
        const points = fragments.points.doubleAt(part.start);
        pair(this.cornersOf(k), pointAt(points, 0), pointAt(points, 1));
        pair(this.cornersOf(k) + 16, pointAt(points, 2), pointAt(points, part.cornerCount - 1));
        large |= u64(part.cornerCount > 4) << u64(k);
      }
    }
    this.size = size;
    this.large = large;
  }

  /** Sets `behind` and `inFront`. */
  classify(plane: BspPlane): void {
    const a = f64x2.splat(plane.a);
    const b = f64x2.splat(plane.b);
    const c = f64x2.splat(plane.c);
    const d = f64x2.splat(plane.d);
    const front = f64x2.splat(THICKNESS);
    const back = f64x2.neg(front);
    let behind: u64 = 0;
    let inFront: u64 = 0;
    for (let at = this.cornersOf(this.size - 1), first = this.corners; at >= first; at -= 8 * BSP_SAMPLE_DOUBLES) {
      const near = distances(at, a, b, c, d);
      const far = distances(at + 16, a, b, c, d);
      behind = (behind << 1) | u64(v128.any_true(f64x2.lt(f64x2.pmin(near, far), back)));
      inFront = (inFront << 1) | u64(v128.any_true(f64x2.gt(f64x2.pmax(near, far), front)));
    }
    for (let rest = this.large; rest; rest &= rest - 1) {
      const side = u64(this.fragments.sideOf(intAt(this.members, i32(ctz(rest))), plane));
      behind |= (side & 1) << ctz(rest);
      inFront |= (side >> 1) << ctz(rest);
    }
    this.behind = behind;
    this.inFront = inFront;
  }

  /** How many the latest plane cuts. */
  @inline spanning(): i32 {
    return i32(popcnt(this.behind & this.inFront));
  }

  /** How many it leaves whole on its fuller side. */
  @inline fuller(): i32 {
    return i32(max(popcnt(this.behind), popcnt(this.inFront))) - this.spanning();
  }
}

/** The kth of `count` places that are spread evenly over a list. @inline */
export function spread(k: i32, count: i32, length: i32): i32 {
  return count === length ? k : i32(((f64(k) + 0.5) * f64(length)) / f64(count));
}

/** @inline */
function pair(to: usize, p: Point, q: Point): void {
  v128.store(to, f64x2(p.x, q.x));
  v128.store(to, f64x2(p.y, q.y), 32);
  v128.store(to, f64x2(p.z, q.z), 64);
}

/** @inline */
function distances(at: usize, a: v128, b: v128, c: v128, d: v128): v128 {
  const xy = f64x2.add(f64x2.mul(a, v128.load(at)), f64x2.mul(b, v128.load(at, 32)));
  return f64x2.add(f64x2.add(xy, f64x2.mul(c, v128.load(at, 64))), d);
}
