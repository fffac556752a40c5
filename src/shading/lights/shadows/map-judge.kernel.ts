// Finds out how well a light's shadow maps serve one view, by holding them against rays at a grid of its pixels.

import { generateRays, RayLanes } from "../../../camera/view/ray-lanes.kernel";
import { View } from "../../../camera/view/view.kernel";
import { Ray } from "../../../geometry/bvh/ray.kernel";
import { castRay, Tracer } from "../../../geometry/bvh/traverse.kernel";
import { triangleOf } from "../../../geometry/geometry.kernel";
import { Lanes3 } from "../../../kernel/lanes/lanes.kernel";
import { dot3, scalar, splat, sub, whole } from "../../../kernel/lanes/simd.kernel";
import { cross3, scaled, unit3 } from "../../../kernel/lanes/vec3.kernel";
import { Vector } from "../../../kernel/types.kernel";
import { Light } from "../light.kernel";
import { lightInMaps, MapPoints } from "./map-lookup.kernel";

/** The grid has this many pixels each way. */
export const JUDGED_SIDE = 56;
/** A map is as sharp as can be asked where a texel is no more than this many pixels across. */
export const FINE_TEXEL = 3;
const NOTICEABLE: f32 = 0.2;

@unmanaged
export class MapJudge {
  point: Lanes3;
  face: Lanes3;
  /** The ground's normal, which is zero if there is none, and its height. */
  up: Vector;
  height: f32;
  view: View;
  tracer: Tracer;
  rays: RayLanes;
  ray: Ray;
  mapPoints: MapPoints;
}

/** At how many of the grid's pixels the maps are coarse and wrong. */
export function countMisjudged(judge: MapJudge, light: Light): i32 {
  const view = judge.view;
  let wrong = 0;
  for (let at = 0; at < JUDGED_SIDE * JUDGED_SIDE; at++) {
    // Each row is shifted, so that no upright edge falls on a whole column of the grid.
    const column = (f32(at % JUDGED_SIDE) + f32(((at / JUDGED_SIDE) * 5) % 13) / 13) * f32(view.width);
    const row = ((2 * (at / JUDGED_SIDE) + 1) * view.height) / (2 * JUDGED_SIDE);
    generateRays(view, judge.rays, splat(floor(column / f32(JUDGED_SIDE))), row, splat(0.5), splat(0.5));
    judge.rays.copyLaneTo(0, judge.ray);
    if (findSurface(judge) && isMisjudged(judge, light)) wrong++;
  }
  return wrong;
}

function findSurface(judge: MapJudge): bool {
  const ray = judge.ray;
  const geometry = judge.view.geometry;
  ray.reset(judge.view.culled);
  castRay(judge.tracer, ray);
  if (ray.id) {
    const row = geometry.row(triangleOf(ray.id));
    const a = geometry.narrowCorner(row, 0);
    const normal = unit3(cross3(sub(geometry.narrowCorner(row, 1), a), sub(geometry.narrowCorner(row, 2), a)));
    judge.face.spread(scaled(normal, ray.id & 1 ? -1 : 1));
  } else {
    const descent = -dot3(ray.direction.narrow(), judge.up);
    if (descent < 1e-3) return false;
    ray.distance = (dot3(ray.origin.narrow(), judge.up) - judge.height) / descent;
    judge.face.spread(judge.up);
  }
  judge.point.spread(ray.end());
  return true;
}

function isMisjudged(judge: MapJudge, light: Light): bool {
  const camera = judge.view.camera;
  const point = judge.point.lane(0);
  const face = judge.face.lane(0);
  const way = light.isLocal ? sub(light.position.lane(0), point) : light.position.lane(0);
  const distance: f32 = light.isLocal ? sqrt(dot3(way, way)) : 1e9;
  const toLight = unit3(way);
  // Where light grazes a face, little of it arrives, and a ray from a facet is no judge of a smooth surface.
  if (dot3(toLight, face) < 0.15) return false;
  if (light.isLocal && !light.isArea && dot3(light.cone.lane(0), toLight) + scalar(light.coneOffset) <= 0) return false;
  const byMap = scalar(lightInMaps(light.shadowMaps, judge.point, judge.face, whole(-1), judge.mapPoints));
  const depth: f32 = camera.isPerspective ? dot3(sub(point, camera.eye.narrow()), camera.depth.narrow()) : 1;
  const step = camera.rightStep.narrow();
  if (scalar(judge.mapPoints.texel) <= f32(FINE_TEXEL) * depth * sqrt(dot3(step, step))) return false;
  const ray = judge.ray;
  ray.leave(point, face, toLight, judge.view.geometry.thickness);
  ray.takesAnyHit = true;
  ray.distance = 0.9999 * distance;
  castRay(judge.tracer, ray);
  return abs(byMap - f32(ray.id === 0)) > NOTICEABLE;
}
