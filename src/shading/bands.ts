// Draws a picture band by band: visibility, then shading, then a copy out of the kernel's memory.
// Only a strip of bands is in the kernel at a time, so working memory does not grow with the picture.

import { allocate } from "../kernel/heap.js";
import { quadBytes } from "../kernel/layout.js";
import { runParallel } from "../kernel/pool.js";
import type { View } from "../view/view.js";
import type { Visibility } from "../visibility/algorithm.js";
import type { Shader } from "./shader.js";

export interface Drawn {
  readonly data: Uint8Array;
  /** Whether any sample showed a surface. */
  readonly showsAnything: boolean;
}

const STRIP_PIXELS = 4 << 20;

export function drawBands(view: View, visibility: Visibility, { backgroundPixel }: Shader): Drawn {
  const { width, height, bandRows, bandCount, threads } = view;
  const bandPixels = width * bandRows;
  const bandSamples = view.pitch * view.samples * bandRows;
  const stripBands = Math.min(bandCount, Math.max(4 * threads, Math.floor(STRIP_PIXELS / bandPixels)));
  const data = new Uint8Array(4 * width * height);
  const pixels = new Int32Array(data.buffer);

  // The main thread copies each of its own bands out at once, so one buffer serves for all of them.
  const ownPixels = allocate(Uint8Array, 4 * bandPixels);
  const perTask = Array.from({ length: threads > 1 ? stripBands : 0 }, () => ({
    bandPixels: allocate(Uint8Array, 4 * bandPixels),
  }));
  const perThread = Array.from({ length: threads }, (_, thread) => ({
    bandIds: allocate(Int32Array, bandSamples),
    bandDepths: allocate(Float32Array, bandSamples),
    quads: allocate(Uint8Array, quadBytes(view.samples)),
    ...(thread === 0 && { bandPixels: ownPixels }),
  }));

  let showsAnything = false;
  for (let firstTask = 0; firstTask < bandCount; firstTask += stripBands) {
    const collect = (index: number, showed: number, isOwn: boolean): void => {
      const start = (firstTask + index) * bandPixels;
      const end = Math.min(start + bandPixels, pixels.length);
      if (showed) data.set((isOwn ? ownPixels : perTask[index].bandPixels).subarray(0, 4 * (end - start)), 4 * start);
      else if (backgroundPixel !== 0) pixels.fill(backgroundPixel, start, end);
      showsAnything ||= showed > 0;
    };
    const taskCount = Math.min(stripBands, bandCount - firstTask);
    runParallel({ steps: [visibility.step, "shadeBand"], threads, firstTask, taskCount, perThread, perTask, collect });
  }
  return { data, showsAnything };
}
