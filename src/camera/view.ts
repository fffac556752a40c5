import type { Stage } from "../geometry/stage.js";
import { copyIn, inFourLanes } from "../kernel/heap.js";
import { bind } from "../kernel/kernel.js";
import { SUBPIXELS } from "../kernel/layout.js";
import type { Settings } from "../scene/settings.js";
import type { PlacedCamera } from "./camera.js";
import { createProjection, type Projection, packProjection } from "./projection.js";
import { samplePattern } from "./samples.js";

/** The stage as one camera sees it, and the samples at which to look. */
export interface View {
  readonly stage: Stage;
  readonly camera: PlacedCamera;
  readonly projection: Projection;
  readonly width: number;
  readonly height: number;
  /** 1 if back faces are left out, −1 if front faces are, else 0. */
  readonly culled: number;
  readonly samples: number;
  /** x, y of each sample in subpixels from its pixel's top left corner. */
  readonly sampleOffsets: Int32Array;
  /** The picture is worked on in bands of this many rows, one band to a task. */
  readonly bandRows: number;
  readonly bandCount: number;
  /** The length of a line of ids: the width, and room for four-wide stores to overrun. */
  readonly pitch: number;
  readonly threads: number;
}

/** A band's ids and depths should fit a core's own cache, but each band that a triangle meets sets it up again. */
const BAND_SAMPLES = 64 << 10;

/** With these two samples, a triangle counts as in view however small it is. */
const PIXEL_CORNERS = [0, 0, SUBPIXELS - 1, SUBPIXELS - 1];

/** Creates a view and binds it in the kernel. Call it inside the frame's heap scope. */
export function createView(
  stage: Stage,
  aim: PlacedCamera,
  settings: Settings,
  threads: number,
  looks: "at samples" | "everywhere" = "at samples",
): View {
  const culled = { none: 0, back: 1, front: -1 }[settings.cull];
  // A path tracer chooses its own samples, and its bands are low so that they share out evenly and show progress.
  if (settings.algo === "pathtrace" && !settings.pass) {
    return viewFrom(stage, aim, settings.size, new Array(2 * settings.samples).fill(0), culled, threads, 1);
  }
  return viewFrom(
    stage,
    aim,
    settings.size,
    looks === "everywhere" ? PIXEL_CORNERS : samplePattern(settings.samples, settings.pattern, settings.seed),
    culled,
    threads,
  );
}

export function pitchOf(width: number): number {
  return (width + 7) & ~3;
}

export function viewFrom(
  stage: Stage,
  aim: PlacedCamera,
  [width, height]: readonly [number, number],
  offsets: number[],
  culled: number,
  threads: number,
  mostShift = 5,
): View {
  const samples = offsets.length / 2;
  const projection = createProjection(stage, aim, width, height);
  const pitch = pitchOf(width);
  let bandShift = mostShift;
  while (bandShift > 1 && (pitch * samples) << bandShift > BAND_SAMPLES * (bandShift > 3 ? 1 : 16)) bandShift--;
  const shared = {
    width,
    height,
    samples,
    pitch,
    culled,
    sampleOffsets: copyIn(Int32Array, offsets),
    bandCount: Math.ceil(height / (1 << bandShift)),
  };
  bind({
    ...shared,
    bandShift,
    camera: copyIn(Float64Array, packProjection(projection, stage)),
    cameraLanes: inFourLanes([projection.eye, projection.ray, projection.rightStep, projection.downStep].flat()),
    perspective: aim.perspective,
  });
  return { ...shared, stage, camera: aim, projection, bandRows: 1 << bandShift, threads };
}
