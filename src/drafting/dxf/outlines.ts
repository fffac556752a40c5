// Joins lines into closed outlines, which a cutter can follow and a CAD program can extrude. The way round the outside
// of each connected set of lines becomes a loop, whatever kinds of line it is made of. Then the same is done within
// each kind, and what is left stays open. No line is drawn twice.

import { distanceToSegment, type Point } from "../../drawing/points.js";
import { bridgesOf, type Edge, type Network, networkOf } from "./network.js";

export interface Outline {
  /** A loop ends with its first point. */
  readonly points: Point[];
  /** The index of its kind. A loop of several kinds has the first of them. */
  readonly kind: number;
}

/** `gap` is the widest break that is bridged, and only where that closes a loop. */
export function joinOutlines(given: readonly Outline[], tolerance: number, gap: number): Outline[] {
  const join = (all: readonly Outline[]): Network =>
    networkOf(
      all.map(({ points }) => points),
      tolerance,
    );
  const broken = join(given);
  const lines = [...given, ...bridgesOf(broken, gap).map(({ points, line }) => ({ points, kind: given[line].kind }))];
  const network = lines.length > given.length ? join(lines) : broken;
  const { nodes, edges } = network;
  const kindOf = ({ line }: Edge): number => lines[line].kind;
  const left = new Set(edges);
  const routes: Edge[][] = [];
  for (const kind of [undefined, ...new Set(lines.map((line) => line.kind))]) {
    const chosen = [...left].filter((edge) => kind === undefined || kindOf(edge) === kind);
    for (const loop of outerLoops(nodes, chosen)) {
      for (const half of loop) left.delete(chosen[half >> 1]);
      routes.push(loop.map((half) => directed(chosen, half)));
    }
  }
  let last: Edge | undefined;
  for (const edge of left) {
    if (edge.line >= given.length) break;
    if (last?.line === edge.line && last.to === edge.from) routes[routes.length - 1].push(edge);
    else routes.push([edge]);
    last = edge;
  }
  return routes.map((route) => ({
    points: cornersAlong(route, network, tolerance),
    kind: route.reduce((least, edge) => Math.min(least, kindOf(edge)), Number.POSITIVE_INFINITY),
  }));
}

/** Edge e has the half-edges 2e, forwards, and 2e + 1. */
function directed(edges: readonly Edge[], half: number): Edge {
  const edge = edges[half >> 1];
  return half & 1 ? { from: edge.to, to: edge.from, line: edge.line } : edge;
}

/** The simple loops, as half-edges, on the outer face of each connected part. */
function outerLoops(nodes: readonly Point[], edges: readonly Edge[]): number[][] {
  const tailOf = (half: number): number => (half & 1 ? edges[half >> 1].to : edges[half >> 1].from);
  const bearings = Array.from({ length: 2 * edges.length }, (_, half) =>
    bearing(nodes[tailOf(half)], nodes[tailOf(half ^ 1)]),
  );
  const leaving = new Map<number, number[]>();
  for (const half of bearings.keys()) leaving.get(tailOf(half))?.push(half) ?? leaving.set(tailOf(half), [half]);
  const nextAround = new Int32Array(bearings.length);
  for (const fan of leaving.values()) {
    fan.sort((a, b) => bearings[a] - bearings[b]);
    for (const [at, half] of fan.entries()) nextAround[half] = fan[(at + 1) % fan.length];
  }

  const loops: number[][] = [];
  const reached = new Set<number>();
  // Nothing lies to the left of a part's leftmost node, so the face before its first half-edge is the outer one.
  for (const [node, [start]] of [...leaving].sort(([a], [b]) => nodes[a][0] - nodes[b][0])) {
    if (reached.has(node)) continue;
    const part = new Set([node]);
    for (const next of part) for (const half of leaving.get(next) ?? []) part.add(tailOf(half ^ 1));
    for (const next of part) reached.add(next);

    const walk: number[] = [];
    const placeOf = new Map<number, number>();
    let half = start;
    do {
      placeOf.set(tailOf(half), walk.push(half) - 1);
      const loop = walk.splice(placeOf.get(tailOf(half ^ 1)) ?? walk.length);
      for (const step of loop) placeOf.delete(tailOf(step));
      // Two steps are out along a loose end and back.
      if (loop.length > 2) loops.push(loop);
      half = nextAround[half ^ 1];
    } while (half !== start);
  }
  return loops;
}

/** It rises with the angle of the way from one point to another, starting from −x. */
function bearing(from: Point, to: Point): number {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const lean = dx / (Math.abs(dx) + Math.abs(dy));
  return dy < 0 ? lean : 2 - lean;
}

/** A route's points, but for the junctions where it goes straight on. */
function cornersAlong(route: readonly Edge[], { nodes, junctions }: Network, tolerance: number): Point[] {
  const isPassed = (node: number, before: Point, after: Point): boolean =>
    junctions.has(node) && distanceToSegment(nodes[node], before, after) <= tolerance;
  const start = route[0].from;
  const points = [nodes[start]];
  for (const [at, { to }] of route.entries())
    if (at === route.length - 1 || !isPassed(to, points[points.length - 1], nodes[route[at + 1].to]))
      points.push(nodes[to]);
  const isLoop = points.length > 4 && route[route.length - 1].to === start;
  return isLoop && isPassed(start, points[points.length - 2], points[1]) ? [...points.slice(1, -1), points[1]] : points;
}
