// Finds the runs of a polyline's facets that lie on a circle. A run grows by doubling while a least-squares circle
// (Kåsa 1976) passes through all its corners. The polyline's own points stay as the arcs' ends, so what was closed stays so.

import { atan2Degrees } from "../math/trig.js";
import { distance, distanceToSegment, type Point } from "./points.js";

export interface Arc {
  readonly centre: Point;
  readonly radius: number;
  /** In degrees, from +x towards +y. A whole circle is ±360. */
  readonly sweep: number;
}

/** A point, and the arc by which it is left if the way to the next is not straight. */
export interface Vertex {
  readonly point: Point;
  readonly arc?: Arc;
}

/** In degrees. So twelve sides make a circle, and ten or fewer a polygon. */
const WIDEST_FACET = 31;
/** A chord of more than this many usual facets is a flat, as on a shaft. */
const LONGEST_FACET = 1.5;
/** Any symmetrical three sides have a circle, and a short piece of any curve is near one, so a few must be equal too. */
const [FEWEST_FACETS, FEWEST_UNEQUAL] = [3, 8];

/** A closed polyline ends with its first point, and so does the result. `tolerance` is how far a point may be out. */
export function withArcs(given: readonly Point[], isClosed: boolean, tolerance: number): Vertex[] {
  const points = corners(isClosed ? startingAt(given, sharpest(given)) : given, tolerance);
  const circle = isClosed ? arcThrough(points, tolerance) : undefined;
  if (circle) return [{ point: points[0], arc: circle }, { point: points[0] }];
  const vertices = findRuns(points, tolerance);
  const first = vertices.findIndex(({ arc }) => arc);
  if (!isClosed || first < 0) return vertices;
  // The loop may have begun inside an arc, and cannot do so where one ends.
  return findRuns(startingAt(points, points.indexOf(vertices[first + 1].point)), tolerance);
}

function startingAt(loop: readonly Point[], start: number): Point[] {
  return [...loop.slice(start, -1), ...loop.slice(0, start + 1)];
}

/** The point of a loop that is farthest from the chord between its neighbours. */
function sharpest(loop: readonly Point[]): number {
  const heights = loop.slice(1).map((next, at) => distanceToSegment(loop[at], loop[(at || loop.length - 1) - 1], next));
  return heights.reduce((best, height, at) => (height > heights[best] ? at : best), 0);
}

/** Without the points inside a facet, such as a cut across two triangles leaves. */
function corners(points: readonly Point[], tolerance: number): Point[] {
  const kept = [points[0]];
  for (let at = 1, last = 0; at < points.length - 1; at++) {
    const isOnChord = (k: number): boolean => distanceToSegment(points[k], points[last], points[at + 1]) <= tolerance;
    if (isOnChord(at) && isOnChord((last + at + 1) >> 1)) continue;
    kept.push(points[at]);
    last = at;
  }
  return [...kept, points[points.length - 1]];
}

function findRuns(points: readonly Point[], tolerance: number): Vertex[] {
  const vertices: Vertex[] = [];
  for (let from = 0; from < points.length; ) {
    const fit = (facets: number): Arc | undefined =>
      from + facets < points.length ? arcThrough(points.slice(from, from + facets + 1), tolerance) : undefined;
    // The first facet may be a short one.
    let facets = [FEWEST_FACETS, FEWEST_FACETS + 1].find(fit) ?? FEWEST_UNEQUAL;
    let arc = fit(facets);
    for (let step = 1, isGrowing = true; arc && step >= 1; step *= isGrowing ? 2 : 0.5) {
      const longer = fit(facets + step);
      if (longer) [arc, facets] = [longer, facets + step];
      else isGrowing = false;
    }
    vertices.push({ point: points[from], arc });
    from += arc ? facets : 1;
  }
  return vertices;
}

function arcThrough(points: readonly Point[], tolerance: number): Arc | undefined {
  if (points.length <= FEWEST_FACETS) return undefined;
  const { centre, radius } = fitCircle(points);
  if (!points.every((point) => Math.abs(distance(point, centre) - radius) <= tolerance)) return undefined;
  const chords = points.slice(1).map((point, at) => distance(points[at], point));
  const sorted = chords.toSorted((a, b) => a - b);
  const [usual, longest] = [sorted[chords.length >> 1], sorted[chords.length - 1]];
  const equal = chords.filter((chord) => Math.abs(chord - usual) <= 2 * tolerance);
  if (equal.length < FEWEST_FACETS && chords.length < FEWEST_UNEQUAL) return undefined;
  const isFlatSeen = (longest * longest) / (8 * radius) > 4 * tolerance;
  if (longest > LONGEST_FACET * usual && isFlatSeen) return undefined;

  const spokes = points.map(([x, y]) => [x - centre[0], y - centre[1]]);
  const turns = spokes
    .slice(1)
    .map(([x, y], at) => atan2Degrees(spokes[at][0] * y - spokes[at][1] * x, spokes[at][0] * x + spokes[at][1] * y));
  if (!turns.every((turn) => turn * turns[0] > 0 && Math.abs(turn) <= WIDEST_FACET)) return undefined;
  const sweep = turns.reduce((sum, turn) => sum + turn);
  if (Math.abs(sweep) > 360 + 1e-6) return undefined;
  return { centre, radius, sweep: Math.abs(sweep) > 360 - 1e-6 ? 360 * Math.sign(sweep) : sweep };
}

/** For points in a line, the radius is not finite. */
function fitCircle(points: readonly Point[]): { centre: Point; radius: number } {
  const [meanX, meanY] = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  let [xx, xy, yy, xs, ys] = [0, 0, 0, 0, 0];
  for (const point of points) {
    const [x, y] = [point[0] - meanX, point[1] - meanY];
    xx += x * x;
    xy += x * y;
    yy += y * y;
    xs += x * (x * x + y * y);
    ys += y * (x * x + y * y);
  }
  const divisor = 2 * (xx * yy - xy * xy);
  const [x, y] = [(xs * yy - ys * xy) / divisor, (ys * xx - xs * xy) / divisor];
  return { centre: [meanX + x, meanY + y], radius: Math.sqrt(x * x + y * y + (xx + yy) / points.length) };
}
