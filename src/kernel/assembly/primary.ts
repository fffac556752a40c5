// Visibility by one ray through each sample.

import {
  bandIds,
  bandShift,
  bandTallies,
  culled,
  height,
  perspective,
  pitch,
  rayCosts,
  rays,
  sampleOffsets,
  samples,
  width,
} from "./bound";
import { boundCamera } from "./camera";
import { intAt, setInt } from "./memory";
import { castRay, Ray, resetRay } from "./ray";

export function castBand(band: i32, _tasks: i32, _previous: i32): i32 {
  const ray = changetype<Ray>(rays);
  const top = band << bandShift;
  ray.visits = 0;
  for (let row = top, line = bandIds; row < min(height, (band + 1) << bandShift); row++) {
    for (let s = 0; s < samples; s++, line += usize(pitch) << 2) castLine(ray, row, s, line);
  }
  setInt(bandTallies, band, ray.visits);
  return 1;
}

function castLine(ray: Ray, row: i32, sample: i32, line: usize): void {
  const firstX = f64(intAt(sampleOffsets, 2 * sample)) / 256 - f64(width) * 0.5;
  const y = f64(row) + f64(intAt(sampleOffsets, 2 * sample + 1)) / 256 - f64(height) * 0.5;
  memory.fill(line, 0, usize(pitch) << 2);
  for (let column = 0; column < width; column++) {
    if (!aimFromEye(ray, firstX + f64(column), y)) continue;
    const before = ray.visits;
    castRay(ray);
    setInt(line, column, ray.id);
    if (rayCosts) setInt(rayCosts, row * width + column, ray.visits - before);
  }
}

/**
 * Sets up the ray through a point of the picture, with a direction of unit length. It starts where it enters the
 * stage's sphere, so that single precision serves however far away the eye is. Returns false if it misses. @inline
 */
export function aimFromEye(ray: Ray, screenX: f64, screenY: f64): bool {
  const view = boundCamera();
  const stepX = screenX * view.rightX + screenY * view.downX;
  const stepY = screenX * view.rightY + screenY * view.downY;
  const stepZ = screenX * view.rightZ + screenY * view.downZ;
  const x = view.eyeX + (perspective ? 0 : stepX);
  const y = view.eyeY + (perspective ? 0 : stepY);
  const z = view.eyeZ + (perspective ? 0 : stepZ);
  let dx = view.rayX + (perspective ? stepX : 0);
  let dy = view.rayY + (perspective ? stepY : 0);
  let dz = view.rayZ + (perspective ? stepZ : 0);
  const length = sqrt(dx * dx + dy * dy + dz * dz);
  dx *= 1 / length;
  dy *= 1 / length;
  dz *= 1 / length;
  const closest = (view.centreX - x) * dx + (view.centreY - y) * dy + (view.centreZ - z) * dz;
  const missX = x + closest * dx - view.centreX;
  const missY = y + closest * dy - view.centreY;
  const missZ = z + closest * dz - view.centreZ;
  const start = max(view.near * length, closest - view.radius);
  ray.x = x + start * dx;
  ray.y = y + start * dy;
  ray.z = z + start * dz;
  ray.dx = dx;
  ray.dy = dy;
  ray.dz = dz;
  resetRay(ray, culled);
  return missX * missX + missY * missY + missZ * missZ < view.radius * view.radius;
}
