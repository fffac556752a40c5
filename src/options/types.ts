import type { Vec3 } from "../math/vec3.js";
import type { Camera } from "../scene/camera.js";
import type { Color } from "../scene/color.js";
import type { AlgorithmName, Axis, Cull, Shading, ViewName } from "./values.js";

/** The command's flags and the keys of a scene's `render`, by the same names. See docs/options.md. */
export interface RenderOptions {
  readonly algo?: AlgorithmName;
  readonly shading?: Shading;
  readonly size?: readonly [width: number, height: number];
  readonly samples?: number;
  /** A colour, or "transparent". */
  readonly background?: Color;
  readonly cull?: Cull;
  readonly crease?: number;
  readonly threads?: number;
  readonly view?: ViewName;
  readonly orbit?: readonly [azimuth: number, elevation: number];
  readonly up?: Axis;
  readonly eye?: Vec3;
  readonly target?: Vec3;
  readonly fov?: number;
  readonly projection?: Camera["projection"];
}

/** What a program passes to `render`. */
export interface RenderRequest extends RenderOptions {
  /** Replaces the scene's camera. */
  readonly camera?: Camera;
}
