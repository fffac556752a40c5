// The size and shape of the disc that stands for a point, from its neighbours.

import type { Vec3 } from "../../math/vec3.js";
import { NEIGHBOURS, type Neighbourhoods } from "./neighbours.js";

/** A disc's radius goes with the distance to this neighbour. */
export const REACHED = 5;
/** It is this many times that distance among evenly spaced points, and among random ones, which leave wider gaps. */
const SPREAD = { even: 0.85, random: 1.5 } as const;
/** What `spreadOf` measures among random points. */
const RANDOM_UNEVENNESS = 0.16;

/** By how much the spacing differs from one point to another near it. */
export function spreadOf({ nearest, squares }: Neighbourhoods): number {
  let [sum, count] = [0, 0];
  for (let at = 0; at < nearest.length; at += NEIGHBOURS) {
    const [own, other] = [squares[at + REACHED], squares[NEIGHBOURS * nearest[at + NEIGHBOURS - 1] + REACHED]];
    if (!Number.isFinite(own + other)) continue;
    sum += Math.abs(own - other) / (own + other);
    count++;
  }
  const randomness = Math.min(1, sum / (count || 1) / RANDOM_UNEVENNESS);
  return SPREAD.even + (SPREAD.random - SPREAD.even) * randomness * randomness;
}

/** A disc's radius in one direction. It stops where its neighbours and theirs do, so that an edge has no fringe. */
export function trimmed(
  { points, nearest }: Neighbourhoods,
  point: number,
  radius: number,
  directions: Float32Array,
  at: number,
): number {
  let farthest = radius / 10;
  for (let via = -1; via < NEIGHBOURS && farthest < radius; via++) {
    const first = NEIGHBOURS * (via < 0 ? point : nearest[NEIGHBOURS * point + via]);
    if (first < 0) break;
    for (let n = first; n < first + NEIGHBOURS && nearest[n] >= 0 && farthest < radius; n++) {
      let ahead = 0;
      for (let k = 0; k < 3; k++) ahead += (points[3 * nearest[n] + k] - points[3 * point + k]) * directions[at + k];
      farthest = Math.max(farthest, ahead);
    }
  }
  return Math.min(farthest, radius);
}

/** Replaces the direction of a disc's corner with a mean of the normals near that corner, so that discs shade as one. */
export function blendNormal(
  { points, nearest }: Neighbourhoods,
  planes: Float64Array,
  point: number,
  radius: number,
  normals: Float32Array,
  at: number,
): void {
  const own = 3 * point;
  // biome-ignore format: one vector
  let sumX = 0, sumY = 0, sumZ = 0;
  for (let n = -1; n < NEIGHBOURS; n++) {
    const other = n < 0 ? own : 3 * nearest[NEIGHBOURS * point + n];
    if (other < 0) break;
    const x = (points[other] - points[own]) / radius - normals[at];
    const y = (points[other + 1] - points[own + 1]) / radius - normals[at + 1];
    const z = (points[other + 2] - points[own + 2]) / radius - normals[at + 2];
    const falloff = 1 + 2 * (x * x + y * y + z * z);
    // The cosine turns a normal to this one's side, and gives little say to one across a sharp edge.
    const cosine =
      planes[own] * planes[other] + planes[own + 1] * planes[other + 1] + planes[own + 2] * planes[other + 2];
    const weight = (cosine * cosine * cosine) / (falloff * falloff);
    sumX += weight * planes[other];
    sumY += weight * planes[other + 1];
    sumZ += weight * planes[other + 2];
  }
  normals[at] = sumX;
  normals[at + 1] = sumY;
  normals[at + 2] = sumZ;
}

/** How far the surface falls away under a corner, in radii. Its chord is square to the mean of its ends' normals. */
export function sagOf(normal: Vec3, directions: Float64Array, normals: Float32Array, at: number): number {
  const outward =
    directions[at] * normals[at] + directions[at + 1] * normals[at + 1] + directions[at + 2] * normals[at + 2];
  return outward / (2 * (normal[0] * normals[at] + normal[1] * normals[at + 1] + normal[2] * normals[at + 2]));
}
