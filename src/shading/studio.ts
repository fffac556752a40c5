// The built-in environment: a photographer's soft boxes in a grey room, with the camera towards +z.

import type { Arena } from "../kernel/arena.js";
import { SoftBox, Studio } from "../kernel/records.js";
import { orbitAxes } from "../math/axes.js";
import { tanDegrees } from "../math/trig.js";
import { scale } from "../math/vec3.js";
import { type Panorama, paintPanorama } from "./panorama.js";

const WIDTH = 256;
const ROOM = { floor: 0.1, farFloor: 0.2, wall: 0.26, ceiling: 0.12 };

/** Degrees to the camera's right and above the horizon, degrees wide and high, radiance, and the share that is edge. */
const BOXES = [
  { name: "key", at: [-42, 38], size: [50, 44], radiance: 5.2, edge: 0.2 },
  { name: "fill", at: [58, 10], size: [44, 56], radiance: 1.1, edge: 0.35 },
  { name: "overhead", at: [160, 72], size: [64, 36], radiance: 2, edge: 0.3 },
  { name: "left rim", at: [-128, 14], size: [14, 68], radiance: 3, edge: 0.5 },
  { name: "right rim", at: [132, 18], size: [14, 68], radiance: 4.5, edge: 0.5 },
] as const;

export function paintStudio(arena: Arena): Panorama {
  const boxes = arena.records(SoftBox, BOXES.length);
  for (const [index, { at, size, radiance, edge }] of BOXES.entries()) {
    const { right, up, forward } = orbitAxes(at, [0, 1, 0]);
    boxes.at(index).set({
      centre: scale(forward, -1),
      across: scale(right, 1 / tanDegrees(size[0] / 2)),
      along: scale(up, 1 / tanDegrees(size[1] / 2)),
      radiance: [radiance, radiance, radiance],
      sharpness: 1 / edge,
    });
  }
  const studio = arena.record(Studio, { ...ROOM, boxes, boxCount: BOXES.length });
  return paintPanorama(arena, WIDTH, (to, row) => arena.kernel.call("paintStudioRow", studio, to, row));
}
