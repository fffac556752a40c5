// Between two rings that are staggered, the long diagonals cut into the surface and pleat it. Where it turns from the eye,
// its triangles then face forwards and backwards by turns, and the outline runs from ring to ring several times:
//
//   ──●───●──        ──●───●──
//     │ ╱ │              ╱          One line round the outside of the zigzag takes its place. It is the edge that the
//     │╱  │     ─▶      ╱           other diagonal would have given.
//   ──●───●──        ──●───●──

import type { View } from "../../camera/view/view.js";
import { oncePerStage, type Stage } from "../../geometry/stage.js";
import { LineKind } from "../../kernel/records.js";
import { cross, dot, length, normalize, pointAt, subtract, type Vec3 } from "../../math/vec3.js";
import type { Edges } from "../hiding/hide.js";
import { creasesOf, forEachRim } from "./creases.js";
import { jointsOf } from "./joints.js";
import { topologyOf } from "./topology.js";

/** Unlike the flaws of a scan, a band has rings that run alike, and is so many of their steps across. */
const COS_PARALLEL = 0.9;
const [STEPS, STEPS_BESIDE_RIM] = [3, 1.5];

/** `edges` are the stage's joints, in their order. Their kinds are changed in place. */
export function withoutPleats(view: View, edges: Edges): Edges {
  const { stage, arena, threads } = view;
  const { kinds, sides } = edges;
  const outlinesOf = outlinesAcrossBands(stage, kinds, threads);
  const nextAcross = (edge: number, triangle: number): number | undefined => {
    const other = outlinesOf.get(triangle)?.find((each) => each !== edge);
    const isPleat = other !== undefined && isValley(stage, edge, triangle) !== isValley(stage, other, triangle);
    return isPleat ? other : undefined;
  };
  let { ends } = edges;
  for (const [triangle, outlines] of outlinesOf)
    for (const first of outlines) {
      if (kinds[first] < 0 || nextAcross(first, triangle) !== undefined) continue;
      const zigzag = [first];
      for (let across = triangle, edge: number | undefined = first; ; zigzag.push(edge)) {
        across = (sides[2 * edge] >> 1) + (sides[2 * edge + 1] >> 1) - across;
        edge = nextAcross(edge, across);
        if (edge === undefined) break;
      }
      const path = zigzag.length > 1 && zigzag.length % 2 === 1 ? pathAlong(edges.ends, zigzag) : undefined;
      if (!path || !spansBand(stage, path)) continue;
      if (ends === edges.ends) ends = arena.copy(Int32Array, ends);
      // Steps along the rings join the line to the zigzag's ends, where the outline goes on.
      const [from, to] = outermostPair(view, path, first);
      const lines = [
        [from, to],
        [path[0], from],
        [to, path[zigzag.length]],
      ].filter(([a, b]) => a !== b);
      for (const [at, edge] of zigzag.entries()) {
        if (lines[at]) ends.set(lines[at], 2 * edge);
        else kinds[edge] = -1;
      }
      for (const edge of zigzag) for (const k of [0, 1]) outlinesOf.delete(sides[2 * edge + k] >> 1);
    }
  return { ...edges, ends };
}

/** For each triangle that may be of a band, those of its sides that are silhouettes across it, beside another such. */
function outlinesAcrossBands(stage: Stage, kinds: Int32Array, threads: number): Map<number, number[]> {
  const { positions } = stage;
  const { sides, ends, uses } = jointsOf(stage);
  const { triangles } = topologyOf(stage).welded;
  const creases = creasesOf(stage, threads);
  const isOnRim = trianglesOnRims(stage, creases);
  const squared = (a: number, b: number): number => {
    let sum = 0;
    for (let k = 0; k < 3; k++)
      sum += (positions[3 * a + k] - positions[3 * b + k]) * (positions[3 * a + k] - positions[3 * b + k]);
    return sum;
  };
  const crosses = (edge: number, triangle: number): boolean => {
    const [a, b, c] = [triangles[4 * triangle], triangles[4 * triangle + 1], triangles[4 * triangle + 2]];
    const steps = isOnRim[triangle] ? STEPS_BESIDE_RIM : STEPS;
    return (
      squared(ends[2 * edge], ends[2 * edge + 1]) >
      steps * steps * Math.min(squared(a, b), squared(b, c), squared(c, a))
    );
  };
  const outlinesOf = new Map<number, number[]>();
  for (let edge = kinds.indexOf(LineKind.silhouette); edge >= 0; edge = kinds.indexOf(LineKind.silhouette, edge + 1)) {
    const [left, right] = [sides[2 * edge] >> 1, sides[2 * edge + 1] >> 1];
    if (creases[edge] || uses[edge] !== 2 || !crosses(edge, left) || !crosses(edge, right)) continue;
    for (const triangle of [left, right]) outlinesOf.set(triangle, [...(outlinesOf.get(triangle) ?? []), edge]);
  }
  return outlinesOf;
}

