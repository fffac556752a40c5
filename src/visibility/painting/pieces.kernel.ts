// Pieces of triangles, in the order in which they are painted. painting.ts says what a piece is.

import { View } from "../../camera/view/view.kernel";
import { intAt, Point } from "../../kernel/memory.kernel";
import { Floats } from "../../kernel/types.kernel";
import { BspPlane } from "../bsp/node.kernel";
import { LISTED_ID, LISTED_WORDS } from "../listing.kernel";
import { GrowingList } from "./list.kernel";

export const UNCUT = -1;
export const CUT_DOUBLES = 5;

/** It keeps one side, 1 or −1, of the line a·x + b·y + c = 0, of what an earlier cut left. */
@unmanaged
export class PieceCut {
  a: f64;
  b: f64;
  c: f64;
  side: f64;
  earlier: f64;
}

/** A triangle's point at (x, y) is eye + (ray + step)/nearness in perspective, and eye + step + ray·(base − nearness) otherwise. */
@unmanaged
export class BspProjection {
  eye: Point;
  ray: Point;
  rightStep: Point;
  downStep: Point;
  nearnessBase: f64;
  perspective: bool;
}

@unmanaged
export class PaintedPieces {
  view: View;
  /** The listed triangles. */
  listed: Floats;
  /** Each piece's listed triangle and latest cut. */
  triangles: GrowingList;
  latestCuts: GrowingList;
  cuts: GrowingList;
  /** With this, the latest cuts are a BSP tree's, and `cuts` is one thread's room for those of one piece. */
  bspProjection: BspProjection;
  facePlane: BspPlane;

  @inline triangle(index: i32): usize {
    return this.listed + usize(index) * 4 * LISTED_WORDS;
  }

  @inline id(index: i32): i32 {
    return intAt(this.triangle(index), LISTED_ID);
  }

  @inline hasRoom(extra: i32): bool {
    return this.triangles.hasRoom(extra) && this.latestCuts.hasRoom(extra);
  }

  @inline add(triangle: i32, latestCut: i32): void {
    this.triangles.push(triangle);
    this.latestCuts.push(latestCut);
  }

  @inline cut(earlier: i32, a: f64, b: f64, c: f64, side: f64): i32 {
    const at = this.cuts.length;
    const cut = changetype<PieceCut>(this.cuts.doubleAt(at));
    cut.a = a;
    cut.b = b;
    cut.c = c;
    cut.side = side;
    cut.earlier = f64(earlier);
    this.cuts.length = at + CUT_DOUBLES;
    return at;
  }
}

/** @inline */
export function cornerX(corner: usize): f64 {
  return f64(load<f32>(corner));
}

/** @inline */
export function cornerY(corner: usize): f64 {
  return f64(load<f32>(corner, 4));
}
