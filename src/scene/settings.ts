// Checks what the caller asked for, and lays it over the scene's options and the defaults.

import * as v from "valibot";
import type { Vec3 } from "../math/vec3.js";
import { isVector } from "../options/conditions.js";
import { DEFAULTS } from "../options/defaults.js";
import { camera } from "../options/schemas.js";
import { optionEntries } from "../options/table.js";
import type { RenderOptions, RenderRequest } from "../options/types.js";
import { dotted, findProblem, type KeyPath } from "../options/validate.js";
import type { Crease, Format } from "../options/values.js";
import { InputError } from "../util/errors.js";
import { LIMITS } from "../util/limits.js";
import { checkCad, withCadDefaults } from "./cad.js";
import { cameraAt } from "./keyframes.js";
import type { Scene } from "./scene.js";
import { checkSheet, drawingDefaults, ON_SHEET } from "./sheet.js";
import { type FramedShadow, framedShadowOf, splatsPoints, withStudio } from "./studio.js";
import { choiceOf } from "./variation.js";

export type Settings = RenderRequest &
  Required<Pick<RenderOptions, Exclude<keyof typeof DEFAULTS, "crease">>> & {
    /** For objects that give no angle of their own. `crease` itself overrides theirs. */
    readonly defaultCrease?: Crease;
    /** Whether nothing says which way is up, so that `up` is only the format's custom. */
    readonly isUpOpen: boolean;
    /** If the framing leaves room for shadows on the ground. */
    readonly framedShadow?: FramedShadow;
    /** Points in world space to frame, if not the vertices of this frame. */
    readonly framedPoints?: readonly Vec3[];
    /** Whether point clouds are drawn as lit surfaces. */
    readonly splatsPoints: boolean;
    readonly format: Format;
    /** Whether the environment is the background. */
    readonly showsSky: boolean;
    /** Whether the environment lights surfaces under every algorithm, and so replaces the default rig. */
    readonly isSkyLit: boolean;
  };

/** Four ways to say where the camera is. One at most may be given, and it displaces the scene's. */
export const PLACEMENTS = ["view", "orbit", "eye", "views"] as const;
const CAMERA_OPTIONS = [...PLACEMENTS, "up", "target", "fov", "projection"] as const;

const requestSchema = v.strictObject({
  ...optionEntries,
  camera: v.optional(camera),
  onProgress: v.optional(v.function("a function")),
});

export function checkRequest(
  request: unknown,
  label = (path: KeyPath): string => dotted(["options", ...path]),
): asserts request is RenderRequest {
  const problem = findProblem(requestSchema, request, label)?.text ?? findConflict(request as RenderOptions, label);
  if (problem) throw new InputError(problem);
}

export function findConflict(options: RenderOptions, label: (path: KeyPath) => string): string | undefined {
  const [first, second] = PLACEMENTS.filter((name) => options[name] !== undefined);
  return second && `${label([first])} and ${label([second])} both place the camera; give one of them`;
}

/** Options with others laid over them. A placement of the camera displaces the one beneath. */
export function overlaid(under: RenderOptions, over: RenderOptions): RenderOptions {
  const isPlaced = PLACEMENTS.some((name) => over[name] !== undefined);
  const kept = Object.entries(under).filter(
    ([name]) => !(isPlaced && (PLACEMENTS as readonly string[]).includes(name)),
  );
  return Object.fromEntries([...kept, ...Object.entries(over)].filter(([, value]) => value !== undefined));
}

/** The scene with its models in the pose, and with the variant, camera and lights, that the options choose. */
export async function asChosen(scene: Scene, request: RenderRequest): Promise<{ scene: Scene; notes: string[] }> {
  const { variation } = scene;
  if (!variation) return { scene, notes: [] };
  checkRequest(request);
  const options = overlaid(scene.options, request);
  const choice = choiceOf(options, variation.offers);
  // A JSON scene offers no cameras: its own is the user's instruction.
  if (variation.offers.cameras.length === 0 || request.camera) {
    const { objects, lights = scene.lights } = variation.choose(choice);
    return { scene: { ...scene, objects, lights }, notes: [] };
  }
  const { decideOnCamera } = await import("./model-camera.js");
  const { modelScene } = choice;
  const { isUsed, notes } = decideOnCamera(
    modelScene === undefined ? scene : variation.choose({ modelScene }),
    options,
  );
  const { objects, camera, lights } = variation.choose(choice);
  return { scene: { ...scene, objects, camera: isUsed ? camera : undefined, lights }, notes };
}

