// Shadow maps: the Z-buffer's depths as each light sees them. A map is fitted to a sphere around the scene. If some
// objects are much smaller than the whole, as on a wide floor, a finer map is fitted to those and is tried first.

import { binTriangles } from "../camera/bins.js";
import type { PlacedCamera } from "../camera/camera.js";
import { pitchOf, viewFrom } from "../camera/view.js";
import { type Stage, stageFromWorld } from "../geometry/stage.js";
import { allocate, scoped } from "../kernel/heap.js";
import { quadBytes } from "../kernel/layout.js";
import { runParallel } from "../kernel/pool.js";
import { lookAlong } from "../math/axes.js";
import { tanDegrees } from "../math/trig.js";
import { add, length, normalize, scale, subtract, type Vec3 } from "../math/vec3.js";
import type { DirectLight } from "../scene/light.js";

interface Ball {
  readonly centre: Vec3;
  readonly radius: number;
}

const CENTRE_SAMPLE = [128, 128];
const WIDEST_CONE = 55;
const CUBE_FACES: Vec3[] = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
  [0, 0, 1],
  [0, 0, -1],
];

/** Returns the address of the light's first map. It rebinds the view, so it must come before the frame's own. */
export function drawShadowMaps(stage: Stage, light: DirectLight, pictureSide: number, threads: number): number {
  const fineSize = Math.min(4096, Math.max(512, 64 * Math.ceil(pictureSide / 48)));
  const focus = focusOf(stage);
  const fine = focus ? aimsAt(stage, light, focus) : [];
  const aims = [...(fine.length === 1 ? fine : []), ...aimsAt(stage, light, stage)];
  return aims.reduceRight(
    (next, aim, index) =>
      drawMap(stage, aim, aims.length > 2 && (index > 0 || fine.length !== 1) ? fineSize / 2 : fineSize, threads, next),
    0,
  );
}

function aimsAt(stage: Stage, light: DirectLight, { centre, radius }: Ball): PlacedCamera[] {
  const aim = (eye: Vec3, sight: Vec3, halfHeight: number): PlacedCamera => ({
    ...lookAlong(sight, [0, 1, 0]),
    eye,
    perspective: light.type !== "directional",
    halfHeight: 1.02 * halfHeight,
  });
  if (light.type === "directional")
    return [aim(add(centre, scale(normalize(light.direction), -3 * stage.radius)), light.direction, radius)];
  const eye = stageFromWorld(stage, light.position);
  const distance = length(subtract(centre, eye));
  const spread =
    distance > radius ? radius / Math.sqrt(distance * distance - radius * radius) : Number.POSITIVE_INFINITY;
  if (light.type === "spot" && light.angle < WIDEST_CONE && tanDegrees(light.angle) < spread)
    return [aim(eye, light.direction, tanDegrees(Math.max(light.angle, 0.01)))];
  return spread < tanDegrees(WIDEST_CONE)
    ? [aim(eye, subtract(centre, eye), spread)]
    : CUBE_FACES.map((face) => aim(eye, face, 1));
}

/** The ball around as many of the smallest objects as fit in one of 0.6 times the stage's size. */
function focusOf(stage: Stage): Ball | undefined {
  let [low, high, focus]: [number[], number[], Ball?] = [[], []];
  const sized = stage.objectBounds.map((box) => ({ box, size: length(subtract(box.high, box.low)) }));
  for (const { box } of sized.sort((a, b) => a.size - b.size)) {
    low = box.low.map((value, k) => Math.min(value, low[k] ?? value));
    high = box.high.map((value, k) => Math.max(value, high[k] ?? value));
    const [from, to] = [low, high].map(([x, y, z]) => stageFromWorld(stage, [x, y, z]));
    const radius = length(subtract(to, from)) / 2;
    if (radius > 0.6 * stage.radius) break;
    if (radius > 0) focus = { centre: scale(add(from, to), 0.5), radius };
  }
  return focus;
}

function drawMap(stage: Stage, aim: PlacedCamera, size: number, threads: number, next: number): number {
  const pitch = pitchOf(size);
  const depths = allocate(Float32Array, pitch * size).fill(-1);
  const record = allocate(Float32Array, 24);
  scoped(() => {
    const view = viewFrom(stage, aim, [size, size], CENTRE_SAMPLE, 0, threads);
    binTriangles(view);
    runParallel({
      steps: ["fillDepthBand"],
      threads,
      taskCount: view.bandCount,
      perThread: Array.from({ length: threads }, () => ({
        bandIds: allocate(Int32Array, pitch * view.bandRows),
        quads: allocate(Uint8Array, quadBytes(1)),
      })),
      perTask: Array.from({ length: view.bandCount }, (_, band) => ({
        bandDepths: depths.subarray(band * view.bandRows * pitch),
      })),
    });
    const { eye, nearnessBase } = view.projection;
    record.set([
      ...[eye, aim.right, scale(aim.up, -1), aim.forward].flatMap((axis) => [...axis, 0]),
      size / 2 / aim.halfHeight,
      aim.perspective ? 0 : nearnessBase,
    ]);
  });
  new Int32Array(record.buffer, record.byteOffset).set([size, pitch, depths.byteOffset, next], 18);
  return record.byteOffset;
}
