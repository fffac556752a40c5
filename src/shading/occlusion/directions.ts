// Evenly spread directions, from the Fibonacci spiral.

import type { Arena } from "../../kernel/arena.js";
import { Directions } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import { cosDegrees, sinDegrees } from "../../math/trig.js";
import type { Vec3 } from "../../math/vec3.js";

const GOLDEN_ANGLE = 180 * (3 - Math.sqrt(5));

/** Unit vectors, of which the one that is a share of the way through has `heightAt(share)` for its z. */
export function spiral(count: number, heightAt: (share: number) => number): Vec3[] {
  return Array.from({ length: count }, (_, index) => {
    const z = heightAt((index + 0.5) / count);
    const radius = Math.sqrt(1 - z * z);
    const angle = (index * GOLDEN_ANGLE) % 360;
    return [radius * cosDegrees(angle), radius * sinDegrees(angle), z];
  });
}

/** Deals the vectors out among the sets. */
export function packDirections(arena: Arena, vectors: readonly Vec3[], sets: number): Struct<Directions> {
  const setSize = vectors.length / sets;
  const lanes = arena.allocate(Float32Array, 3 * vectors.length);
  for (const [index, vector] of vectors.entries()) {
    const place = (index % sets) * setSize + Math.floor(index / sets);
    for (let k = 0; k < 3; k++) lanes[12 * (place >> 2) + 4 * k + (place & 3)] = vector[k];
  }
  return arena.record(Directions, { vectors: lanes, setSize });
}
