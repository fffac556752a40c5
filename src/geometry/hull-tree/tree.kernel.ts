// A bounding volume hierarchy over convex shapes in the plane. The boxes of a fan's slivers all overlap, but the slivers
// under one node make a wedge, so each node is bounded by a convex hull as well as by a box.

import { recordAt, slot } from "../../kernel/memory.kernel";
import { Doubles, Ints } from "../../kernel/types.kernel";
import { HULL_CORNERS } from "./hull.kernel";

@unmanaged
export class HullNode {
  /** Left, top, −right and −bottom, as floats. */
  box: v128;
  /** Its run of the tree's members. */
  from: i32;
  to: i32;
  /** The first child is the next node. A leaf has 0. */
  secondChild: i32;
  cornerCount: i32;
}

/**
 * A subclass holds the shapes, and whatever else it knows of each node. For building, it has `cornersOf(shape)`,
 * `sizeOf(shape)`, and `extentsOf(shape, kind)`: four floats by which to group shapes, of which kind 0 is the box.
 */
@unmanaged
export class HullTree {
  /** The fewest shapes in a leaf. */
  leafSize: i32;
  nodes: HullNode;
  nodeCount: i32;
  /** Room for HULL_CORNERS corners for each node. */
  hulls: Doubles;
  members: Ints;

  @inline node(index: i32): HullNode {
    return recordAt<HullNode>(this.nodes, index);
  }

  @inline hull(index: i32): usize {
    return slot(this.hulls, HULL_CORNERS * index);
  }
}
