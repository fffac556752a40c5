// What --studio stands for, and the part of it that physically based materials get unasked.

import type { Vec3 } from "../math/vec3.js";
import type { RenderOptions, RenderRequest } from "../options/types.js";
import { materialsIn, type Scene } from "./scene.js";

export interface FramedShadow {
  /** Whether there is a contact shadow, or one from light all round. */
  readonly isSoft: boolean;
  /** Whether the default rig casts one. */
  readonly hasRig: boolean;
  /** The directions of the scene's own distant lights that do. */
  readonly suns: readonly Vec3[];
}

type Lit = Pick<Scene, "objects" | "lights" | "environment" | "options" | "variation">;

/** The job's options, laid over the parts of --studio that suit it. The crease angle is not here: objects have their own. */
export function withStudio(scene: Lit, job: RenderRequest): RenderRequest {
  return { ...(job.studio ? studioParts(scene, job) : physicalParts(scene, job)), ...job };
}

/** A pass has no ground, but is framed like the picture that it goes with. */
export function framedShadowOf(scene: Lit, job: RenderRequest): FramedShadow | undefined {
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
    ...(!(scene.environment?.color ?? scene.environment?.faces) && { environment: "studio" }),
    shading: "pbr",
    // A path tracer finds occlusion by itself, but this also gives it the contact shadow, which ends inside the picture.
    occlusion: true,
    ground: true,
    toneMap: "neutral",
  };
}

/** With no --shading, what is described physically is drawn physically. Metal is black unless it has a sky to mirror. */
function physicalParts(scene: Lit, job: RenderRequest): RenderOptions {
  const isLines = !hasStudioLight({ style: job.views ? "hidden-line" : undefined, ...job });
  if (job.shading || job.pass || isLines || !isPhysical(scene.objects)) return {};
  // A model's lights are in real units, so they are seldom within the display's range.
  if (scene.lights && job.modelLights && scene.variation?.offers.lights) return { shading: "pbr", toneMap: "neutral" };
  if (scene.lights || scene.environment || scene.options.environment) return { shading: "pbr" };
  // The sky's light has no lamp to cast a shadow, so occlusion is its shadow.
  const occlusion = job.shadows && job.algo !== "pathtrace";
  return { shading: "pbr", environment: "studio", toneMap: "neutral", ...(occlusion && { occlusion }) };
}

const described = new WeakMap<Scene["objects"], boolean>();

function isPhysical(objects: Scene["objects"]): boolean {
  const known = described.get(objects) ?? materialsIn(objects).some(({ physical }) => physical);
  described.set(objects, known);
  return known;
}

/** Lines and unlit surfaces take no light. */
function hasStudioLight({ style, shading }: RenderOptions): boolean {
  return style !== "wireframe" && style !== "hidden-line" && shading !== "unlit";
}
