// Draws a picture band by band: visibility, then shading, then whatever the canvas does with the pixels.
// Only a strip of bands is in the kernel at a time, so working memory does not grow with the picture.

import type { Frame } from "../frame.js";
import type { Bindings, Step } from "../kernel/exports.js";
import { allocate } from "../kernel/heap.js";
import { quadBytes, RAY_BYTES, RAY_STACK_BYTES } from "../kernel/layout.js";
import { runParallel } from "../kernel/pool.js";
import type { Meter } from "../stats.js";
import type { View } from "../view/view.js";
import type { Visibility } from "../visibility/algorithm.js";
import type { Sketch } from "../visibility/sketch.js";
import { Strip } from "../visibility/strip.js";
import type { Shader } from "./shader.js";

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

const STRIP_PIXELS = 4 << 20;
const STRIP_SAMPLES = 512 << 10;

export interface Drawn<Result> {
  readonly result: Result;
  readonly showsAnything: boolean;
}

export function drawSurfaces<Result>(
  { view, shader, algorithm, meter, counts }: Frame,
  createCanvas: (view: View, shader: Shader) => Canvas<Result>,
  sketch?: Sketch,
): Drawn<Result> {
  const visibility = algorithm.see(view, sketch);
  meter.lap("visibility");
  const canvas = createCanvas(view, shader);
  const showsAnything = drawBands(view, visibility, canvas, meter);
  const result = canvas.finish();
  meter.lap("encoding");
  Object.assign(counts, visibility.counts());
  return { result, showsAnything };
}

/** Returns whether any sample showed a surface. */
function drawBands(view: View, visibility: Visibility, canvas: Canvas<unknown>, meter: Meter): boolean {
  const { bandRows, bandCount, threads } = view;
  const bandSamples = view.pitch * view.samples * bandRows;
  const isInKernel = "step" in visibility;
  const stripBands = bandsToAStrip(view, isInKernel);
  const strip = isInKernel ? undefined : new Strip(view, allocate(Int32Array, stripBands * bandSamples));

  // The main thread hands over each of its own bands at once, so one outlet serves for all of them.
  const ownOutlet = allocate(Uint8Array, canvas.outletBytes);
  const perThread = Array.from({ length: threads }, (_, thread) => ({
    ...(isInKernel && { bandIds: allocate(Int32Array, bandSamples), bandDepths: allocate(Float32Array, bandSamples) }),
    quads: allocate(Uint8Array, quadBytes(view.samples)),
    rays: allocate(Uint8Array, RAY_BYTES),
    rayStack: allocate(Uint8Array, RAY_STACK_BYTES),
    ...canvas.scratch(),
    ...(thread === 0 && { [canvas.outlet]: ownOutlet }),
  }));
  const outlets = Array.from({ length: stripBands }, () =>
    threads > 1 ? allocate(Uint8Array, canvas.outletBytes) : ownOutlet,
  );
  const perTask = outlets.map((outlet, index) => ({
    [canvas.outlet]: outlet,
    ...(strip && { bandIds: strip.ids.subarray(index * bandSamples) }),
  }));
  const steps = [...(isInKernel ? [visibility.step] : []), "shadeBand", ...canvas.steps] as const;

  let showsAnything = false;
  for (let firstTask = 0; firstTask < bandCount; firstTask += stripBands) {
    if (strip && !isInKernel) {
      strip.top = firstTask * bandRows;
      strip.bottom = Math.min(view.height, strip.top + stripBands * bandRows);
      strip.ids.fill(0);
      visibility.fill(strip);
      meter.lap("visibility");
    }
    const collect = (index: number, result: number, isOwn: boolean): void => {
      canvas.take(firstTask + index, result, isOwn ? ownOutlet : outlets[index]);
      showsAnything ||= result > 0;
    };
    const taskCount = Math.min(stripBands, bandCount - firstTask);
    const times = runParallel({ steps, threads, firstTask, taskCount, perThread, perTask, collect });
    const [seeing, shading, encoding = 0] = isInKernel ? times : [0, ...times];
    meter.lap({ visibility: seeing, shading, encoding });
  }
  return showsAnything;
}

function bandsToAStrip({ width, bandRows, bandCount, threads, samples, stage }: View, isInKernel: boolean): number {
  if (isInKernel) return Math.min(bandCount, Math.max(4 * threads, Math.floor(STRIP_PIXELS / (width * bandRows))));
  // An algorithm may look at every triangle for each strip, so more triangles get taller strips.
  // A power of two lines them up with Warnock's quadrants.
  const bands = Math.max(STRIP_SAMPLES, 4 * stage.triangleCount) / (width * samples * bandRows);
  return Math.min(bandCount, 1 << (31 - Math.clz32(Math.max(1, bands))));
}
