// Data instead of colour: one sample at each pixel's centre, of the first surface that is not cut out.
// Points and lines have a depth and an id, but no normal.

import type { Stage } from "../geometry/stage.js";
import { Output } from "../kernel/records.js";
import { dot, subtract } from "../math/vec3.js";
import { trianglesBefore } from "../scene/mesh.js";
import { idsOf } from "../scene/scene.js";
import { type PassImage, shareOfRange } from "../util/image.js";
import { type Drawn, drawSurfaces } from "./bands.js";
import { recordCanvas } from "./canvases.js";
import type { Frame } from "./frame.js";
import { forEachMarkPixel } from "./pass-marks.js";
import { idsOfMarks } from "./picture-camera.js";

export function drawPass(frame: Frame): Drawn<PassImage> {
  const { stage, view, settings } = frame;
  const { width, height, camera } = view;
  const size = settings.pass === "normal" ? 3 : 1;
  const values = new Float32Array(size * width * height).fill(settings.pass === "depth" ? Number.POSITIVE_INFINITY : 0);
  const data = new Uint8Array(4 * width * height);
  const numbers = settings.pass === "id" ? objectNumbers(stage) : undefined;
  const hasMarks = settings.pass !== "normal" && stage.objects.some(({ mesh }) => mesh.marks);
  const depths =
    settings.pass === "depth" ? values : new Float32Array(hasMarks ? width * height : 0).fill(Number.POSITIVE_INFINITY);
  // Marks need the depths of the surfaces, in an id pass too.
  if (hasMarks) frame.lit.record.set({ output: Output.position });
  const takeBand = (records: Float32Array, first: number): void => {
    const ids = new Int32Array(records.buffer, records.byteOffset, records.length);
    for (let pixel = first, at = 0; at < records.length; pixel++, at += 4) {
      if (ids[at + 3] === 0) continue;
      data[4 * pixel + 3] = 255;
      if (numbers) values[pixel] = numbers.ofTriangles[(ids[at + 3] >> 1) - 1];
      else if (settings.pass === "normal") for (let k = 0; k < 3; k++) values[3 * pixel + k] = records[at + k];
      if (depths.length > 0)
        depths[pixel] =
          dot(subtract([records[at], records[at + 1], records[at + 2]], camera.eye), camera.forward) / stage.scale;
    }
  };
  let { showsAnything } = drawSurfaces(frame, () => recordCanvas(view, takeBand));
  if (hasMarks) {
    const isMark = new Uint8Array(width * height);
    forEachMarkPixel(view, settings, (pixel, depth, pixelSize, object) => {
      // A mark that lies on a surface is not at the pixel's centre, so it may seem to be a little behind.
      if (!((depth - (isMark[pixel] ? 0 : pixelSize)) / stage.scale < depths[pixel])) return;
      depths[pixel] = Math.min(depths[pixel], depth / stage.scale);
      if (numbers) values[pixel] = numbers.ofMarks[object];
      isMark[pixel] = 1;
      data[4 * pixel + 3] = 255;
      showsAnything = true;
    });
  }

  const range = settings.pass === "depth" ? (settings.depthRange ?? rangeOf(depths, data)) : undefined;
  for (let pixel = 0; pixel < width * height; pixel++) {
    for (let k = 0; k < 3 && data[4 * pixel + 3]; k++) {
      if (range) data[4 * pixel + k] = Math.round(255 * shareOfRange(values[pixel], range));
      else
        data[4 * pixel + k] = size === 3 ? Math.round(127.5 * (values[3 * pixel + k] + 1)) : values[pixel] >> (8 * k);
    }
  }
  return { result: { width, height, data, values, range }, showsAnything };
}

function rangeOf(depths: Float32Array, rgba: Uint8Array): [number, number] {
  let [near, far] = [Number.POSITIVE_INFINITY, 0];
  for (let pixel = 0; pixel < depths.length; pixel++) {
    if (rgba[4 * pixel + 3] === 0) continue;
    near = Math.min(near, depths[pixel]);
    far = Math.max(far, depths[pixel]);
  }
  return [Math.min(near, far), far];
}

function objectNumbers({ objects, triangleCount }: Stage): { ofTriangles: Int32Array; ofMarks: number[] } {
  const ofTriangles = new Int32Array(triangleCount);
  const ofObjects = idsOf(objects);
  const ids = ofObjects.flat();
  const starts = objects.flatMap(({ mesh, firstTriangle }) =>
    mesh.parts.map(({ firstFace }) => firstTriangle + trianglesBefore(mesh, firstFace)),
  );
  for (const [index, start] of starts.entries()) ofTriangles.fill(ids[index], start, starts[index + 1]);
  return { ofTriangles, ofMarks: idsOfMarks(objects, ofObjects) };
}
