// The pipeline: stage ─▶ view ─▶ visibility ─▶ shade.

import type { Image } from "./image.js";
import { allocate, scoped } from "./kernel/heap.js";
import { hireThreads, mapAhead } from "./kernel/pool.js";
import { type Settings, settle } from "./options/settings.js";
import type { RenderRequest } from "./options/types.js";
import type { Scene } from "./scene/scene.js";
import { type Canvas, drawBands } from "./shading/bands.js";
import { bindShader, type Shader } from "./shading/shader.js";
import { Meter, type Stats } from "./stats.js";
import { countTriangles, prepareFacets, stageOf } from "./view/stage.js";
import { createView, type View } from "./view/view.js";
import { loadAlgorithm } from "./visibility/registry.js";
import { Sketch } from "./visibility/sketch.js";
import { imageCanvas, pngCanvas } from "./write/canvases.js";
import { encodePng, isSmallPng } from "./write/png.js";

export interface Report {
  /** About this picture. Those about the files are on the scene. */
  readonly warnings: readonly string[];
  readonly stats: Stats;
}

export interface Rendering extends Image, Report {}

export interface RenderedFile extends Report {
  readonly bytes: Uint8Array;
}

/** Draws a scene. `options` override the scene's own. */
export async function render(scene: Scene, options: RenderRequest = {}): Promise<Rendering> {
  const { result, ...report } = await draw(scene, settle(scene, options), imageCanvas);
  return { ...result, ...report };
}

/** Draws a scene as the bytes of a file. */
export async function renderFile(scene: Scene, options: RenderRequest = {}): Promise<RenderedFile> {
  const settings = settle(scene, options);
  if (isSmallPng(...settings.size)) {
    const { result, ...report } = await draw(scene, settings, imageCanvas);
    return { bytes: await encodePng(result), ...report };
  }
  const { result, ...report } = await draw(scene, settings, pngCanvas);
  return { bytes: result, ...report };
}

/** A picture of the algorithm at work. */
export async function explain(scene: Scene, options: RenderRequest = {}): Promise<Image> {
  const settings = { ...settle(scene, options), samples: 1, background: "transparent" };
  const sketch = new Sketch(...settings.size);
  return sketch.over((await draw(scene, settings, imageCanvas, sketch)).result);
}

async function draw<Result>(
  scene: Scene,
  settings: Settings,
  createCanvas: (view: View, shader: Shader) => Canvas<Result>,
  sketch?: Sketch,
): Promise<Report & { result: Result }> {
  const algorithm = await loadAlgorithm(settings.algo);
  const threads = await hireThreads(settings.threads, expectedMs(scene, settings));
  // Nothing below waits, so two renders never share the kernel's memory.
  const meter = new Meter();
  const stage = stageOf(scene.objects, settings, threads);
  if (settings.shading === "flat") prepareFacets(stage);
  meter.lap("stage");
  meter.startCountingMemory();
  algorithm.prepare?.(stage);
  meter.lap("tree");
  return scoped(() => {
    const view = createView(stage, settings, threads);
    const canvas = createCanvas(view, bindShader(view, scene.lights, settings));
    meter.lap("view");
    const visibility = algorithm.see(view, sketch);
    meter.lap("visibility");
    const warnings = drawBands(view, visibility, canvas, meter) ? [] : ["nothing is in view"];
    const result = canvas.finish();
    meter.lap("encoding");
    return { result, warnings, stats: meter.finish({ triangles: stage.triangleCount, ...visibility.counts() }) };
  });
}

/** Starts workers for a large model while the main thread is still to read it. */
export async function expectModel(fileBytes: number, wantedThreads: number | undefined): Promise<void> {
  const threads = await hireThreads(wantedThreads, fileBytes / 100_000);
  // A stage is about as large as its file.
  if (threads > 1) scoped(() => mapAhead(allocate(Uint8Array, Math.min(1.15 * fileBytes, 256 << 20)), threads));
}

/** A rough guess at one thread's time for a frame. It decides only whether workers are started. */
function expectedMs(scene: Scene, { size: [width, height], samples }: Settings): number {
  return (countTriangles(scene.objects) * 60 + width * height * (5 + 3 * samples)) / 1e6;
}
