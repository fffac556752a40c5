import type { LinearColor } from "../math/color.js";
import type { Vec3 } from "../math/vec3.js";

export type DirectLight = DirectionalLight | PointLight | SpotLight | AreaLight;
export type Light = AmbientLight | DirectLight;

export interface AmbientLight {
  readonly type: "ambient";
  /** Colour times intensity. */
  readonly color: LinearColor;
}

export interface DirectionalLight {
  readonly type: "directional";
  readonly color: LinearColor;
  /** Absent to follow the options. */
  readonly shadows?: boolean;
  /** The way the light travels. */
  readonly direction: Vec3;
}

export interface PointLight {
  readonly type: "point";
  readonly color: LinearColor;
  readonly shadows?: boolean;
  readonly position: Vec3;
  /** c, l and q of 1/(c + l·d + q·d²). */
  readonly attenuation: Vec3;
  /** The distance at which it has faded to nothing, by a further 1 − (d / range)⁴. */
  readonly range?: number;
}

export interface SpotLight extends Omit<PointLight, "type"> {
  readonly type: "spot";
  readonly direction: Vec3;
  /** Degrees from the axis. The light is full within `innerAngle`, and fades to nothing at `angle`. */
  readonly angle: number;
  readonly innerAngle: number;
  /** Between the two angles' cosines the fade is a smooth step, or with this a square, as in glTF. */
  readonly isFadeSquared?: boolean;
}

/** A rectangle around `position`, which shines towards across × along. */
export interface AreaLight extends Omit<PointLight, "type"> {
  readonly type: "area";
  readonly across: Vec3;
  readonly along: Vec3;
}

/** Towards the default rig's key light when there is a ground: right, up and forward of the camera. */
export const KEY_OVER_GROUND: Vec3 = [-0.3, 0.9, -0.5];
