// How much of the sky the scene hides from one point.

import { castFan, Fan } from "../accel/fan";
import { floatLane, recordAt } from "../core/memory";
import { add, atLeast, div, dot3, inverseLength, isPositive, mad, mul, splat, sub, whole } from "../core/simd";
import { Vector } from "../core/types";
import { moved, scaled } from "../core/vec3";
import { surfaceId } from "../geometry/geometry";
import { Ground, Shader } from "../integrators/scene";
import { lightAlongRay, ShadowFinder } from "../lights/shadows";
import { Material } from "../materials/material";
import { Directions } from "./directions";

/** Rays start this far off their surface, which is past the rounding of a stage about 1 across. */
const GAP: f32 = 2e-6;

/** The least slope of a ray over its own face. */
const LEAST_RISE: f32 = 0.01;

/**
 * A normal plus a point of the unit sphere is distributed as the cosine, with no tangents to choose. The shading normal
 * keeps neighbours' directions in step across facets, and a ray that would go into its face skims it instead.
 */
export function aimFan(
  fan: Fan,
  point: Vector,
  face: Vector,
  normal: Vector,
  sphere: Directions,
  set: i32,
  distance: f32,
): void {
  const axis = fan.scratch;
  fan.origin.spread(moved(point, face, GAP + 2 * fan.bvh.geometry.thickness));
  fan.normal.spread(face);
  axis.spread(dot3(face, normal) > 0.5 ? normal : face);
  for (let index = 0; index < sphere.setSize; index += 4) {
    const offsets = sphere.at(set, index);
    let x = add(axis.x, offsets.x);
    let y = add(axis.y, offsets.y);
    let z = add(axis.z, offsets.z);
    const lift = atLeast(sub(splat(LEAST_RISE), fan.normal.dotWith(x, y, z)), splat(0));
    x = mad(fan.normal.x, lift, x);
    y = mad(fan.normal.y, lift, y);
    z = mad(fan.normal.z, lift, z);
    const scale = inverseLength(x, y, z);
    fan.setRays(index, mul(x, scale), mul(y, scale), mul(z, scale), splat(distance));
  }
}

/** Casts the shader's fan. Returns the mean over its rays of (x, y, z, 1) times the share of the ray's light that is stopped. */
export function hiddenSky(shader: Shader, count: i32): v128 {
  const fan = shader.fan;
  const ground = shader.scene.ground;
  const hits = castFan(fan, count, false);
  let sum = changetype<usize>(ground) ? hiddenByGround(fan, ground, count, hits) : splat(0);
  for (let rest = hits; rest; rest &= rest - 1) {
    const ray = ctz(rest);
    const share = stoppedShare(fan, shader.shadows, ray, fan.distance(ray));
    sum = moved(sum, f32x4.replace_lane(fan.direction(ray), 3, 1), share);
  }
  return scaled(sum, 1 / f32(count));
}

/** The ground is as bright as the sky that it hides, but for its shadow. That darkens a model where it stands. */
function hiddenByGround(fan: Fan, ground: Ground, count: i32, hits: i32): v128 {
  const height = sub(fan.origin.dot(ground.up), ground.height);
  const point = fan.scratch;
  let sum = splat(0);
  for (let first = 0; first < count; first += 4) {
    fan.directions(first, point);
    const descent = f32x4.neg(point.dot(ground.up));
    const isFree = i32x4.eq(v128.and(whole(hits >> first), i32x4(1, 2, 4, 8)), whole(0));
    const lanes = v128.and(isFree, isPositive(descent));
    if (!v128.any_true(lanes)) continue;
    point.setMoved(fan.origin, point, div(height, descent));
    const shadow = v128.and(ground.contact.shadowAt(point), lanes);
    for (let rest = i32x4.bitmask(isPositive(shadow)); rest; rest &= rest - 1)
      sum = moved(sum, f32x4.replace_lane(fan.direction(first + ctz(rest)), 3, 1), floatLane(shadow, ctz(rest)));
  }
  return sum;
}

/** For a ray that has hit something. If that lets light through, the ray is followed through every layer. @inline */
export function stoppedShare(fan: Fan, finder: ShadowFinder, ray: i32, distance: f32): f32 {
  if (!finder.hasTransparency) return 1;
  const material = fan.bvh.geometry.materialOf(surfaceId(fan.triangle(ray), false));
  if (!recordAt<Material>(finder.materials, material).isTransparent) return 1;
  return 1 - lightAlongRay(finder, fan.origin.lane(0), fan.normal.lane(0), fan.direction(ray), distance);
}
