// How much of the sky the scene hides from one point.

import { Sphere } from "../../geometry/bvh/sphere.kernel";
import {
  add,
  atLeast,
  div,
  dot3,
  inverseLength,
  isPositive,
  mad,
  mul,
  scalar,
  splat,
  sub,
  whole,
} from "../../kernel/lanes/simd.kernel";
import { moved, scaled } from "../../kernel/lanes/vec3.kernel";
import { floatAt, recordAt } from "../../kernel/memory.kernel";
import { Lanes, Mask, Vector } from "../../kernel/types.kernel";
import { SurfaceInteraction } from "../interaction.kernel";
import { lightThrough } from "../lights/shadows/shadows.kernel";
import { Ground, Shader } from "../scene.kernel";
import { castFan } from "./cast-fan.kernel";
import { Directions } from "./directions.kernel";
import { Fan, FanCrossing } from "./fan.kernel";

/** Rays start this far off their surface, which is past the rounding of a stage about 1 across. */
const GAP: f32 = 2e-6;
/** In a close view they start no farther off than this share of a cell, if that is past this share of the coordinates. */
const CELL_SHARE: f32 = 0.02;
const ROUNDING: f32 = 5e-7;

/** The least slope of a ray over its own face. */
const LEAST_RISE: f32 = 0.01;

/** Where the rays of one lane's point start. A level face is exact, however wide it is. */
export function raisedPoint(shader: Shader, hit: SurfaceInteraction, lane: i32, face: Vector): Vector {
  const camera = shader.view.camera;
  const point = hit.position.lane(lane);
  const sight = sub(point, camera.eyeLanes.lane(0));
  const pixelArea = scalar(camera.rightLanes.dot(camera.rightLanes)) * (camera.isPerspective ? dot3(sight, sight) : 1);
  const cell = sqrt(pixelArea) * f32(shader.scene.occlusion.spacing);
  const corners = hit.triangles;
  const largest = f32x4.pmax(
    f32x4.pmax(f32x4.abs(corners.a.lane(lane)), f32x4.abs(corners.b.lane(lane))),
    f32x4.abs(corners.c.lane(lane)),
  );
  const gap = min(GAP, max(CELL_SHARE * cell, ROUNDING * dot3(largest, f32x4.abs(face))));
  return moved(point, face, gap + 2 * shader.view.geometry.thickness);
}

/**
 * A normal plus a point of the unit sphere is distributed as the cosine, with no tangents to choose. The shading normal
 * keeps neighbours' directions in step across facets, and a ray that would go into its face skims it instead.
 */
export function aimFan(
  fan: Fan,
  origin: Vector,
  face: Vector,
  normal: Vector,
  sphere: Directions,
  set: i32,
  distance: f32,
): void {
  const axis = fan.scratch;
  fan.origin.spread(origin);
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
  const hasGround = changetype<usize>(ground) !== 0 && ground.contact.darkensModel;
  let dimmed = hits;
  for (let first = 0; first < count; first += 4) {
    const isFree = i32x4.eq(v128.and(whole(hits >> first), i32x4(1, 2, 4, 8)), whole(0));
    const shadow = hasGround ? groundShadowOf(fan, ground, first, isFree) : splat(0);
    v128.store(fan.light + (usize(first) << 2), v128.and(sub(splat(1), shadow), isFree));
    dimmed |= i32x4.bitmask(isPositive(shadow)) << first;
  }
  for (let k = 0; k < fan.crossingCount; k++) {
    const crossing = recordAt<FanCrossing>(fan.crossings, k);
    dimAt(shader, crossing, 1);
    dimmed |= 1 << crossing.ray;
  }
  let sum = splat(0);
  for (; dimmed; dimmed &= dimmed - 1)
    sum = moved(sum, f32x4.replace_lane(fan.direction(ctz(dimmed)), 3, 1), 1 - floatAt(fan.light, ctz(dimmed)));
  return scaled(sum, 1 / f32(count));
}

/** The ground is as bright as the sky that it hides, but for its shadow. That darkens a model where it stands. @inline */
function groundShadowOf(fan: Fan, ground: Ground, first: i32, given: Mask): Lanes {
  const point = fan.scratch;
  fan.directions(first, point);
  const descent = f32x4.neg(point.dot(ground.up));
  const lanes = v128.and(given, isPositive(descent));
  if (!v128.any_true(lanes)) return splat(0);
  point.setMoved(fan.origin, point, div(sub(fan.origin.dot(ground.up), ground.height), descent));
  return v128.and(ground.contact.shadowAt(point), lanes);
}

/** Takes from a ray's light some share of what a transparent surface stops. */
export function dimAt(shader: Shader, crossing: FanCrossing, share: f32): void {
  const at = shader.fan.light + (usize(crossing.ray) << 2);
  if (load<f32>(at) === 0) return;
  const through = lightThrough(shader.shadows, crossing.id, crossing.barycentric, changetype<Sphere>(0));
  store<f32>(at, load<f32>(at) * (1 - share * (1 - through)));
}
