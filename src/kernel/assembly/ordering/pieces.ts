// Pieces of triangles, in the order in which they are painted. visibility/painting.ts says what a piece is.

import { Floats } from "../core/types";
import { LISTED_ID, LISTED_WORDS } from "../raster/listing";
import { View } from "../raster/view";
import { GrowingList } from "./list";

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

@unmanaged
export class PaintedPieces {
  view: View;
  /** The listed triangles. */
  listed: Floats;
  /** Each piece's listed triangle and latest cut. */
  triangles: GrowingList;
  latestCuts: GrowingList;
  cuts: GrowingList;

  @inline triangle(index: i32): usize {
    return this.listed + usize(index) * 4 * LISTED_WORDS;
  }

  /** Brings a piece into the cache. In a loop that does nothing else, the trips to memory overlap. */
  @inline fetch(piece: i32): void {
    const triangle = this.triangle(this.triangles.at(piece));
    load<u8>(triangle);
    load<u8>(triangle, 4 * LISTED_ID);
    load<u8>(this.cuts.doubleAt(max(this.latestCuts.at(piece), 0)));
  }

  @inline add(triangle: i32, latestCut: i32): void {
    this.triangles.push(triangle);
    this.latestCuts.push(latestCut);
  }

  cut(earlier: i32, a: f64, b: f64, c: f64, side: f64): i32 {
    const cuts = this.cuts;
    cuts.pushDouble(a);
    cuts.pushDouble(b);
    cuts.pushDouble(c);
    cuts.pushDouble(side);
    cuts.pushDouble(f64(earlier));
    return cuts.length - CUT_DOUBLES;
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
