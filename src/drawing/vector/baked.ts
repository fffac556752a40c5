// Smooth shading as a picture, for a format that has no meshes. It is shown through an exact outline, so it runs on a
// little past its triangles, as an underlay does.

import type { Gradients, Picture } from "../drawing.js";
import { boundsOf, channel } from "../drawing.js";

/** In the picture's pixels. */
const BLEED = 4;

/** `density` is in pixels to a point. */
export function baked(gradients: Gradients, density: number): Picture {
  const [left, top, right, bottom] = boundsOf([gradients]);
  // Whole points are written exactly.
  const margin = (BLEED + 1) / density;
  const box = [
    Math.floor(left - margin),
    Math.floor(top - margin),
    Math.ceil(right + margin),
    Math.ceil(bottom + margin),
  ] as const;
  const [width, height] = [0, 1].map((axis) => Math.ceil((box[axis + 2] - box[axis]) * density));
  const pixels = new Int32Array(width * height);
  const { points, count } = gradients.paths;
  const [xs, ys] = [new Float64Array(3), new Float64Array(3)];
  for (let triangle = 0; triangle < count; triangle++) {
    for (let k = 0; k < 3; k++) {
      xs[k] = (points[6 * triangle + 2 * k] - box[0]) * density;
      ys[k] = (points[6 * triangle + 2 * k + 1] - box[1]) * density;
    }
    fillTriangle(pixels, width, xs, ys, gradients.colors, 3 * triangle);
  }
  spread(pixels, width);
  const image = { width, height, data: new Uint8Array(pixels.buffer) };
  return { kind: "picture", image, box: [box[0], box[1], box[0] + width / density, box[1] + height / density] };
}

/** A pixel that it only touches is taken too, if it is still empty, so that no sliver is lost. */
function fillTriangle(
  pixels: Int32Array,
  width: number,
  xs: Float64Array,
  ys: Float64Array,
  colors: ArrayLike<number>,
  first: number,
): void {
  const [ux, uy, vx, vy] = [xs[1] - xs[0], ys[1] - ys[0], xs[2] - xs[0], ys[2] - ys[0]];
  const area = ux * vy - uy * vx;
  if (area === 0) return;
  const slack = (dx: number, dy: number): number => (Math.abs(dx) + Math.abs(dy)) / Math.abs(2 * area);
  const [slackA, slackB, slackC] = [slack(ux - vx, uy - vy), slack(vx, vy), slack(ux, uy)];
  const [left, right, bottom] = [Math.floor(Math.min(...xs)), Math.max(...xs), Math.max(...ys)];
  for (let row = Math.floor(Math.min(...ys)); row <= bottom; row++) {
    for (let column = left; column <= right; column++) {
      const dx = column + 0.5 - xs[0];
      const dy = row + 0.5 - ys[0];
      const b = (dx * vy - dy * vx) / area;
      const c = (ux * dy - uy * dx) / area;
      const a = 1 - b - c;
      if (a < -slackA || b < -slackB || c < -slackC) continue;
      if ((a < 0 || b < 0 || c < 0) && pixels[row * width + column] !== 0) continue;
      pixels[row * width + column] = blend(colors, first, Math.max(a, 0), Math.max(b, 0), Math.max(c, 0));
    }
  }
}

/** The four bytes of an opaque pixel. */
function blend(colors: ArrayLike<number>, first: number, a: number, b: number, c: number): number {
  let pixel = 255 << 24;
  for (let k = 0; k < 3; k++) {
    const sum = a * channel(colors[first], k) + b * channel(colors[first + 1], k) + c * channel(colors[first + 2], k);
    pixel |= Math.round(sum / (a + b + c)) << (8 * k);
  }
  return pixel;
}

/** Gives the empty pixels near full ones their colours, a ring at a time. */
function spread(pixels: Int32Array, width: number): void {
  let ring: number[] = [];
  for (let at = width; at < pixels.length - width; at++)
    if (pixels[at] && !(pixels[at - 1] && pixels[at + 1] && pixels[at - width] && pixels[at + width])) ring.push(at);
  for (let step = 0; step < BLEED; step++) {
    const next: number[] = [];
    for (const at of ring) {
      for (const beside of [at - 1, at + 1, at - width, at + width]) {
        if (pixels[beside] !== 0) continue;
        pixels[beside] = pixels[at];
        next.push(beside);
      }
    }
    ring = next;
  }
}
