// Draws a picture band by band: visibility, then shading, then whatever the canvas does with the pixels.
// Only a strip of bands is in the kernel at a time, so working memory does not grow with the picture.

import type { Bindings, Step } from "../kernel/exports.js";
import { allocate } from "../kernel/heap.js";
import { quadBytes } from "../kernel/layout.js";
import { runParallel } from "../kernel/pool.js";
import type { View } from "../view/view.js";
import type { Visibility } from "../visibility/algorithm.js";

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

/** Returns whether any sample showed a surface. */
export function drawBands(view: View, visibility: Visibility, canvas: Canvas<unknown>): boolean {
  const { width, bandRows, bandCount, threads } = view;
  const bandSamples = view.pitch * view.samples * bandRows;
  const stripBands = Math.min(bandCount, Math.max(4 * threads, Math.floor(STRIP_PIXELS / (width * bandRows))));

  // The main thread hands over each of its own bands at once, so one outlet serves for all of them.
  const ownOutlet = allocate(Uint8Array, canvas.outletBytes);
  const perThread = Array.from({ length: threads }, (_, thread) => ({
    bandIds: allocate(Int32Array, bandSamples),
    bandDepths: allocate(Float32Array, bandSamples),
    quads: allocate(Uint8Array, quadBytes(view.samples)),
    ...canvas.scratch(),
    ...(thread === 0 && { [canvas.outlet]: ownOutlet }),
  }));
  const outlets = Array.from({ length: threads > 1 ? stripBands : 0 }, () => allocate(Uint8Array, canvas.outletBytes));
  const perTask = outlets.map((outlet) => ({ [canvas.outlet]: outlet }));
  const steps = [visibility.step, "shadeBand", ...canvas.steps] as const;

  let showsAnything = false;
  for (let firstTask = 0; firstTask < bandCount; firstTask += stripBands) {
    const collect = (index: number, result: number, isOwn: boolean): void => {
      canvas.take(firstTask + index, result, isOwn ? ownOutlet : outlets[index]);
      showsAnything ||= result > 0;
    };
    const taskCount = Math.min(stripBands, bandCount - firstTask);
    runParallel({ steps, threads, firstTask, taskCount, perThread, perTask, collect });
  }
  return showsAnything;
}
