// Gives the kernel's shader its materials, lights and background for one frame.

import { allocate, copyIn } from "../kernel/heap.js";
import { bind } from "../kernel/kernel.js";
import { srgbByte, srgbTable } from "../math/srgb.js";
import type { Settings } from "../options/settings.js";
import { SHADINGS } from "../options/values.js";
import { BLACK, linearColor } from "../scene/color.js";
import type { Light } from "../scene/light.js";
import type { FullMaterial } from "../scene/material.js";
import type { View } from "../view/view.js";
import { ambientSum, defaultLights, packLight } from "./lights.js";

export interface Shader {
  /** The four bytes of a pixel where nothing is drawn. */
  readonly backgroundPixel: number;
}

export function bindShader(
  { stage, aim }: View,
  sceneLights: readonly Light[] | undefined,
  settings: Settings,
): Shader {
  const lights = sceneLights ?? defaultLights(aim);
  const direct = lights.filter((light) => light.type !== "ambient");
  const alpha = settings.background === "transparent" ? 0 : 1;
  const background = (alpha ? linearColor(settings.background) : BLACK).map((value) => Math.min(value, 1));
  const [r, g, b] = background.map(srgbByte);
  const backgroundPixel = r | (g << 8) | (b << 16) | ((255 * alpha) << 24);

  bind({
    shading: SHADINGS.indexOf(settings.shading),
    materials: inFourLanes(stage.materials.flatMap(packMaterial)),
    lights: inFourLanes(direct.flatMap((light) => packLight(light, stage))),
    lightCount: direct.length,
    surround: inFourLanes([...ambientSum(lights), ...background, alpha]),
    backgroundPixel,
    srgbTable: copyIn(Uint8Array, srgbTable()),
  });
  return { backgroundPixel };
}

/** In the order of the kernel's Material. */
function packMaterial({ diffuse, ambient, specular, emission, shininess }: FullMaterial): number[] {
  return [...diffuse, ...ambient, ...specular, ...emission, shininess];
}

function inFourLanes(values: readonly number[]): Float32Array {
  const lanes = allocate(Float32Array, 4 * values.length);
  for (let at = 0; at < lanes.length; at++) lanes[at] = values[at >> 2];
  return lanes;
}
