// What every kind of output starts from: the stage, seen through a view, with the shader ready.

import { isMeasured, notesOnFraming, placeCamera } from "../camera/camera.js";
import { createView, type View } from "../camera/view.js";
import type { TextFigure } from "../drawing/overlay/subject.js";
import { withinReach } from "../geometry/reach.js";
import { type Stage, stageOf } from "../geometry/stage.js";
import type { Context } from "../kernel/context.js";
import { hasSurfaces, isVector } from "../options/conditions.js";
import { drawsMaterials } from "../scene/material-notes.js";
import { isHdrPath, type Scene } from "../scene/scene.js";
import type { Settings } from "../scene/settings.js";
import { featuresOf, occlusionOf, prepareFeatures } from "../shading/features.js";
import { type LitScene, lightScene } from "../shading/scene.js";
import type { Sky } from "../shading/sky.js";
import type { Subject } from "../shading/subject.js";
import { type OnProgress, Progress } from "../util/progress.js";
import type { Algorithm } from "../visibility/algorithm.js";
import { loadAlgorithm } from "../visibility/registry.js";
import type { Counts } from "../visibility/visibility.js";
import type { WriteDrawing } from "../write/registry.js";
import { expectedMs } from "./cost.js";
import { type PictureCamera, pictureCamera } from "./picture-camera.js";
import { Meter, type Stats } from "./stats.js";

/** The share of a picture's progress that an algorithm gets for putting polygons in order. */
export const ORDERED = 0.3;

/** A scene on the stage, and what is gathered while it is drawn. */
export interface Job extends Subject {
  readonly algorithm: Algorithm;
  /** Present if the settings ask for ambient occlusion or a contact shadow. */
  readonly addOcclusion?: (lit: LitScene, view: View, settings: Settings) => void;
  /** Present if the overlay has text. */
  readonly textFigure?: TextFigure;
  /** Present if the job is a vector file. */
  readonly write?: WriteDrawing;
  readonly meter: Meter;
  readonly counts: Counts;
  readonly warnings: string[];
}

export interface Frame extends Job {
  readonly settings: Settings;
  readonly view: View;
  readonly lit: LitScene;
}

export interface Report {
  /** About this picture. Those about the files are on the scene. */
  readonly warnings: readonly string[];
  /** What was ignored, such as an option with no effect on this picture. */
  readonly notes: readonly string[];
  readonly stats: Stats;
}

/** `work` must not wait for anything, so that two jobs never share the kernel's memory. `shot` has the view chosen. */
export async function runJob<Result>(
  context: Context,
  given: Scene,
  settings: Settings,
  work: (job: Job, shot: Settings) => Result,
): Promise<Result & Report> {
  const { kernel } = context;
  const algorithm = await loadAlgorithm(settings.algo);
  const { scene: complete, warnings } =
    settings.shading === "pbr" && drawsMaterials(settings)
      ? await (await import("../read/deferred.js")).completeForPbr(context, given, settings.threads)
      : { scene: given, warnings: [] };
  const sky =
    settings.isSkyLit && !settings.pass && hasSurfaces(settings) ? await loadSky(complete, settings) : undefined;
  const threads = kernel.workers.plan(settings.threads, expectedMs(complete, settings));
  const { hasOcclusion, hasContactShadow } = occlusionOf(settings);
  const addOcclusion =
    hasOcclusion || hasContactShadow ? (await import("../shading/occlusion/occlusion.js")).addOcclusion : undefined;
  const chooser = settings.view === "best" ? await import("../camera/best-view.js") : undefined;
  const hasText = !settings.pass && complete.overlay?.some(({ type }) => type === "text");
  const lettering = hasText ? await import("../drawing/overlay/text.js") : undefined;
  const write = await loadWriter(settings);
  const done = context.runJob((arena) => {
    const meter = new Meter(kernel);
    const { scene, stage } = setStage(context, complete, settings, threads);
    const features = featuresOf(scene, stage, settings);
    const shot = chooser?.withBestView(context, scene, settings) ?? { settings, notes: [] };
    meter.lap("stage");
    meter.startCountingMemory();
    if (hasSurfaces(settings)) algorithm.prepare?.(stage, threads, orderingProgress(settings));
    prepareFeatures(stage, features, settings, threads);
    meter.lap("preparing");
    const counts = { triangles: stage.triangleCount };
    const job: Job = {
      context,
      arena,
      scene,
      stage,
      algorithm,
      addOcclusion,
      textFigure: lettering?.textFigure,
      write,
      features,
      sky,
      threads,
      meter,
      counts,
      warnings,
    };
    return {
      ...work(job, shot.settings),
      notes: [...shot.notes, ...notesOnFraming(stage, shot.settings)],
      warnings: [...new Set(job.warnings)],
      stats: meter.finish(counts),
    };
  });
  return {
    ...done,
    notes: [
      ...done.notes,
      ...(lettering?.notesOnText(given.overlay) ?? []),
      ...(await kernel.workers.notes(settings.threads, threads)),
    ],
  };
}

function setStage(context: Context, scene: Scene, settings: Settings, threads: number): { scene: Scene; stage: Stage } {
  const staged = (objects: Scene["objects"]): Stage =>
    stageOf(context, objects, settings, threads, hasSurfaces(settings));
  const stage = staged(scene.objects);
  const objects = isMeasured(settings) ? undefined : withinReach(stage, scene.objects);
  return objects ? { scene: { ...scene, objects }, stage: staged(objects) } : { scene, stage };
}

async function loadWriter(settings: Settings): Promise<WriteDrawing | undefined> {
  const { format } = settings;
  return isVector(format) ? (await import("../write/registry.js")).VECTOR_WRITERS[format].load(settings) : undefined;
}

async function loadSky({ hdr, environment }: Scene, { environment: name }: Settings): Promise<Sky | undefined> {
  if (name === undefined && !environment?.faces) return undefined;
  const { cubeSky, hdrSky, studioSky } = await import("../shading/sky.js");
  if (!isHdrPath(name)) return name ? studioSky : environment?.faces && cubeSky(environment.faces);
  return hdrSky((hdr?.path === name ? hdr : await (await import("../read/environment.js")).recentHdr(name)).image);
}

export function openFrame(job: Job, settings: Settings, camera = placeCamera(job.stage, settings)): Frame {
  const view = createView(job, camera, settings);
  const lit = lightScene(job, view, settings);
  job.addOcclusion?.(lit, view, settings);
  job.meter.lap("lights");
  return { ...job, settings, view, lit };
}

export function cameraOf({ stage, view, settings }: Frame): PictureCamera {
  return pictureCamera(stage, view.camera, settings);
}

export function orderingProgress({ onProgress }: Settings): OnProgress {
  const progress = new Progress(onProgress, 0, ORDERED);
  return (share) => progress.reach(share);
}

export function hasLines({ objects }: Scene, { style }: Settings): boolean {
  return style !== "shaded" || objects.some(({ mesh }) => mesh.marks);
}

export function hasOverlay({ overlay, clip }: Scene): boolean {
  return overlay !== undefined || clip !== undefined;
}

export const NOTHING_IN_VIEW = "nothing is in view";
