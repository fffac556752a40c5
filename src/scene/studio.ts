// What --studio stands for.

import { isVector } from "../options/conditions.js";
import type { RenderOptions, RenderRequest } from "../options/types.js";
import type { Scene } from "./scene.js";

/** The parts that suit a job. They lie under its own options. The crease angle lies under its objects' too, so is not here. */
export function studioParts(scene: Pick<Scene, "environment">, job: RenderRequest): RenderOptions {
  const isPlaced = job.orbit ?? job.eye ?? job.camera?.eye;
  const view: RenderOptions = isPlaced ? {} : { view: "best" };
  if (!hasStudioLight(job)) return view;
  // A pass takes the ground only for its framing.
  if (job.pass) return { ...view, ground: true };
  return {
    ...view,
    ...(isVector(job.format ?? "png") && { algo: "zbuffer" }),
    ...(!(scene.environment?.color ?? scene.environment?.faces) && { environment: "studio" }),
    shading: "pbr",
    occlusion: job.algo !== "pathtrace",
    ground: true,
    toneMap: "neutral",
  };
}

/** Lines and unlit surfaces take no light, and a vector file's polygons cannot carry this kind. */
export function hasStudioLight({ style, shading, algo, format = "png" }: RenderOptions): boolean {
  const isPolygons = isVector(format) && (algo === "painter" || algo === "bsp");
  return style !== "wireframe" && style !== "hidden-line" && shading !== "unlit" && !isPolygons;
}
