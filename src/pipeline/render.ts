// The pipeline.
//
//   scene ─▶ stage ─▶ view ─▶ visibility ─▶ shade ─▶ resolve ─▶ pixels ─▶ PNG
//                       ├───▶ ordered polygons ─▶ drawing ─▶ PostScript, PDF, SVG, DXF
//                       └───▶ visible lines ────▶ drawing, or pixels

import { sharedContext } from "../kernel/context.js";
import type { RenderRequest } from "../options/types.js";
import { tellsOfMissingFile } from "../read/messages.js";
import type { Scene, SceneObject } from "../scene/scene.js";
import type { Settings } from "../scene/settings.js";
import { type AnyRequest, copyOfRequest } from "../settings/given.js";
import { notesOn, notesOnSize } from "../settings/notes.js";
import { type Prepared, prepare } from "../settings/prepare.js";
import { NO_FEATURES } from "../shading/features.js";
import { owned } from "../util/bytes.js";
import type { Image, PassImage } from "../util/image.js";
import { Sketch } from "../visibility/sketch.js";
import { encodePng, isSmallPng } from "../write/png/png.js";
import { type Drawn, drawSurfaces } from "./bands.js";
import { imageCanvas, pngCanvas } from "./canvases.js";
import type { Figure } from "./figure/figure.js";
import {
  cameraOf,
  type Frame,
  hasLines,
  hasOverlay,
  NOTHING_IN_VIEW,
  openFrame,
  type Report,
  runJob,
} from "./frame.js";
import type { WithCamera } from "./picture-camera.js";

interface WithMissing {
  /** Those warnings, the scene's and the picture's, that tell of a file which could not be read and was done without. */
  readonly missing: readonly string[];
}

/** With a pass, it also has the data as numbers. */
export interface Rendering extends Image, Report, WithCamera, WithMissing, Pick<PassImage, "range"> {
  readonly data: Uint8Array<ArrayBuffer>;
  /** One number for each pixel, or three for normals. Where nothing shows they are 0, or for depth Infinity. */
  readonly values?: Float32Array<ArrayBuffer>;
}

export interface RenderedFile extends Report, WithCamera, WithMissing {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** For a depth pass: the depths that the file's least and greatest levels stand for. */
  readonly range?: PassImage["range"];
}

type Pixels = Image & WithCamera & Report;

/** Draws a scene as pixels. `options` override the scene's own. */
export async function render(loaded: Scene, given: AnyRequest = {}): Promise<Rendering> {
  const options = copyOfRequest(given);
  const { scene, settings, notes } = await stageSet(loaded, options, "png");
  if ((options.format ?? "png") !== "png")
    notes.push("format has no effect: render gives pixels, and renderFile a file");
  // Every canvas makes its own arrays.
  return noted(loaded, notes, (await renderPixels(scene, settings)) as Rendering);
}

/** Draws a scene as the bytes of a file, which is a PNG unless `format` says otherwise. */
export async function renderFile(loaded: Scene, given: AnyRequest = {}): Promise<RenderedFile> {
  const { scene, settings, notes } = await stageSet(loaded, copyOfRequest(given));
  const file = await renderBytes(scene, settings);
  return noted(loaded, [...notes, ...notesOnSize(scene, settings, file.bytes.length)], {
    ...file,
    bytes: owned(file.bytes),
  });
}

async function stageSet(loaded: Scene, options: RenderRequest, format?: "png"): Promise<Prepared> {
  const request = format ? { ...options, format } : options;
  const { scene: chosen, settings, notes: onChoice } = await prepare(loaded, request);
  const { scene: open, ...rest } = await openUp(chosen, settings);
  const hasSplats = settings.splatsPoints && open.objects.some(({ mesh }) => mesh.marks);
  const objects = hasSplats
    ? (await import("../geometry/clouds/lit-clouds.js")).withLitClouds(open.objects)
    : open.objects;
  const notes = [...notesOn({ ...chosen, objects }, options, settings), ...onChoice, ...rest.notes];
  return { scene: { ...open, objects }, settings: rest.settings, notes };
}