export function settle(scene: Scene, request: RenderRequest): Settings {
  checkRequest(request);
  const displaced: readonly string[] = request.camera ? CAMERA_OPTIONS : [];
  const fromScene = Object.fromEntries(Object.entries(scene.options).filter(([name]) => !displaced.includes(name)));
  const given: RenderRequest = overlaid(fromScene, request);
  const camera =
    given.camera ?? (scene.keyframes ? cameraAt(scene.keyframes, given.frame ?? 0, scene.camera) : scene.camera);
  const chosen = { ...given, camera };
  const { format = "png" } = chosen;
  if (chosen.pass ? isVector(format) : format === "pfm")
    throw new InputError(
      chosen.pass ? "a pass is written as png or pfm" : "pfm files hold a pass; choose one with --pass",
    );
  if ((chosen.samples ?? 0) > LIMITS.samples && chosen.algo !== "pathtrace")
    throw new InputError(`samples may be over ${LIMITS.samples} only for pathtrace`);
  const forPaper = (["paper", "scale", "crop"] as const).find((name) => request[name] !== undefined);
  if (!isVector(format) && forPaper)
    throw new InputError(`${forPaper} applies only to vector files: ps, eps, pdf, svg or dxf`);
  if (chosen.views) checkSheet(chosen, request);
  const settings = withDefaults(scene, chosen, request);
  checkCad(settings);
  return settings;
}

/** How many frames an animation, a turntable or keyframes make, or 0 if there are none. */
export function frameCount({ frames, turntable }: RenderOptions, keyframes: Scene["keyframes"]): number {
  return frames ?? turntable ?? (keyframes ? keyframes[keyframes.length - 1].frame + 1 : 0);
}

/** Fills in what was not chosen, and overrules what cannot go together. */
export function withDefaults(
  scene: Pick<Scene, "objects" | "options" | "environment" | "orientation" | "lights" | "variation">,
  given: RenderRequest,
  request: RenderRequest,
): Settings {
  const chosen: RenderRequest = withStudio(scene, withCadDefaults(given));
  const { format = "png" } = chosen;
  const hasLens =
    chosen.fov !== undefined || chosen.camera?.fov !== undefined || chosen.camera?.projection !== undefined;
  return {
    ...DEFAULTS,
    ...(isVector(format) && { algo: "painter", background: "transparent" }),
    ...(isVector(format) && chosen.scale !== undefined && !hasLens && { projection: "orthographic" }),
    ...(chosen.pattern === "adaptive" && { samples: 16 }),
    ...(chosen.algo === "pathtrace" && { samples: 64 }),
    ...drawingDefaults(chosen, hasLens),
    ...chosen,
    ...(chosen.algo === "pathtrace" && chosen.shading !== "blinn" && chosen.shading !== "pbr" && { shading: "phong" }),
    ...(chosen.pass && {
      samples: 1,
      style: "shaded",
      ground: false,
      pattern: "rotated",
      filter: "box",
      filterWidth: 1,
    }),
    ...skyOf(scene.environment, chosen, request),
    format,
    crease: request.crease,
    defaultCrease: scene.options.crease ?? (chosen.studio ? "auto" : undefined),
    isUpOpen: scene.orientation === "unknown" && !(request.up ?? chosen.camera?.up ?? chosen.camera?.sceneUp),
    framedShadow: framedShadowOf(scene, given),
    splatsPoints: splatsPoints(given),
    ...(chosen.views && ON_SHEET),
  };
}

/** A cube map shows unless there is a background, and a background that is asked for hides what a scene would show. */
function skyOf(
  { color, faces }: Scene["environment"] = {},
  { environment, showEnvironment, background, shading }: RenderOptions,
  request: RenderOptions,
): Pick<Settings, "showsSky" | "isSkyLit"> {
  const hasSky = (environment ?? color ?? faces) !== undefined;
  const isShown = showEnvironment ?? (faces !== undefined && environment === undefined && background === undefined);
  return {
    showsSky: hasSky && (request.showEnvironment ?? (isShown && request.background === undefined)),
    isSkyLit: environment !== undefined || (hasSky && shading === "pbr"),
  };
}
