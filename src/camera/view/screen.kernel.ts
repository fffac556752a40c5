// The stage's triangles on the screen of one view, as projection and binning leave them for any algorithm.

import { recordAt, slot } from "../../kernel/memory.kernel";
import { Ints } from "../../kernel/types.kernel";
import { View } from "./view.kernel";

/** A triangle's range is (first bin << 16) | (last bin + 1), or 0 if it is dropped, or this if it crosses the near
 * plane or the guard band. Once it has been clipped, its range is the complement of its polygon's index. */
export const TO_CLIP = -0x80000000;
/** A group is this many triangles that follow one another, and in most files lie together. A chunk holds whole groups. */
export const GROUP = 16;
/** Each of the five planes can add one corner to a triangle. */
export const MOST_CORNERS = 8;

/** What is left of a triangle that was cut. */
@unmanaged
export class ClippedPolygon {
  triangle: i32;
  cornerCount: i32;
  binRange: i32;
  corners: Ints;

  @inline corner(index: i32): v128 {
    return v128.load(slot(this.corners, index));
  }
}

@unmanaged
export class Screen {
  view: View;
  /** x, y, outcode and nearness (a float) of each vertex. */
  vertices: Ints;
  /** Triangles are binned in chunks, one to a task. */
  chunkSize: i32;
  chunkCount: i32;
  /** The least and the greatest screen vertex of each group's triangles that need no clipping. */
  groupBoxes: Ints;
  binRanges: Ints;
  clipped: ClippedPolygon;
  /** For each chunk and bin, a count and then a place among the entries. */
  cursors: Ints;
  /** Each band has a bin of front faces and then one of back faces. */
  binStarts: Ints;
  /** A triangle's index, or the complement of a clipped polygon's. */
  entries: Ints;

  @inline polygon(index: i32): ClippedPolygon {
    return recordAt<ClippedPolygon>(this.clipped, index);
  }

  @inline groupBox(triangle: i32): usize {
    return slot(this.groupBoxes, 2 * (u32(triangle) / GROUP));
  }
}
