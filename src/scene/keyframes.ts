// A camera between keyframes: its position follows a Hermite spline, and it turns by spherical interpolation.

import { quaternionRotation } from "../math/affine.js";
import { hermite } from "../math/hermite.js";
import { slerp } from "../math/quaternion.js";
import { add, cross, isZero, length, normalize, scale, subtract, type Vec3 } from "../math/vec3.js";
import type { Camera } from "../options/camera.js";
import { InputError } from "../util/errors.js";

export interface Keyframe extends Pick<Camera, "up" | "fov"> {
  readonly frame: number;
  readonly eye: Vec3;
  readonly target: Vec3;
}

/** `base` gives what the keyframes leave out. */
export function cameraAt(keys: readonly Keyframe[], frame: number, base: Camera = {}): Camera {
  const span = Math.max(
    0,
    keys.slice(0, -1).findLastIndex((key) => key.frame <= frame),
  );
  const [from, to] = [keys[span], keys[span + 1]];
  const t = Math.min(Math.max((frame - from.frame) / (to.frame - from.frame), 0), 1);
  const tangent = (index: number): Vec3 => {
    const [before, after] = [keys[index - 1] ?? keys[index], keys[index + 1] ?? keys[index]];
    return scale(subtract(after.eye, before.eye), (to.frame - from.frame) / (after.frame - before.frame));
  };
  const [x, y, z] = hermite(from.eye, tangent(span), to.eye, tangent(span + 1), t);
  const turn = quaternionRotation(slerp(orientation(from, base), orientation(to, base), t));
  const between = (value: (key: Keyframe) => number): number => (1 - t) * value(from) + t * value(to);
  const fov = base.fov ?? from.fov ?? to.fov;
  return {
    ...base,
    eye: [x, y, z],
    target: add(
      [x, y, z],
      scale([turn[2], turn[6], turn[10]], -between((key) => length(subtract(key.target, key.eye)))),
    ),
    up: [turn[1], turn[5], turn[9]],
    fov: fov && between((key) => key.fov ?? fov),
  };
}

/** The quaternion of a keyframe's axes. Each row of this table is a multiple of it, and the longest is the surest. */
function orientation({ frame, eye, target, up }: Keyframe, base: Camera): number[] {
  const side = cross(up ?? base.up ?? [0, 1, 0], subtract(eye, target));
  if (isZero(side))
    throw new InputError(`the keyframe at frame ${frame} needs a target apart from its eye, and not along "up"`);
  const [r, b] = [normalize(side), normalize(subtract(eye, target))];
  const u = cross(b, r);
  const rows = [
    [1 + r[0] - u[1] - b[2], r[1] + u[0], r[2] + b[0], u[2] - b[1]],
    [r[1] + u[0], 1 - r[0] + u[1] - b[2], u[2] + b[1], b[0] - r[2]],
    [r[2] + b[0], u[2] + b[1], 1 - r[0] - u[1] + b[2], r[1] - u[0]],
    [u[2] - b[1], b[0] - r[2], r[1] - u[0], 1 + r[0] + u[1] + b[2]],
  ];
  const best = rows.reduce((most, row, at) => (row[at] > rows[most][most] ? at : most), 0);
  return rows[best].map((value) => value / (2 * Math.sqrt(rows[best][best])));
}
