// Gives the kernel's shader its materials, lights and surroundings for one frame.

import { type PlacedCamera, upOf } from "../camera/camera.js";
import type { Stage } from "../geometry/stage.js";
import { copyIn, inFourLanes } from "../kernel/heap.js";
import { bind, call } from "../kernel/kernel.js";
import { BLACK, type LinearColor, linearColor, WHITE } from "../math/color.js";
import { exp } from "../math/exponential.js";
import { srgbByte, srgbTable } from "../math/srgb.js";
import { scale } from "../math/vec3.js";
import { SHADINGS, TONE_MAPS } from "../options/values.js";
import type { Scene } from "../scene/scene.js";
import type { Settings } from "../scene/settings.js";
import { textureOf } from "../scene/texture.js";
import { emittersOf } from "./emitters.js";
import type { Look } from "./features.js";
import { ambientSum, defaultLights, LIGHT_LANES, packLight } from "./lights.js";
import { finishesOf } from "./materials.js";
import { drawShadowMaps } from "./shadow-maps.js";
import { TextureStore } from "./textures.js";

export interface Shader {
  /** The four bytes of a pixel where nothing is drawn. */
  readonly backgroundPixel: number;
}

interface Subject {
  readonly scene: Scene;
  readonly stage: Stage;
  readonly look: Look;
  readonly threads: number;
}

export function bindShader(subject: Subject, camera: PlacedCamera, settings: Settings): Shader {
  const { stage, look } = subject;
  const isPathTraced = settings.algo === "pathtrace" && !settings.pass;
  const ambient = bindLights(subject, camera, settings);
  const alpha = settings.background === "transparent" ? 0 : 1;
  const unclamped = alpha ? linearColor(settings.background) : BLACK;
  const background = unclamped.map((value) => Math.min(value, 1));
  const [r, g, b] = background.map(srgbByte);
  const backgroundPixel = r | (g << 8) | (b << 16) | ((255 * alpha) << 24);
  // A path tracer finds ambient light and emission by its paths, so the lighting equation leaves them out.
  const materials = stage.materials.flatMap(({ diffuse, ambient, specular, emission, shininess }) => [
    ...diffuse,
    ...ambient,
    ...specular,
    ...(isPathTraced ? BLACK : emission),
    shininess,
  ]);
  bind({
    shading: SHADINGS.indexOf(settings.pass ? "unlit" : settings.shading),
    materials: inFourLanes(materials),
    materialCount: stage.materials.length,
    surround: inFourLanes([...(isPathTraced ? BLACK : ambient), ...background, alpha]),
    backgroundPixel,
    srgbTable: copyIn(Uint8Array, srgbTable()),
    isDressed: look.isDressed,
    isTinted: look.isDressed || stage.hasColors,
  });
  if (look.isDressed) {
    bindSurroundings(subject, settings, isPathTraced ? ambient : undefined, unclamped);
    bind({
      ...(isPathTraced && emittersOf(stage)),
      finishes: finishesOf(stage)[look.bounces ? "bouncing" : "straight"],
      hasTransparency: look.hasTransparency,
      shadowsByRay: look.bounces,
      isPathTraced,
      mostBounces: look.bounces ? (settings.depth ?? (isPathTraced ? 64 : 8)) : -1,
      areaSamples: isPathTraced ? 1 : look.isComposed ? Math.max(4, Math.ceil(32 / settings.samples)) : 16,
      seed: settings.seed,
      exposure: exp(settings.exposure * Math.LN2),
      toneMap: TONE_MAPS.indexOf(settings.toneMap),
      pass: settings.pass ? (settings.pass === "depth" ? 1 : 2) : 0,
    });
  }
  return { backgroundPixel };
}

/** Returns the sum of the ambient lights. */
function bindLights({ scene, stage, look, threads }: Subject, camera: PlacedCamera, settings: Settings): LinearColor {
  const all = scene.lights ?? defaultLights(camera, look.hasShadows, settings.ground);
  const direct = all.filter((light) => light.type !== "ambient");
  const lights = inFourLanes(direct.flatMap((light) => packLight(light, stage)));
  const words = new Int32Array(lights.buffer, lights.byteOffset);
  for (const [index, light] of direct.entries()) {
    const casts = look.hasShadows && (light.shadows ?? look.isCasting);
    const maps = casts && !look.bounces ? drawShadowMaps(stage, light, Math.max(...settings.size), threads) : 0;
    words.set([Number(casts), maps, Number(light.type === "area")], 4 * (LIGHT_LANES * (index + 1) - 1));
  }
  bind({ lights, lightCount: direct.length });
  return ambientSum(all);
}

function bindSurroundings(
  { scene: { environment }, stage }: Subject,
  settings: Settings,
  ambient: LinearColor | undefined,
  background: LinearColor,
): void {
  const textures = new TextureStore();
  const faces = environment?.faces?.map((image) =>
    textures.add(textureOf(image, { wrap: ["clamp", "clamp"], filter: "bilinear" }), "color"),
  );
  // With no environment, a mirror shows the background; but a path tracer would take that for a light.
  const color = environment?.color ?? (faces ? WHITE : ambient ? BLACK : background);
  const up = upOf(settings);
  bind({
    sky: faces && copyIn(Int32Array, faces),
    skyColor: copyIn(Float32Array, [...color, 0]),
    skyGlow: copyIn(Float32Array, [...(ambient ?? BLACK), 0]),
    showsSky: settings.showsSky,
    ground:
      settings.ground && stage.vertexCount > 0
        ? copyIn(Float32Array, [...up, -call("support", ...scale(up, -1))])
        : undefined,
  });
}