function isDraughted({ annotations }: Scene, { views, dimensions, pass }: Settings): boolean {
  return !pass && Boolean(views || dimensions || annotations?.length);
}

async function openUp(scene: Scene, settings: Settings): Promise<Prepared> {
  const whole = { scene, settings, notes: [] };
  return settings.section === undefined && !settings.explode
    ? whole
    : (await import("../drafting/opened.js")).opened(whole);
}

function noted<Result extends Report>(scene: Scene, notes: readonly string[], result: Result): Result & WithMissing {
  const missing = [...scene.warnings, ...result.warnings].filter(tellsOfMissingFile);
  return { ...result, notes: [...notes, ...result.notes], missing };
}

async function renderBytes(scene: Scene, settings: Settings): Promise<Figure & Report & Pick<PassImage, "range">> {
  const { format } = settings;
  if (settings.pass || format === "pfm") {
    const { writePassPng, writePfm } = await import("../write/png/pass.js");
    const { warnings, notes, stats, camera, ...image } = (await renderPixels(scene, settings)) as PassImage & Pixels;
    return {
      bytes: format === "pfm" ? writePfm(image) : await writePassPng(image),
      range: image.range,
      camera,
      warnings,
      notes,
      stats,
    };
  }
  if (format !== "png") {
    if (isDraughted(scene, settings))
      return (await import("../drafting/drafting.js")).draughtFile(scene, settings, format);
    const { drawFigure } = await import("./figure/figure.js");
    return runJob(sharedContext(), scene, settings, (job, shot) => drawFigure(job, shot, format));
  }
  if (isSmallPng(...settings.size) || hasLines(scene, settings) || hasOverlay(scene) || isDraughted(scene, settings)) {
    const { warnings, notes, stats, camera, ...image } = await renderPixels(scene, settings);
    return { bytes: await encodePng(image), camera, warnings, notes, stats };
  }
  return runJob(sharedContext(), scene, settings, (job, shot) => {
    const frame = openFrame(job, shot);
    return { bytes: shown(drawSurfaces(frame, pngCanvas), job), camera: cameraOf(frame) };
  });
}

/** A picture of the algorithm at work. */
export async function explain(loaded: Scene, options: RenderRequest = {}): Promise<Image> {
  const { scene: chosen, settings: settled } = await prepare(loaded, options);
  const { scene, settings: given } = await openUp(chosen, {
    ...settled,
    style: "shaded",
    views: undefined,
  });
  const settings: Settings = {
    ...given,
    algorithm: { ...given.algorithm, tracesPaths: false },
    samples: 1,
    background: "transparent",
    style: "shaded",
    pass: undefined,
  };
  const sketch = new Sketch(...settings.size);
  return runJob(sharedContext(), { ...scene, objects: scene.objects.map(asMesh) }, settings, (job, shot) => {
    const frame = openFrame({ ...job, features: NO_FEATURES }, shot);
    return sketch.over(drawSurfaces(frame, imageCanvas, sketch).result);
  });
}

async function renderPixels(scene: Scene, settings: Settings): Promise<Pixels> {
  if (isDraughted(scene, settings)) return (await import("../drafting/drafting.js")).draughtPixels(scene, settings);
  let draw = (frame: Frame): Drawn<Image> => drawSurfaces(frame, imageCanvas);
  if (settings.pass) draw = (await import("./passes.js")).drawPass;
  else if (hasLines(scene, settings) || hasOverlay(scene)) draw = (await import("./composite.js")).drawComposite;
  return runJob(sharedContext(), scene, settings, (job, shot) => {
    const frame = openFrame(job, shot);
    return { ...shown(draw(frame), job), camera: cameraOf(frame) };
  });
}

function shown<Result>(
  { result, showsAnything }: { result: Result; showsAnything: boolean },
  job: { warnings: string[] },
): Result {
  if (!showsAnything) job.warnings.push(NOTHING_IN_VIEW);
  return result;
}

function asMesh(object: SceneObject): SceneObject {
  return { ...object, mesh: { ...object.mesh, sphereRadius: undefined } };
}
