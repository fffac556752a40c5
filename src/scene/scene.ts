import type { Affine } from "../math/affine.js";
import type { RenderOptions } from "../options/types.js";
import type { Camera } from "./camera.js";
import type { Light } from "./light.js";
import type { Material } from "./material.js";
import type { Mesh } from "./mesh.js";

/** A scene is never changed in place: what is prepared from its objects is kept and used again. */
export interface Scene {
  /** The name of its file, without the folder. */
  readonly name?: string;
  readonly objects: readonly SceneObject[];
  readonly camera?: Camera;
  /** Absent for the default rig, which follows the camera. */
  readonly lights?: readonly Light[];
  /** The scene's own choice of options. */
  readonly options: RenderOptions;
  /** What was repaired or ignored while reading. */
  readonly warnings: readonly string[];
}

export interface SceneObject {
  readonly mesh: Mesh;
  /** Replaces the mesh's own materials. */
  readonly material?: Material;
  readonly worldFromModel: Affine;
  /** Faces that meet at more than this many degrees are not smoothed together. */
  readonly crease?: number;
}
