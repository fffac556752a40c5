// The three directions of a viewer.

import { cosDegrees, sinDegrees } from "./trig.js";
import { combine, cross, dot, length, normalize, scale, subtract, type Vec3 } from "./vec3.js";

export interface Basis {
  readonly right: Vec3;
  readonly up: Vec3;
  readonly forward: Vec3;
}

export function lookAlong(sight: Vec3, up: Vec3): Basis {
  const forward = normalize(sight);
  const side = cross(forward, up);
  // Straight down or up, "up" says nothing about the roll, so it is that of the top or bottom view.
  const right = length(side) > 1e-12 ? normalize(side) : orbitAxes([0, 0], up).right;
  return { right, up: cross(right, forward), forward };
}

/** A model faces +Z, or −Y if Z is up. Azimuth turns the eye from there towards the viewer's right. */
export function orbitAxes([azimuth, elevation]: readonly [number, number], up: Vec3): Basis {
  const facing: Vec3 = Math.abs(up[2]) > Math.SQRT1_2 ? [0, -Math.sign(up[2]), 0] : [0, 0, 1];
  const front = normalize(subtract(facing, scale(up, dot(facing, up))));
  const side = cross(up, front);
  const [sin, cos, level] = [sinDegrees(azimuth), cosDegrees(azimuth), cosDegrees(elevation)];
  const forward = combine([-level * sin, -sinDegrees(elevation), -level * cos], side, up, front);
  const right = combine([cos, 0, -sin], side, up, front);
  return { right, up: cross(right, forward), forward };
}
