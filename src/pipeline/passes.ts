// Data instead of colour: one sample at each pixel's centre, of the first surface that is not cut out.

import type { Stage } from "../geometry/stage.js";
import { dot, subtract } from "../math/vec3.js";
import { trianglesBefore } from "../scene/mesh.js";
import { type PassImage, shareOfRange } from "../util/image.js";
import { type Drawn, drawSurfaces } from "./bands.js";
import { recordCanvas } from "./canvases.js";
import type { Frame } from "./frame.js";

export function drawPass(frame: Frame): Drawn<PassImage> {
  const { stage, view, settings } = frame;
  const { width, height, camera } = view;
  const size = settings.pass === "normal" ? 3 : 1;
  const values = new Float32Array(size * width * height).fill(settings.pass === "depth" ? Number.POSITIVE_INFINITY : 0);
  const data = new Uint8Array(4 * width * height);
  const numbers = settings.pass === "id" ? objectNumbers(stage) : [];
  let [near, far] = [Number.POSITIVE_INFINITY, 0];
  const takeBand = (records: Float32Array, first: number): void => {
    const ids = new Int32Array(records.buffer, records.byteOffset, records.length);
    for (let pixel = first, at = 0; at < records.length; pixel++, at += 4) {
      if (ids[at + 3] === 0) continue;
      data[4 * pixel + 3] = 255;
      if (settings.pass === "id") values[pixel] = numbers[(ids[at + 3] >> 1) - 1];
      else if (settings.pass === "normal") for (let k = 0; k < 3; k++) values[3 * pixel + k] = records[at + k];
      else {
        values[pixel] =
          dot(subtract([records[at], records[at + 1], records[at + 2]], camera.eye), camera.forward) / stage.scale;
        near = Math.min(near, values[pixel]);
        far = Math.max(far, values[pixel]);
      }
    }
  };
  const { showsAnything } = drawSurfaces(frame, () => recordCanvas(view, takeBand));

  const range = settings.pass === "depth" ? (settings.depthRange ?? [Math.min(near, far), far]) : undefined;
  for (let pixel = 0; pixel < width * height; pixel++) {
    for (let k = 0; k < 3 && data[4 * pixel + 3]; k++) {
      if (range) data[4 * pixel + k] = Math.round(255 * shareOfRange(values[pixel], range));
      else
        data[4 * pixel + k] = size === 3 ? Math.round(127.5 * (values[3 * pixel + k] + 1)) : values[pixel] >> (8 * k);
    }
  }
  return { result: { width, height, data, values, range }, showsAnything };
}

/** For each triangle, from 1: the stage's objects in order, and within one each named object of its file. */
function objectNumbers({ objects, triangleCount }: Stage): Int32Array {
  const numbers = new Int32Array(triangleCount);
  const starts = objects.flatMap(({ mesh, firstTriangle }) =>
    mesh.parts.flatMap(({ object, firstFace }, at) =>
      at > 0 && object === mesh.parts[at - 1].object ? [] : firstTriangle + trianglesBefore(mesh, firstFace),
    ),
  );
  for (const [index, start] of starts.entries()) numbers.fill(index + 1, start, starts[index + 1]);
  return numbers;
}
