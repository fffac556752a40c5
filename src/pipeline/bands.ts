// Draws a picture band by band: visibility, then shading, then whatever the canvas does with the pixels.
// Only a strip of bands is in the kernel at a time, so working memory does not grow with the picture.

import type { View } from "../camera/view.js";
import { useBvh } from "../geometry/bvh.js";
import type { Bindings, Step } from "../kernel/exports.js";
import { allocate, allocateZeros } from "../kernel/heap.js";
import { bind } from "../kernel/kernel.js";
import { PATH_BATCH_BYTES, PATH_STACK_BYTES, quadBytes, RAY_BYTES, RAY_STACK_BYTES } from "../kernel/layout.js";
import { runParallel } from "../kernel/pool.js";
import { PIXEL_FILTERS } from "../options/values.js";
import type { Shader } from "../shading/shader.js";
import { clear } from "../util/bytes.js";
import type { Visibility } from "../visibility/algorithm.js";
import type { Sketch } from "../visibility/sketch.js";
import { Strip } from "../visibility/strip.js";
import type { Frame } from "./frame.js";

/** Where finished bands go. */
export interface Canvas<Result> {
  /** Kernel steps that follow shading. The last one's result is 0 if nothing showed. */
  readonly steps: readonly Step[];
  /** The binding through which the last step hands over a band, and the most bytes that it writes there. */
  readonly outlet: "bandPixels" | "packed";
  readonly outletBytes: number;
  scratch(): Partial<Bindings>;
  take(band: number, result: number, outlet: Uint8Array): void;
  finish(): Result;
}

const FILTER_WIDTHS = { box: 1, cone: 2, gaussian: 3 };
/** Half the widest filter. */
const FILTER_RADIUS_ROWS = 8;
const FILM_PIXELS = 1 << 20;
const STRIP_PIXELS = 4 << 20;
const STRIP_SAMPLES = 512 << 10;

export interface Drawn<Result> {
  readonly result: Result;
  readonly showsAnything: boolean;
}

export function drawSurfaces<Result>(
  frame: Frame,
  createCanvas: (view: View, shader: Shader) => Canvas<Result>,
  sketch?: Sketch,
): Drawn<Result> {
  const { view, shader, algorithm, meter, counts, look } = frame;
  // Paths that are followed one by one cast their own first rays.
  const visibility = look.isComposed && look.bounces ? undefined : algorithm.see(view, sketch);
  meter.lap("visibility");
  const canvas = createCanvas(view, shader);
  const isFiltered = look.isComposed && bindSampling(frame);
  const showsAnything = isFiltered
    ? drawThroughFilm(frame, visibility, canvas)
    : new BandDrawer(frame, visibility, look.isComposed ? "composeBand" : "shadeBand", canvas).drawUpTo(view.bandCount);
  const result = canvas.finish();
  meter.lap("encoding");
  Object.assign(
    counts,
    visibility?.counts() ?? {
      ...useBvh(view.stage, look.hasSpheres).counts,
      rays: view.width * view.height * view.samples,
    },
  );
  return { result, showsAnything };
}

/** Returns whether the filter lets a sample count in other pixels than its own. */
function bindSampling({ settings, view }: Frame): boolean {
  const { pattern, filter, filterWidth = FILTER_WIDTHS[filter] } = settings;
  const isFiltered = filter !== "box" || filterWidth !== 1;
  bind({
    choices: view.samples / settings.samples,
    choosesEachSample: pattern === "jittered",
    isAdaptive: pattern === "adaptive" && !isFiltered,
    film: undefined,
    filter: PIXEL_FILTERS.indexOf(filter),
    filterRadius: filterWidth / 2,
  });
  return isFiltered;
}

/** The film is a ring of rows. A band is developed, and its rows used again, once no later sample can reach it. */
function drawThroughFilm(frame: Frame, visibility: Visibility | undefined, canvas: Canvas<unknown>): boolean {
  const { width, height, bandRows, bandCount, threads } = frame.view;
  const exposer = new BandDrawer(frame, visibility, "composeBand", { ...canvas, steps: [], take() {} });
  const developer = new BandDrawer(frame, undefined, "developBand", canvas);
  const lag = Math.ceil(FILTER_RADIUS_ROWS / bandRows);
  const bands = Math.max(4 * threads, FILM_PIXELS / (width * bandRows));
  const step = Math.min(exposer.stripBands, 1 << (31 - Math.clz32(bands)));
  const filmRows = Math.min(height, (step + 2 * lag) * bandRows);
  bind({ film: allocateZeros(BigInt64Array, 5 * width * filmRows), filmRows });
  for (let exposed = step; exposed < bandCount; exposed += step) {
    exposer.drawUpTo(exposed);
    developer.drawUpTo(exposed - lag);
  }
  exposer.drawUpTo(bandCount);
  return developer.drawUpTo(bandCount);
}

