// The union of the polygons from some place in the painting onwards, which says in a few steps whether it hides the
// one before, however many slivers or layers lie over that.
//
// A stack is settled by subtracting the nearest polygon over a point, which hides most. A fan is settled by contours:
// where two polygons meet along an edge, the number of layers is the same on both sides. So a part that no other kind
// of edge crosses is covered everywhere if it is covered anywhere.

import { Paths } from "../../../math/paths.js";
import { doubles, ints } from "../../../util/arrays.js";
import { SharedEdges } from "../edges.js";
import { ABSENT, HullTree } from "./hull-tree.js";
import { contains, Remainder, ROUNDING } from "./remainder.js";

/** Half the side of a square too large to be lost among slivers, which are under 0.008 pixels thick. */
const CLEAR = 0.0125;
/** Corners are within 2^14 pixels of the centre, so this many steps to a pixel fit in 32 bits. */
const GRAIN = 1 << 16;
const MOST_STEPS = 2000;

export class Cover {
  private readonly outlines: Paths;
  private readonly pieces: HullTree;
  private readonly contours: HullTree;
  /** As SharedEdges gives them. */
  private readonly edges: Int32Array;
  /** How many more polygons of the union lie on one side of each edge than on the other. */
  private readonly surplus: Int32Array;
  private readonly remainder: Remainder;
  private readonly region = doubles(8);
  private first: number;

  constructor(outlines: Paths) {
    const [edges] = new SharedEdges([outlines], GRAIN).ending;
    const segments = segmentsOf(outlines, edges);
    this.outlines = outlines;
    this.pieces = new HullTree(outlines);
    this.contours = new HullTree(segments);
    this.edges = edges;
    this.surplus = ints(segments.count);
    this.remainder = new Remainder(outlines);
    this.first = outlines.count;
  }

  /** Whether later polygons leave some of this one in view, or undefined for a close call. Ask from last to first. */
  shows(piece: number): boolean | undefined {
    while (this.first > piece + 1) this.add(--this.first);
    const { remainder } = this;
    const { part } = remainder;
    let hasGap = false;
    remainder.start(piece);
    for (let step = 0; step < MOST_STEPS; step++) {
      const x = part.middle(0);
      const y = part.middle(1);
      const nearest = this.nearestAt(x, y);
      if (nearest === ABSENT) {
        if (step === 0 || this.isClearAround(x, y, piece)) return true;
        hasGap = true;
      } else if (this.contours.leastKey(part.points, part.size, ROUNDING) !== ABSENT) remainder.subtract(nearest);
      if (!remainder.next()) return hasGap ? undefined : false;
    }
    return undefined;
  }

  private add(piece: number): void {
    const { outlines, edges, surplus } = this;
    this.pieces.setKey(piece, piece);
    for (let corner = outlines.start(piece); corner < outlines.start(piece + 1); corner++) {
      const edge = Math.abs(edges[corner]) - 1;
      if (edge < 0) continue;
      surplus[edge] += Math.sign(edges[corner]);
      this.contours.setKey(edge, surplus[edge] === 0 ? ABSENT : 0);
    }
  }

  private nearestAt(x: number, y: number): number {
    const { region, outlines } = this;
    region[0] = x;
    region[1] = y;
    return this.pieces.leastKey(region, 1, -ROUNDING, (piece) => contains(outlines, piece, x, y));
  }

  private isClearAround(x: number, y: number, piece: number): boolean {
    const { region } = this;
    for (let k = 0; k < 4; k++) {
      region[2 * k] = x + (k === 1 || k === 2 ? CLEAR : -CLEAR);
      region[2 * k + 1] = y + (k < 2 ? -CLEAR : CLEAR);
      if (!contains(this.outlines, piece, region[2 * k], region[2 * k + 1])) return false;
    }
    return this.pieces.leastKey(region, 4, 0) === ABSENT;
  }
}

/** Each edge where it first occurs. */
function segmentsOf(outlines: Paths, edges: Int32Array): Paths {
  const { points } = outlines;
  const segments = new Paths();
  for (let piece = 0; piece < outlines.count; piece++) {
    const end = outlines.start(piece + 1);
    for (let corner = outlines.start(piece), before = end - 1; corner < end; before = corner++) {
      if (Math.abs(edges[corner]) <= segments.count) continue;
      segments.addPoint(points[2 * before], points[2 * before + 1]);
      segments.addPoint(points[2 * corner], points[2 * corner + 1]);
      segments.endPath();
    }
  }
  return segments;
}
