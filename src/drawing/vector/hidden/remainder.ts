import { Paths } from "../../../math/paths.js";
import { Polygon } from "../../../math/polygon.js";

/** In pixels: more than rounding moves a corner, and far less than a sliver. */
export const ROUNDING = 1e-8;

/** What is left of one of some convex polygons as others are subtracted from it: a stack of convex parts. */
export class Remainder {
  /** The part in hand. */
  readonly part = new Polygon();
  private readonly waiting = new Paths();
  private readonly outside = new Polygon();
  private readonly outlines: Paths;

  constructor(outlines: Paths) {
    this.outlines = outlines;
  }

  start(piece: number): void {
    const { outlines } = this;
    this.waiting.truncate(0);
    this.part.load(outlines.points, 2 * outlines.start(piece), outlines.size(piece));
  }

  /** Puts what lies outside `cover` of the part in hand on the stack. */
  subtract(cover: number): void {
    const { outlines, part, outside } = this;
    const { points } = outlines;
    const end = 2 * outlines.start(cover + 1);
    for (let to = 2 * outlines.start(cover), from = end - 2; to < end; from = to, to += 2) {
      const dx = points[to] - points[from];
      const dy = points[to + 1] - points[from + 1];
      const c = dy * points[from] - dx * points[from + 1];
      if (part.least(-dy, dx) + c > -1e-9) continue;
      if (!isRounding(outside.load(part.points, 0, part.size).keep(dy, -dx, -c)))
        this.waiting.addPath(outside.points, outside.size);
      part.keep(-dy, dx, c);
    }
  }

  /** Takes the next part in hand, if there is one. */
  next(): boolean {
    const { waiting } = this;
    const last = waiting.count - 1;
    if (last < 0) return false;
    this.part.load(waiting.points, 2 * waiting.start(last), waiting.size(last));
    waiting.truncate(last);
    return true;
  }
}

function isRounding(part: Polygon): boolean {
  const extent = part.extent();
  return part.size < 3 || extent < ROUNDING || part.area() < ROUNDING * extent;
}

/** A point on a shared edge is in both polygons. */
export function contains(outlines: Paths, piece: number, x: number, y: number): boolean {
  const { points } = outlines;
  const end = 2 * outlines.start(piece + 1);
  for (let to = 2 * outlines.start(piece), from = end - 2; to < end; from = to, to += 2) {
    const dx = points[to] - points[from];
    const dy = points[to + 1] - points[from + 1];
    if (dx * (y - points[from + 1]) - dy * (x - points[from]) < -1e-9) return false;
  }
  return true;
}
