// From the segments in which a plane meets a body to loops, and from those to the triangles of its cap.

import earcut from "earcut";

/** Ends 2s and 2s + 1 are those of segment s. */
export interface Segments {
  /** u, v of each end, in the plane. */
  readonly points: number[];
  /** Ends on the same edge of the mesh have the same key. */
  readonly keys: number[];
}

export interface Outline {
  /** u, v of each point, loop after loop. */
  readonly points: number[];
  /** The point after each loop's last. */
  readonly loopEnds: number[];
  /** Counter-clockwise. */
  readonly corners: number[];
  readonly area: number;
  /** Low u, v and then high. */
  readonly box: readonly number[];
}

interface Loop {
  readonly points: number[];
  readonly area: number;
  readonly box: readonly number[];
  /** If it is not itself a hole. */
  holes?: Loop[];
}

/** Of a cap's size. */
const NUDGE = 1e-11;

/** Points within `tolerance` of each other are one, and a loop no wider than that is left out. */
export function outlineOf(segments: Segments, tolerance: number): Outline {
  const loops = loopsOf(segments, tolerance).sort((a, b) => b.area - a.area);
  for (const [index, loop] of loops.entries()) {
    let at = index - 1;
    while (at >= 0 && !encloses(loops[at], loop)) at--;
    if (!loops[at]?.holes?.push(loop)) loop.holes = [];
  }
  const [points, loopEnds, corners]: number[][] = [[], [], []];
  let area = 0;
  for (const outer of loops) {
    if (!outer.holes) continue;
    const [first, firstLoop] = [points.length / 2, loopEnds.length];
    for (const loop of [outer, ...outer.holes]) {
      for (const value of loop.points) points.push(value);
      loopEnds.push(points.length / 2);
      area += loop === outer ? loop.area : -loop.area;
    }
    const holeStarts = loopEnds.slice(firstLoop, -1).map((end) => end - first);
    for (const corner of earcut(nudged(points.slice(2 * first), outer.box), holeStarts)) corners.push(first + corner);
  }
  return { points, loopEnds, corners, area, box: boxOf(points) };
}

function loopsOf(segments: Segments, tolerance: number): Loop[] {
  const { points } = segments;
  const partners = pairEnds(segments);
  const isDone = new Uint8Array(partners.length / 2);
  const loops: Loop[] = [];
  for (let start = 0; start < partners.length; start += 2) {
    const ring: number[] = [];
    const isAt = (at: number, u: number, v: number): boolean =>
      Math.abs(ring[at] - u) <= tolerance && Math.abs(ring[at + 1] - v) <= tolerance;
    for (let end = start; !isDone[end >> 1]; end = partners[end ^ 1]) {
      isDone[end >> 1] = 1;
      if (!isAt(ring.length - 2, points[2 * end], points[2 * end + 1])) ring.push(points[2 * end], points[2 * end + 1]);
    }
    if (ring.length > 2 && isAt(ring.length - 2, ring[0], ring[1])) ring.length -= 2;
    if (ring.length < 6) continue;
    let twice = 0;
    for (let at = 4; at < ring.length; at += 2)
      twice += (ring[at - 2] - ring[0]) * (ring[at + 1] - ring[1]) - (ring[at - 1] - ring[1]) * (ring[at] - ring[0]);
    const [area, box] = [Math.abs(twice) / 2, boxOf(ring)];
    if (area > tolerance * Math.max(box[2] - box[0], box[3] - box[1])) loops.push({ points: ring, area, box });
  }
  return loops;
}

/** Each end's partner is on the same edge, or at a T-junction is the nearest that is left. */
function pairEnds({ points, keys }: Segments): Int32Array {
  const partners = new Int32Array(keys.length).fill(-1);
  const pair = (a: number, b: number): void => {
    partners[a] = b;
    partners[b] = a;
  };
  const waiting = new Map<number, number>();
  for (let end = 0; end < keys.length; end++) {
    const other = waiting.get(keys[end]);
    if (other === undefined) waiting.set(keys[end], end);
    else {
      pair(end, other);
      waiting.delete(keys[end]);
    }
  }
  // A slanting order keeps the ends on a wall apart.
  const along = (end: number): number => 0.8 * points[2 * end] + 0.6 * points[2 * end + 1];
  const left = [...waiting.values()].sort((a, b) => along(a) - along(b));
  for (const [index, end] of left.entries()) {
    if (partners[end] >= 0) continue;
    let [nearest, least] = [end, Number.POSITIVE_INFINITY];
    for (let at = index + 1; at < left.length && along(left[at]) - along(end) < least; at++) {
      const other = left[at];
      const apart =
        Math.abs(points[2 * other] - points[2 * end]) + Math.abs(points[2 * other + 1] - points[2 * end + 1]);
      if (partners[other] < 0 && apart < least) [nearest, least] = [other, apart];
    }
    pair(end, nearest);
  }
  return partners;
}

function boxOf(points: readonly number[]): number[] {
  const box = [points[0], points[1], points[0], points[1]];
  for (let at = 2; at < points.length; at++) {
    box[at & 1] = Math.min(box[at & 1], points[at]);
    box[2 + (at & 1)] = Math.max(box[2 + (at & 1)], points[at]);
  }
  return box;
}

/** Loops may touch, so the middles of three sides vote. */
function encloses(outer: Loop, { box, points }: Loop): boolean {
  if (box[0] < outer.box[0] || box[1] < outer.box[1] || box[2] > outer.box[2] || box[3] > outer.box[3]) return false;
  const ring = outer.points;
  const inside = [0, 1, 2].filter((third) => {
    const side = 2 * Math.floor((third * points.length) / 6);
    const [u, v] = [0, 1].map((k) => (points[side + k] + points[(side + 2 + k) % points.length]) / 2);
    let isIn = false;
    for (let to = 0, from = ring.length - 2; to < ring.length; from = to, to += 2) {
      if (ring[from + 1] > v === ring[to + 1] > v) continue;
      if (ring[from] + ((ring[to] - ring[from]) * (v - ring[from + 1])) / (ring[to + 1] - ring[from + 1]) > u)
        isIn = !isIn;
    }
    return isIn;
  });
  return inside.length >= 2;
}

/**
 * earcut passes over points that are in line, which would leave T-junctions in the cap and round it. So it is given
 * points that are not quite in line. Those at one place stay together.
 */
function nudged(points: readonly number[], [lowU, lowV, highU, highV]: readonly number[]): number[] {
  const size = Math.max(highU - lowU, highV - lowV);
  const moved: number[] = [];
  for (let at = 0; at < points.length; at += 2) {
    const u = (points[at] - lowU) / size;
    const v = (points[at + 1] - lowV) / size;
    const noise = 12347.31 * u * (u + 0.7) + 7919.17 * v * (v + 1.3);
    moved.push(u + NUDGE * (noise % 1), v + NUDGE * ((noise * noise) % 1));
  }
  return moved;
}
