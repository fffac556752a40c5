import type { View } from "../../camera/view.js";
import type { Scene } from "../../scene/scene.js";

/** What an overlay is drawn from, and where its warnings go. */
export interface OverlaySubject {
  readonly scene: Scene;
  readonly view: View;
  readonly warnings: string[];
}
