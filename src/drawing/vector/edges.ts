import { PairIndex } from "../../math/pairs.js";
import type { Paths } from "../../math/paths.js";
import { ints } from "../../util/arrays.js";

/** Numbers the corners and the edges that polygons share. */
export class SharedEdges {
  /** Each node's x and y, in steps of the grain. */
  readonly nodes: PairIndex;
  /** Each edge's nodes, the lower first. */
  readonly edges: PairIndex;
  /** For each corner of each layer of polygons, the edge that ends there: its number from 1, negative if it runs backwards, or 0. */
  readonly ending: Int32Array[];

  /** `grain` is the number of steps to a unit, within one of which two corners are the same. */
  constructor(layers: readonly Paths[], grain: number) {
    const total = layers.reduce((sum, { pointCount }) => sum + pointCount, 0);
    this.nodes = new PairIndex(total);
    this.edges = new PairIndex(total);
    this.ending = layers.map((paths) => this.add(paths, grain));
  }

  private add(paths: Paths, grain: number): Int32Array {
    const { points } = paths;
    const ending = ints(paths.pointCount);
    for (let corner = 0; corner < ending.length; corner++) {
      const x = Math.round(points[2 * corner] * grain) | 0;
      ending[corner] = this.nodes.indexOf(x, Math.round(points[2 * corner + 1] * grain) | 0);
    }
    for (let path = 0; path < paths.count; path++) {
      const end = paths.start(path + 1);
      for (let corner = paths.start(path), from = ending[end - 1]; corner < end; corner++) {
        const to = ending[corner];
        if (from === to) ending[corner] = 0;
        else ending[corner] = from < to ? this.edges.indexOf(from, to) + 1 : -this.edges.indexOf(to, from) - 1;
        from = to;
      }
    }
    return ending;
  }
}
