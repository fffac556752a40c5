// What every kind of output starts from: the stage, seen through a view, with the shader ready.

import { placeCamera } from "../camera/camera.js";
import { createView, type View } from "../camera/view.js";
import { countTriangles, type Stage, stageOf } from "../geometry/stage.js";
import { allocate, scoped } from "../kernel/heap.js";
import { mapAhead } from "../kernel/pool.js";
import { notesOnWorkers, startWorkers } from "../kernel/workers.js";
import type { Scene } from "../scene/scene.js";
import type { Settings } from "../scene/settings.js";
import { type Look, lookOf, prepareLook } from "../shading/features.js";
import { bindShader, type Shader } from "../shading/shader.js";
import type { Algorithm, Counts } from "../visibility/algorithm.js";
import { loadAlgorithm } from "../visibility/registry.js";
import { Meter, type Stats } from "./stats.js";

/** A scene on the stage, and what is gathered while it is drawn. */
export interface Job {
  readonly scene: Scene;
  readonly stage: Stage;
  readonly algorithm: Algorithm;
  readonly look: Look;
  readonly threads: number;
  readonly meter: Meter;
  readonly counts: Counts;
  readonly warnings: string[];
}

export interface Frame extends Job {
  readonly settings: Settings;
  readonly view: View;
  readonly shader: Shader;
}

export interface Report {
  /** About this picture. Those about the files are on the scene. */
  readonly warnings: readonly string[];
  /** What was ignored, such as an option with no effect on this picture. */
  readonly notes: readonly string[];
  readonly stats: Stats;
}

/** `work` must not wait for anything, so that two jobs never share the kernel's memory. */
export async function runJob<Result>(
  scene: Scene,
  settings: Settings,
  work: (job: Job) => Result,
): Promise<Result & Report> {
  const algorithm = await loadAlgorithm(settings.algo);
  const threads = await startWorkers(settings.threads, expectedMs(scene, settings));
  const meter = new Meter();
  const stage = stageOf(scene.objects, settings, threads);
  const look = lookOf(scene, stage, settings);
  meter.lap("stage");
  meter.startCountingMemory();
  if (hasSurfaces(settings)) algorithm.prepare?.(stage);
  prepareLook(stage, look, settings);
  meter.lap("preparing");
  const job: Job = {
    scene,
    stage,
    algorithm,
    look,
    threads,
    meter,
    counts: { triangles: stage.triangleCount },
    warnings: [],
  };
  const result = scoped(() => work(job));
  const stats = meter.finish(job.counts);
  const notes = await notesOnWorkers(settings.threads, threads);
  return { ...result, warnings: [...new Set(job.warnings)], notes, stats };
}

export function openFrame(job: Job, settings: Settings): Frame {
  const camera = placeCamera(job.stage, settings);
  const shader = bindShader(job, camera, settings);
  job.meter.lap("lights");
  const view = createView(job.stage, camera, settings, job.threads);
  return { ...job, settings, view, shader };
}

export function hasSurfaces({ style }: Settings): boolean {
  return style === "shaded" || style === "shaded-edges";
}

export function hasLines({ objects }: Scene, { style }: Settings): boolean {
  return style !== "shaded" || objects.some(({ mesh }) => mesh.marks);
}

export function hasOverlay({ overlay, clip }: Scene): boolean {
  return overlay !== undefined || clip !== undefined;
}

export const NOTHING_IN_VIEW = "nothing is in view";

/** Starts workers for a large model while the main thread is still to read it. */
export async function expectModel(fileBytes: number, wantedThreads: number | undefined): Promise<void> {
  const threads = await startWorkers(wantedThreads, fileBytes / 100_000);
  // A stage is about as large as its file.
  if (threads > 1) scoped(() => mapAhead(allocate(Uint8Array, Math.min(1.15 * fileBytes, 256 << 20)), threads));
}

/** A rough guess at one thread's time for a frame. It decides only whether workers are started. */
function expectedMs(scene: Scene, settings: Settings): number {
  const {
    size: [width, height],
    samples,
    algo,
  } = settings;
  const perSample = algo === "pathtrace" ? 500 : algo === "raytrace" ? 40 : 3;
  return hasSurfaces(settings)
    ? (countTriangles(scene.objects) * 60 + width * height * (5 + perSample * samples)) / 1e6
    : 0;
}
