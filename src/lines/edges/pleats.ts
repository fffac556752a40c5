// Between two rims that are staggered, the long diagonals cut into the surface and pleat it. Where it turns from the eye,
// its triangles then face forwards and backwards by turns, and the outline runs from rim to rim several times:
//
//   ──●───●──        ──●───●──
//     │ ╱ │              ╱          One line between the ends of the zigzag takes its place. It is the edge that the
//     │╱  │     ─▶      ╱           other diagonal would have given.
//   ──●───●──        ──●───●──

import type { View } from "../../camera/view/view.js";
import { oncePerStage, type Stage } from "../../geometry/stage.js";
import { LineKind } from "../../kernel/records.js";
import { dot, length, normalize, pointAt, subtract, type Vec3 } from "../../math/vec3.js";
import type { Edges } from "../hiding/hide.js";
import { creasesOf, forEachRim } from "./creases.js";
import { jointsOf } from "./joints.js";
import { topologyOf } from "./topology.js";

/** Unlike the flaws of a scan, a band's rims run alike, and it is this many of their steps across. */
const [COS_PARALLEL, SLENDER] = [0.9, 1.5];

/** `edges` are the stage's joints, in their order. Their kinds are changed in place. */
export function withoutPleats({ stage, arena, threads }: View, edges: Edges): Edges {
  const { kinds, sides } = edges;
  const outlinesOf = outlinesBetweenRims(stage, kinds, threads);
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
      const tips = zigzag.length > 1 && zigzag.length % 2 === 1 ? tipsOf(edges.ends, zigzag) : [];
      if (tips.length !== 2 || !spansBand(stage, zigzag)) continue;
      if (ends === edges.ends) ends = arena.copy(Int32Array, ends);
      ends.set(tips, 2 * first);
      for (const edge of zigzag.slice(1)) kinds[edge] = -1;
      for (const edge of zigzag) for (const k of [0, 1]) outlinesOf.delete(sides[2 * edge + k] >> 1);
    }
  return { ...edges, ends };
}

/** For each triangle with a side on a rim, those of its other sides that are silhouettes beside another such triangle. */
function outlinesBetweenRims(stage: Stage, kinds: Int32Array, threads: number): Map<number, number[]> {
  const { sides, uses } = jointsOf(stage);
  const creases = creasesOf(stage, threads);
  const isOnRim = trianglesOnRims(stage, creases);
  const outlinesOf = new Map<number, number[]>();
  for (let edge = kinds.indexOf(LineKind.silhouette); edge >= 0; edge = kinds.indexOf(LineKind.silhouette, edge + 1)) {
    const beside = [sides[2 * edge] >> 1, sides[2 * edge + 1] >> 1];
    if (creases[edge] || uses[edge] !== 2 || !beside.every((triangle) => isOnRim[triangle])) continue;
    for (const triangle of beside) outlinesOf.set(triangle, [...(outlinesOf.get(triangle) ?? []), edge]);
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

/** Each two edges in turn span a step of one rim or the other. */
function spansBand(stage: Stage, zigzag: readonly number[]): boolean {
  const spanOf = (edges: readonly number[]): Vec3 => {
    const [from, to] = tipsOf(jointsOf(stage).ends, edges);
    return subtract(pointAt(stage.positions, to), pointAt(stage.positions, from));
  };
  const steps = zigzag.slice(1).map((edge, at) => spanOf([zigzag[at], edge]));
  const longest = length(spanOf(zigzag)) / SLENDER;
  return steps.every(
    (step) => length(step) < longest && Math.abs(dot(normalize(step), normalize(steps[0]))) > COS_PARALLEL,
  );
}

/** The vertices that only one of some edges has. */
function tipsOf(ends: Int32Array, edges: readonly number[]): number[] {
  const tips = new Set<number>();
  for (const edge of edges)
    for (const vertex of ends.subarray(2 * edge, 2 * edge + 2)) tips.delete(vertex) || tips.add(vertex);
  return [...tips];
}
