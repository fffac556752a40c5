// Decides where the camera is and which way it looks, from the scene's camera and the options that adjust it.

import { InputError } from "../errors.js";
import { cosDegrees, sinDegrees, tanDegrees } from "../math/trig.js";
import { add, combine, cross, dot, isZero, length, normalize, scale, subtract, type Vec3 } from "../math/vec3.js";
import type { Settings } from "../options/settings.js";
import { DEFAULT_FOV, DEFAULT_ORBIT } from "../options/table.js";
import type { Axis, ViewName } from "../options/values.js";
import { type Axes, fitHeight, frameParallel, framePerspective } from "./framing.js";
import { type Stage, stageFromWorld } from "./stage.js";

/** A camera with nothing left open, in stage space. */
export interface Aim extends Axes {
  readonly eye: Vec3;
  readonly perspective: boolean;
  /** Half the picture's height: at unit depth in a perspective view, everywhere in a parallel one. */
  readonly halfHeight: number;
}

const ORBITS: Record<ViewName, readonly [number, number]> = {
  front: [0, 0],
  back: [180, 0],
  left: [-90, 0],
  right: [90, 0],
  top: [0, 90],
  bottom: [0, -90],
};

export function aimCamera(stage: Stage, settings: Settings): Aim {
  const { camera = {}, size } = settings;
  const aspect = size[0] / size[1];
  const onStage = (point: Vec3 | undefined): Vec3 | undefined => point && stageFromWorld(stage, point);
  const up = settings.up ? axisVector(settings.up) : normalize(camera.up ?? [0, 1, 0]);
  const target = onStage(settings.target ?? camera.target);
  const orbit = settings.view ? ORBITS[settings.view] : settings.orbit;
  let eye = onStage(settings.eye ?? camera.eye);
  const sight = eye && subtract(target ?? stage.centre, eye);
  if (sight && isZero(sight)) throw new InputError("the camera's eye and target are the same point");
  const axes = sight && !orbit ? lookAlong(sight, up) : orbitAxes(orbit ?? DEFAULT_ORBIT, up);
  // An orbit swings a camera that the scene has placed around its target.
  if (sight && orbit) eye = add(target ?? stage.centre, scale(axes.forward, -length(sight)));

  const projection = settings.projection ?? (settings.fov === undefined ? camera.projection : "perspective");
  if (projection === "orthographic") {
    eye ??= frameParallel(stage, axes, target);
    const halfHeight = camera.height ? (camera.height * stage.scale) / 2 : fitHeight(stage, axes, eye, aspect);
    return { ...axes, eye, perspective: false, halfHeight };
  }
  const halfHeight = tanDegrees((settings.fov ?? camera.fov ?? DEFAULT_FOV) / 2);
  eye ??= framePerspective(stage, axes, target, halfHeight * aspect, halfHeight);
  return { ...axes, eye, perspective: true, halfHeight };
}

function axisVector([sign, letter]: Axis): Vec3 {
  const unit = sign === "-" ? -1 : 1;
  return [letter === "x" ? unit : 0, letter === "y" ? unit : 0, letter === "z" ? unit : 0];
}

function lookAlong(sight: Vec3, up: Vec3): Axes {
  const forward = normalize(sight);
  const side = cross(forward, up);
  // Straight down or up, "up" says nothing about the roll, so it is that of the top or bottom view.
  const right = length(side) > 1e-12 ? normalize(side) : orbitAxes([0, 0], up).right;
  return { right, up: cross(right, forward), forward };
}

/** A model faces +Z, or −Y if Z is up. Azimuth turns the eye from there towards the viewer's right. */
function orbitAxes([azimuth, elevation]: readonly [number, number], up: Vec3): Axes {
  const facing: Vec3 = Math.abs(up[2]) > Math.SQRT1_2 ? [0, -Math.sign(up[2]), 0] : [0, 0, 1];
  const front = normalize(subtract(facing, scale(up, dot(facing, up))));
  const side = cross(up, front);
  const [sin, cos, level] = [sinDegrees(azimuth), cosDegrees(azimuth), cosDegrees(elevation)];
  const forward = combine([-level * sin, -sinDegrees(elevation), -level * cos], side, up, front);
  const right = combine([cos, 0, -sin], side, up, front);
  return { right, up: cross(right, forward), forward };
}
