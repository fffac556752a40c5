import type { Paths } from "../../math/paths.js";
import { Polygon } from "../../math/polygon.js";
import { HullTree } from "./hidden/hull-tree.js";

/** In pixels. An overlap no thicker than this is a sliver. */
const GRAZE = 0.001;

/** Convex polygons, some of which have been given keys. */
export class Overlaps {
  private readonly outlines: Paths;
  private readonly keyed: HullTree;
  private readonly polygon = new Polygon();
  private readonly overlap = new Polygon();

  constructor(outlines: Paths) {
    this.outlines = outlines;
    this.keyed = new HullTree(outlines);
  }

  setKey(piece: number, key: number): void {
    this.keyed.setKey(piece, key);
  }

  /** Of those that overlap this one by more than a sliver, or ABSENT. */
  leastKey(piece: number): number {
    const { outlines, polygon } = this;
    polygon.load(outlines.points, 2 * outlines.start(piece), outlines.size(piece));
    return this.keyed.leastKey(polygon.points, polygon.size, GRAZE, this.overlaps);
  }

  private readonly overlaps = (other: number): boolean => {
    const { outlines, polygon } = this;
    return !this.overlap
      .load(polygon.points, 0, polygon.size)
      .keepInside(outlines.points, 2 * outlines.start(other), outlines.size(other))
      .isSliver();
  };
}