/** Takes the bands through some steps, from the top down, a strip of them at a time. */
class BandDrawer {
  readonly stripBands: number;
  private readonly drawStrip: (firstBand: number, count: number) => void;
  private bandsDone = 0;
  private showsAnything = false;

  constructor(
    { view, meter, look, settings }: Frame,
    visibility: Visibility | undefined,
    shade: Step,
    canvas: Canvas<unknown>,
  ) {
    const { bandRows, bandCount, threads } = view;
    const bandSamples = view.pitch * view.samples * bandRows;
    const step = visibility && "step" in visibility ? visibility.step : undefined;
    const isInKernel = !visibility || step !== undefined;
    this.stripBands = bandsToAStrip(view, isInKernel);
    const strip = isInKernel ? undefined : new Strip(view, allocate(Int32Array, this.stripBands * bandSamples));

    // The main thread hands over each of its own bands at once, so one outlet serves for all of them.
    const ownOutlet = allocate(Uint8Array, canvas.outletBytes);
    const perThread = Array.from({ length: threads }, (_, thread) => ({
      hasIds: visibility !== undefined,
      ...(step && { bandIds: allocate(Int32Array, bandSamples), bandDepths: allocate(Float32Array, bandSamples) }),
      quads: allocate(Uint8Array, quadBytes(look.isComposed ? 1 : view.samples)),
      rays: allocate(Uint8Array, RAY_BYTES),
      rayStack: allocate(Uint8Array, RAY_STACK_BYTES),
      ...(look.isComposed && {
        pathStack: allocate(Uint8Array, PATH_STACK_BYTES),
        pathHits: allocate(Uint8Array, PATH_BATCH_BYTES),
        rowSums: allocate(Uint8Array, PATH_BATCH_BYTES),
      }),
      ...canvas.scratch(),
      ...(thread === 0 && { [canvas.outlet]: ownOutlet }),
    }));
    const outlets = Array.from({ length: this.stripBands }, () =>
      threads > 1 ? allocate(Uint8Array, canvas.outletBytes) : ownOutlet,
    );
    const perTask = outlets.map((outlet, index) => ({
      [canvas.outlet]: outlet,
      ...(strip && { bandIds: strip.ids.subarray(index * bandSamples) }),
    }));
    const steps = [...(step ? [step] : []), shade, ...canvas.steps] as const;

    this.drawStrip = (firstTask, taskCount) => {
      if (strip && visibility && "fill" in visibility) {
        strip.top = firstTask * bandRows;
        strip.bottom = Math.min(view.height, strip.top + taskCount * bandRows);
        clear(strip.ids.subarray(0, taskCount * bandSamples));
        visibility.fill(strip);
        meter.lap("visibility");
      }
      const collect = (index: number, result: number, isOwn: boolean): void => {
        canvas.take(firstTask + index, result, isOwn ? ownOutlet : outlets[index]);
        this.showsAnything ||= result > 0;
        this.bandsDone++;
        if (shade !== "developBand") settings.onProgress?.(this.bandsDone / bandCount);
      };
      const times = runParallel({ steps, threads, firstTask, taskCount, perThread, perTask, collect });
      const [seeing, shading, encoding = 0] = step ? times : [0, ...times];
      meter.lap({ visibility: seeing, shading, encoding });
    };
  }

  /** Draws the bands before `end` that are still to do. Returns whether any sample so far showed a surface. */
  drawUpTo(end: number): boolean {
    while (this.bandsDone < end) this.drawStrip(this.bandsDone, Math.min(this.stripBands, end - this.bandsDone));
    return this.showsAnything;
  }
}

function bandsToAStrip({ width, bandRows, bandCount, threads, samples, stage }: View, isInKernel: boolean): number {
  if (isInKernel) return Math.min(bandCount, Math.max(4 * threads, Math.floor(STRIP_PIXELS / (width * bandRows))));
  // An algorithm may look at every triangle for each strip, so more triangles get taller strips.
  // A power of two lines them up with Warnock's quadrants.
  const bands = Math.max(STRIP_SAMPLES, 4 * stage.triangleCount) / (width * samples * bandRows);
  return Math.min(bandCount, 1 << (31 - Math.clz32(Math.max(1, bands))));
}
