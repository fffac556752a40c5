// Ambient occlusion at the surfaces that a coarse grid over the picture sees, after Ward's irradiance cache (1988).

import { Lanes3, Lanes4 } from "../../kernel/lanes/lanes.kernel";
import { atMost, div, dot, mad, mul, saturate, splat, sub } from "../../kernel/lanes/simd.kernel";
import { intAt, recordAt } from "../../kernel/memory.kernel";
import { Ints, Lanes, Vector } from "../../kernel/types.kernel";
import { Directions } from "./directions.kernel";

/** The sets of directions for a point that casts its own rays. */
export const LONE_SETS = 4;

@unmanaged
export class OcclusionRecord {
  position: Vector;
  /** The normal of its plane and its shading normal, on the side that shows. */
  face: Vector;
  normal: Vector;
  /** As `hiddenSky` gives it: by its own set of directions, and by all the sets. */
  ownHidden: v128;
  hidden: v128;
  /** Where its rays start. */
  origin: Vector;

  /** The square of the grid's spacing at its depth, which is kept in the position's spare lane. */
  @inline get cellArea(): Lanes {
    return this.part(offsetof<OcclusionRecord>("position") + 12);
  }

  /**
   * From 0 to 1, how well it stands for four points: by how nearly they face its way and lie in its plane. A curved or
   * rough surface may leave the plane at a slope, but never by more than a cell, so one object does not darken another.
   */
  @inline likeness(position: Lanes3, normal: Lanes3): Lanes {
    const x = sub(position.x, this.part(0));
    const y = sub(position.y, this.part(4));
    const z = sub(position.z, this.part(8));
    const height = dot(x, y, z, this.part(16), this.part(20), this.part(24));
    const allowed = atMost(mad(dot(x, y, z, x, y, z), splat(0.15), mul(this.cellArea, splat(0.1))), this.cellArea);
    const alignment = normal.dotWith(this.part(32), this.part(36), this.part(40));
    const isLevel = saturate(sub(splat(1), div(mul(height, height), allowed)));
    return mul(isLevel, saturate(mad(alignment, splat(3), splat(-1.9))));
  }

  @inline private part(offset: usize): Lanes {
    return v128.load32_splat(changetype<usize>(this) + offset);
  }
}

@unmanaged
export class OcclusionCache {
  /** A point's place on the grid is these times its offset from the eye, over its depth in perspective, plus the centre. */
  toColumn: Lanes3;
  toRow: Lanes3;
  toDepth: Lanes3;
  centreColumn: Lanes;
  centreRow: Lanes;
  /** Pixels from one node to the next. Node (1, 1) is at the centre of the first pixel. */
  spacing: i32;
  columns: i32;
  rows: i32;
  /** The most records at a node: those of transparent surfaces, and then that of the opaque one behind them. */
  layers: i32;
  /** How many each node has. */
  counts: Ints;
  records: OcclusionRecord;
  /** Nothing farther away occludes. */
  distance: f32;
  /** Points of the unit sphere: for records, and for a point that no record stands for. */
  directions: Directions;
  loneDirections: Directions;
  /** Such a point takes every so-manyth set, and leaves the rest to its pixel's other samples. */
  loneStride: i32;

  @inline count(column: i32, row: i32): i32 {
    return intAt(this.counts, row * this.columns + column);
  }

  @inline record(column: i32, row: i32, layer: i32): OcclusionRecord {
    return recordAt<OcclusionRecord>(this.records, (layer * this.rows + row) * this.columns + column);
  }
}

/** One thread's scratch for four points. */
@unmanaged
export class OcclusionQuery {
  normal: Lanes3;
  column: Lanes;
  row: Lanes;
  /** The sums of the records' `hidden` times their weights, and of the weights. */
  hidden: Lanes4;
  weight: Lanes;
}
