// Casts the rays of ambient occlusion and of the contact shadow, before a frame's bands are drawn.

import { forEachThread, type View } from "../../camera/view/view.js";
import type { Settings } from "../../scene/settings.js";
import type { LitScene } from "../scene.js";
import { createShader } from "../shader.js";
import { fillCache } from "./cache.js";
import { fillContactMap } from "./contact-map.js";

export function addOcclusion(lit: LitScene, view: View, settings: Settings): void {
  const { hasOcclusion, hasContactShadow } = lit.features;
  if (!hasOcclusion && !hasContactShadow) return;
  // No path brings light through glass to the ground, so these rays must.
  const features = { ...lit.features, isPathTraced: false };
  const shaders = forEachThread(view, () => createShader({ ...lit, features }, view));
  if (lit.ground && hasContactShadow) fillContactMap(lit, view, settings, shaders);
  if (hasOcclusion) fillCache(lit, view, settings, shaders);
}