const trianglesOnRims = oncePerStage((stage, creases: Uint8Array): Uint8Array => {
  const { sides } = jointsOf(stage);
  const isOnRim = new Uint8Array(stage.triangleCount);
  forEachRim(stage, creases, (edge) => {
    isOnRim[sides[2 * edge] >> 1] = isOnRim[sides[2 * edge + 1] >> 1] = 1;
  });
  return isOnRim;
});

/** Whether the other triangle at an edge rises in front of this one. */
function isValley(stage: Stage, edge: number, triangle: number): boolean {
  const { sides, ends } = jointsOf(stage);
  const { normals, welded } = topologyOf(stage);
  const other = (sides[2 * edge] >> 1) + (sides[2 * edge + 1] >> 1) - triangle;
  const start = pointAt(stage.positions, ends[2 * edge]);
  const heightOf = (k: number): number =>
    dot(pointAt(normals, triangle), subtract(pointAt(stage.positions, welded.triangles[4 * other + k]), start));
  return heightOf(0) + heightOf(1) + heightOf(2) > 0;
}

/** The vertices of edges that follow one another, if they do. Every other one is on the same ring. */
function pathAlong(ends: Int32Array, edges: readonly number[]): number[] | undefined {
  const endsOf = (edge: number): number[] => [ends[2 * edge], ends[2 * edge + 1]];
  const path = endsOf(edges[0]).filter((vertex) => !endsOf(edges[1]).includes(vertex));
  for (const [at, edge] of edges.entries()) {
    if (!endsOf(edge).includes(path[at])) return undefined;
    path.push(ends[2 * edge] + ends[2 * edge + 1] - path[at]);
  }
  return path;
}

function spansBand({ positions }: Stage, path: readonly number[]): boolean {
  const span = (from: number, to: number): Vec3 =>
    subtract(pointAt(positions, path[to]), pointAt(positions, path[from]));
  const steps = path.slice(2).map((_, at) => span(at, at + 2));
  const longest = length(span(0, path.length - 1)) / STEPS_BESIDE_RIM;
  return steps.every(
    (step) => length(step) < longest && Math.abs(dot(normalize(step), normalize(steps[0]))) > COS_PARALLEL,
  );
}

/** A vertex of each ring, such that the rest look to be on the surface's side of the line between them, and cannot hide it. */
function outermostPair({ stage, projection }: View, path: readonly number[], firstEdge: number): number[] {
  const pointOf = (vertex: number): Vec3 => pointAt(stage.positions, vertex);
  const beside = ([from, to]: readonly number[], vertex: number): number => {
    const sight = projection.perspective ? subtract(pointOf(from), projection.eye) : projection.ray;
    return dot(normalize(cross(subtract(pointOf(to), pointOf(from)), sight)), subtract(pointOf(vertex), pointOf(from)));
  };
  const { triangles } = topologyOf(stage).welded;
  const corners = [...jointsOf(stage).sides.subarray(2 * firstEdge, 2 * firstEdge + 2)].flatMap((side) => [
    ...triangles.subarray(4 * (side >> 1), 4 * (side >> 1) + 3),
  ]);
  const outwards = -Math.sign(corners.reduce((sum, vertex) => sum + beside(path, vertex), 0));
  const [near, far] = [0, 1].map((ring) => path.filter((_, at) => at % 2 === ring));
  const pairs = near.flatMap((from) => far.map((to) => [from, to]));
  const overhangs = pairs.map((pair) => Math.max(...path.map((vertex) => outwards * beside(pair, vertex))));
  return pairs[Math.max(0, overhangs.indexOf(Math.min(...overhangs)))];
}
