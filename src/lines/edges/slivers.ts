// A fillet whose facets are each no wider than the file's rounding is a stack of slivers. They have no lines of their own,
// so the faces on either side meet across them.

import type { Stage } from "../../geometry/stage.js";
import { dot, length, pointAt, subtract } from "../../math/vec3.js";
import { topologyOf } from "./topology.js";

const MOST_SLIVERS = 128;
/** Faces that turn by less than about 40° across a stack may be facets of one curve. */
const COS_GENTLE = 0.75;

/**
 * Returns a function that gives the face that another meets at an angle across a stack, from the sliver beside it. All
 * three are sides, as a topology has them, and the one that is found is wound like the one that was given.
 */
export function sliverCrosser(stage: Stage): (own: number, sliver: number | undefined) => number | undefined {
  const { sides, uses, normals, slivers } = topologyOf(stage);
  let edgesOf: Map<number, number[]> | undefined;
  return (own, sliver) => {
    if (sliver === undefined) return undefined;
    edgesOf ??= edgesOfSlivers(stage);
    const crossed = new Set([own >> 1]);
    let triangle = sliver >> 1;
    while (slivers[triangle] && crossed.size < MOST_SLIVERS) {
      const here = triangle;
      crossed.add(here);
      const beyond = (edge: number): number => (sides[2 * edge] >> 1) + (sides[2 * edge + 1] >> 1) - here;
      const exit = edgesOf
        .get(here)
        ?.slice(0, 2)
        .find((edge) => uses[edge] === 2 && !crossed.has(beyond(edge)));
      if (exit === undefined) return undefined;
      triangle = beyond(exit);
    }
    const cos = dot(pointAt(normals, own >> 1), pointAt(normals, triangle));
    return slivers[triangle] || Math.abs(cos) > COS_GENTLE ? undefined : 2 * triangle + ((own & 1) ^ 1);
  };
}

/** Each sliver's edges, the longest first. */
function edgesOfSlivers(stage: Stage): Map<number, number[]> {
  const { objects, ends, sides, slivers } = topologyOf(stage);
  const edgesOf = new Map<number, number[]>();
  for (const { oddEdges } of objects)
    for (const edge of oddEdges)
      for (const triangle of new Set([sides[2 * edge] >> 1, sides[2 * edge + 1] >> 1]))
        if (slivers[triangle]) edgesOf.set(triangle, [...(edgesOf.get(triangle) ?? []), edge]);
  const lengthOf = (edge: number): number =>
    length(subtract(pointAt(stage.positions, ends[2 * edge]), pointAt(stage.positions, ends[2 * edge + 1])));
  for (const edges of edgesOf.values()) edges.sort((a, b) => lengthOf(b) - lengthOf(a));
  return edgesOf;
}
