// How much of the sky the scene hides from one point.

import { castFan, Fan } from "../accel/fan";
import { Lanes3 } from "../core/lanes";
import { recordAt } from "../core/memory";
import { add, inverseLength, mul, splat } from "../core/simd";
import { Floats, Vector } from "../core/types";
import { moved, scaled } from "../core/vec3";
import { surfaceId } from "../geometry/geometry";
import { lightAlongRay, ShadowFinder } from "../lights/shadows";
import { Material } from "../materials/material";

/** Neighbours on a grid take turns with this many sets of directions, so that any 3 by 3 of them have all. */
export const DIRECTION_SETS = 9;

/** Rays start this far off their surface, which is past the rounding of a stage about 1 across. */
const GAP: f32 = 2e-6;

/** Unit vectors, in sets of one size. Each set is spread evenly, and so are all together. */
@unmanaged
export class Directions {
  vectors: Floats;
  /** A multiple of 4, up to FAN_RAYS. */
  setSize: i32;

  /** Four of a set, from the one with this index. */
  @inline at(set: i32, index: i32): Lanes3 {
    return recordAt<Lanes3>(changetype<Lanes3>(this.vectors), (set * this.setSize + index) >> 2);
  }
}

/** @inline */
export function setOf(column: i32, row: i32): i32 {
  return (column % 3) + 3 * (row % 3);
}

/** A normal plus a point of the unit sphere is distributed as the cosine, with no tangents to choose. */
export function aimFan(fan: Fan, point: Vector, face: Vector, sphere: Directions, set: i32, distance: f32): void {
  fan.origin.spread(moved(point, face, GAP + 2 * fan.bvh.geometry.thickness));
  fan.normal.spread(face);
  for (let index = 0; index < sphere.setSize; index += 4) {
    const offsets = sphere.at(set, index);
    const x = add(fan.normal.x, offsets.x);
    const y = add(fan.normal.y, offsets.y);
    const z = add(fan.normal.z, offsets.z);
    const scale = inverseLength(x, y, z);
    fan.setRays(index, mul(x, scale), mul(y, scale), mul(z, scale), splat(distance));
  }
}

/** Casts a fan. Returns the mean over its rays of (x, y, z, 1) times the share of the ray's light that is stopped. */
export function hiddenSky(fan: Fan, finder: ShadowFinder, count: i32): v128 {
  let sum = splat(0);
  for (let rest = castFan(fan, count, false); rest; rest &= rest - 1) {
    const ray = ctz(rest);
    sum = moved(sum, f32x4.replace_lane(fan.direction(ray), 3, 1), stoppedShare(fan, finder, ray, fan.distance(ray)));
  }
  return scaled(sum, 1 / f32(count));
}

/** For a ray that has hit something. If that lets light through, the ray is followed through every layer. @inline */
export function stoppedShare(fan: Fan, finder: ShadowFinder, ray: i32, distance: f32): f32 {
  if (!finder.hasTransparency) return 1;
  const material = fan.bvh.geometry.materialOf(surfaceId(fan.triangle(ray), false));
  if (!recordAt<Material>(finder.materials, material).isTransparent) return 1;
  return 1 - lightAlongRay(finder, fan.origin.lane(0), fan.normal.lane(0), fan.direction(ray), distance);
}
