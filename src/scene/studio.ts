// What --studio stands for.

import type { Vec3 } from "../math/vec3.js";
import { isVector } from "../options/conditions.js";
import type { RenderOptions, RenderRequest } from "../options/types.js";
import type { Scene } from "./scene.js";

export interface FramedShadow {
  /** Whether there is a contact shadow, or one from light all round. */
  readonly isSoft: boolean;
  /** Whether the default rig casts one. */
  readonly hasRig: boolean;
  /** The directions of the scene's own distant lights that do. */
  readonly suns: readonly Vec3[];
}

/** The job's options, laid over the parts of --studio that suit it. The crease angle is not here: objects have their own. */
export function withStudio(scene: Pick<Scene, "environment">, job: RenderRequest): RenderRequest {
  return job.studio ? { ...studioParts(scene, job), ...job } : job;
}

/** A pass has no ground, but is framed like the picture that it goes with. */
export function framedShadowOf(
  scene: Pick<Scene, "lights" | "environment">,
  job: RenderRequest,
): FramedShadow | undefined {
  const { studio, view, ground, occlusion, environment, shading } = withStudio(scene, { ...job, pass: undefined });
  if (!ground || !(studio || view === "best")) return undefined;
  const isSkyLit = Boolean(environment ?? (shading === "pbr" && scene.environment));
  return {
    isSoft: occlusion || isSkyLit,
    hasRig: !scene.lights && !isSkyLit,
    suns: (scene.lights ?? []).flatMap((light) =>
      light.type === "directional" && light.shadows !== false ? [light.direction] : [],
    ),
  };
}

/** An option that says how to draw dots keeps them, and so do edges, which would outline every splat. */
export function splatsPoints(job: RenderOptions): boolean {
  const keepsDots = (job.pointSize ?? job.lineColor) !== undefined || job.style === "shaded-edges";
  return job.studio === true && hasStudioLight(job) && !keepsDots;
}

function studioParts(scene: Pick<Scene, "environment">, job: RenderRequest): RenderOptions {
  const isPlaced = job.orbit ?? job.eye ?? job.camera?.eye;
  const view: RenderOptions = isPlaced ? {} : { view: "best" };
  if (job.pass || !hasStudioLight(job)) return view;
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
function hasStudioLight({ style, shading, algo, format = "png" }: RenderOptions): boolean {
  const isPolygons = isVector(format) && (algo === "painter" || algo === "bsp");
  return style !== "wireframe" && style !== "hidden-line" && shading !== "unlit" && !isPolygons;
}
