import type { Vec3 } from "../math/vec3.js";
import type { LinearColor } from "./color.js";

export type Light = AmbientLight | DirectionalLight | PointLight | SpotLight;

export interface AmbientLight {
  readonly type: "ambient";
  /** Colour times intensity. */
  readonly color: LinearColor;
}

export interface DirectionalLight {
  readonly type: "directional";
  readonly color: LinearColor;
  /** The way the light travels. */
  readonly direction: Vec3;
}

export interface PointLight {
  readonly type: "point";
  readonly color: LinearColor;
  readonly position: Vec3;
  /** c, l and q of 1/(c + l·d + q·d²). */
  readonly attenuation: Vec3;
}

export interface SpotLight extends Omit<PointLight, "type"> {
  readonly type: "spot";
  readonly direction: Vec3;
  /** Degrees from the axis. The light is full within `innerAngle`, and fades to nothing at `angle`. */
  readonly angle: number;
  readonly innerAngle: number;
}
