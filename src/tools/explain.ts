// --explain: a picture of the algorithm at work.

import type { RenderRequest } from "../options/types.js";
import { drawSurfaces } from "../pipeline/bands.js";
import { imageCanvas } from "../pipeline/canvases.js";
import { openFrame } from "../pipeline/frame.js";
import { runJob } from "../pipeline/job.js";
import type { Scene, SceneObject } from "../scene/scene.js";
import type { Settings } from "../scene/settings.js";
import { prepare } from "../settings/prepare.js";
import { NO_FEATURES } from "../shading/features.js";
import type { Image } from "../util/image.js";
import { Sketch } from "../visibility/sketch.js";
import { opened } from "./render.js";

export async function explain(loaded: Scene, options: RenderRequest = {}): Promise<Image> {
  const whole = await prepare(loaded, options);
  const { scene, settings: given } = await opened({
    ...whole,
    settings: { ...whole.settings, style: "shaded", views: undefined },
  });
  const algorithm = { ...given.algorithm, tracesPaths: false };
  const settings: Settings = { ...given, algorithm, samples: 1, background: "transparent", pass: undefined };
  const sketch = new Sketch(...settings.size);
  return runJob({ ...scene, objects: scene.objects.map(asMesh) }, settings, (job, shot) => {
    const frame = openFrame({ ...job, features: NO_FEATURES }, shot);
    return sketch.over(drawSurfaces(frame, imageCanvas, sketch).result);
  });
}

function asMesh(object: SceneObject): SceneObject {
  return { ...object, mesh: { ...object.mesh, sphereRadius: undefined } };
}
