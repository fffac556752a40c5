// A rough guess at one thread's time for a frame. It decides whether workers start at once, or when the frame proves long.

import { countTriangles } from "../geometry/stage.js";
import { hasSurfaces, isVector } from "../options/conditions.js";
import type { Scene } from "../scene/scene.js";
import type { Settings } from "../scene/settings.js";

/** In nanoseconds, where they are not the Z-buffer's. */
const PER_TRIANGLE: Partial<Record<Settings["algo"], number>> = {
  "scanline-zbuffer": 300,
  watkins: 500,
  raytrace: 400,
  warnock: 700,
  painter: 700,
  bsp: 2500,
};
const PER_SAMPLE: Partial<Record<Settings["algo"], number>> = { raytrace: 40, pathtrace: 500 };

export function expectedMs(scene: Scene, settings: Settings): number {
  const { size, samples, algo, style, format, occlusion } = settings;
  const pixels = size[0] * size[1];
  const triangles = countTriangles(scene.objects);
  const surfaces = triangles * (PER_TRIANGLE[algo] ?? 60) + pixels * (5 + (PER_SAMPLE[algo] ?? 3) * samples);
  const polygons = isVector(format) && (algo === "painter" || algo === "bsp") ? triangles * 1500 : 0;
  const lines = style === "shaded" || style === "wireframe" ? 0 : triangles * 3000;
  return (
    ((hasSurfaces(settings) ? surfaces + polygons : 0) + lines + (occlusion ? Math.min(pixels, 50000) * 1000 : 0)) / 1e6
  );
}
