import { Lanes3 } from "../../kernel/lanes/lanes.kernel";
import { Floats, Lanes } from "../../kernel/types.kernel";

/** Four triangles' boxes of one sample. */
@unmanaged
export class BoxQuad {
  /** The address of the first depth, and the bytes from there to the row below the box. */
  starts: v128;
  heights: v128;
  /** Counted from the first. */
  lastColumns: v128;
  /** The first sample, in pixels from the picture's centre. */
  x: Lanes;
  y: Lanes;
  /** The three edge functions there, and their steps. */
  edges: Lanes3;
  perColumn: Lanes3;
  perRow: Lanes3;
}

/** The band that one thread is filling. */
@unmanaged
export class DepthBand {
  /** Its first and last pixel. */
  first: v128;
  last: v128;
  ids: usize;
  depths: usize;
  /** A float for every four columns of every four rows, and three spare. */
  tiles: Floats;
  hasTiles: bool;
  /** Scratch for a batch: its boxes, and a bit for each that is too large to test whole. */
  boxes: BoxQuad;
  areLarge: u64;
}
