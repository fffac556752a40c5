// A point that is blended from its triangle's corners in single precision is off by a ten-millionth of the triangle's size.
// On a vast ground, that is many pixels of a close view.

import { Camera } from "../../camera/view/camera.kernel";
import { Geometry, triangleOf } from "../../geometry/geometry.kernel";
import { Lanes3 } from "../../kernel/lanes/lanes.kernel";
import { atLeast, div, dot, isPositive, mul, splat, sub } from "../../kernel/lanes/simd.kernel";
import { floatLane, intLane, next } from "../../kernel/memory.kernel";
import { Lanes } from "../../kernel/types.kernel";
import { Batch, SurfaceInteraction } from "../interaction.kernel";

/** In pixels: a point on a triangle with a longer side than this may be off by a tenth of one. */
const LONGEST_SIDE: f32 = 1e6;

/** Finds again, in double precision, those of the points seen from the eye that need it. */
export function refinePoints(geometry: Geometry, camera: Camera, batch: Batch): void {
  const longest = mul(camera.rightLanes.dot(camera.rightLanes), splat(LONGEST_SIDE * LONGEST_SIDE));
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit)) {
    const corners = hit.triangles;
    const size = atLeast(squaredDistance(corners.a, corners.b), squaredDistance(corners.a, corners.c));
    const inView = camera.isPerspective ? div(size, squaredDistance(hit.position, camera.eyeLanes)) : size;
    for (let rest = i32x4.bitmask(isPositive(sub(inView, longest))); rest; rest &= rest - 1)
      meetPlane(geometry, camera, hit, ctz(rest));
  }
}

/** @inline */
function squaredDistance(a: Lanes3, b: Lanes3): Lanes {
  const x = sub(a.x, b.x);
  const y = sub(a.y, b.y);
  const z = sub(a.z, b.z);
  return dot(x, y, z, x, y, z);
}

function meetPlane(geometry: Geometry, camera: Camera, hit: SurfaceInteraction, lane: i32): void {
  const row = geometry.row(triangleOf(intLane(hit.ids, lane)));
  const a = geometry.corner(row, 0);
  const b = geometry.corner(row, 1);
  const c = geometry.corner(row, 2);
  const nx = (b.y - a.y) * (c.z - a.z) - (b.z - a.z) * (c.y - a.y);
  const ny = (b.z - a.z) * (c.x - a.x) - (b.x - a.x) * (c.z - a.z);
  const nz = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
  const across = f64(floatLane(hit.screenX, lane));
  const down = f64(floatLane(hit.screenY, lane));
  const stepX = across * camera.rightStep.x + down * camera.downStep.x;
  const stepY = across * camera.rightStep.y + down * camera.downStep.y;
  const stepZ = across * camera.rightStep.z + down * camera.downStep.z;
  // A pixel's step turns the ray in perspective, and otherwise moves it.
  const turns = f64(camera.isPerspective);
  const x = camera.eye.x + (1 - turns) * stepX;
  const y = camera.eye.y + (1 - turns) * stepY;
  const z = camera.eye.z + (1 - turns) * stepZ;
  const dx = camera.ray.x + turns * stepX;
  const dy = camera.ray.y + turns * stepY;
  const dz = camera.ray.z + turns * stepZ;
  const distance = (nx * (a.x - x) + ny * (a.y - y) + nz * (a.z - z)) / (nx * dx + ny * dy + nz * dz);
  // At the horizon, the pixel's ray may miss the plane.
  if (!(abs(distance) < Infinity) || (camera.isPerspective && distance <= 0)) return;
  hit.position.setLane(lane, f32x4(f32(x + distance * dx), f32(y + distance * dy), f32(z + distance * dz), 0));
}
