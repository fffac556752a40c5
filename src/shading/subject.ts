import type { Viewing } from "../camera/view/view.js";
import type { Context } from "../kernel/context.js";
import type { Scene } from "../scene/scene.js";
import type { ShaderFeatures } from "./features.js";
import type { Sky } from "./lights/environment/sky.js";

/** What is to be lit. */
export interface Subject extends Viewing {
  readonly context: Context;
  readonly scene: Scene;
  readonly features: ShaderFeatures;
  /** If the environment is a panorama, or is prefiltered as one. */
  readonly sky?: Sky;
}
