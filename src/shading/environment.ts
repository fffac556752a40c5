// Hands the light that comes from far away to the kernel.

import { Environment, Texture } from "../kernel/records.js";
import type { Struct } from "../kernel/struct.js";
import { BLACK, type LinearColor, WHITE } from "../math/color.js";
import type { Settings } from "../scene/settings.js";
import { textureOf } from "../scene/texture.js";
import type { Subject } from "./subject.js";
import { packTexture } from "./textures.js";

export function packEnvironment(
  { renderer, arena, features: { isPathTraced, hasDetail }, scene: { environment = {} } }: Subject,
  { showsSky }: Settings,
  ambient: LinearColor,
  background: LinearColor,
): Struct<Environment> {
  const images = hasDetail ? environment.faces : undefined;
  const faces = images && arena.records(Texture, images.length);
  for (const [index, image] of images?.entries() ?? [])
    faces
      ?.at(index)
      .set(packTexture(renderer, textureOf(image, { wrap: ["clamp", "clamp"], filter: "bilinear" }), "color"));
  // With no environment, a mirror shows the background; but a path tracer would take that for a light.
  const color = environment.color ?? (faces ? WHITE : isPathTraced ? BLACK : background);
  return arena.record(Environment, { color, faces, glow: isPathTraced ? ambient : BLACK, isShown: showsSky });
}
