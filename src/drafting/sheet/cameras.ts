// The cameras that put a sheet's views in their places.

import { type Calibration, calibrationOf } from "../../camera/calibration.js";
import { type PlacedCamera, upOf } from "../../camera/camera.js";
import type { Box } from "../../drawing/drawing.js";
import { heightOf, type Point, times, widthOf } from "../../drawing/plane.js";
import { add, scale } from "../../math/vec3.js";
import type { Job } from "../../pipeline/job.js";
import { namedObjects, type PictureCamera } from "../../pipeline/picture-camera.js";
import type { Settings } from "../../scene/settings.js";
import type { SheetLayout } from "./layout.js";
import type { ViewOnSheet } from "./views.js";

/** It sees just `box` of the page, on which the view's middle is at `origin` and the model's unit is `factor` long. */
export function cameraForBox({ job, camera }: ViewOnSheet, origin: Point, factor: number, box: Box): PlacedCamera {
  const [x, y] = [box[0] + widthOf(box) / 2, box[1] + heightOf(box) / 2];
  const onStage = job.stage.scale / factor;
  const slide = add(scale(camera.right, x - origin[0]), scale(camera.up, origin[1] - y));
  return { ...camera, eye: add(camera.eye, scale(slide, onStage)), halfHeight: (heightOf(box) / 2) * onStage };
}

export function sheetCamera(
  job: Job,
  views: readonly ViewOnSheet[],
  layout: SheetLayout,
  settings: Settings,
): PictureCamera {
  const size = [Math.ceil(layout.width), Math.ceil(layout.height)] as const;
  const calibrationAt = (k: number): Calibration => {
    const camera = cameraForBox(views[k], times(layout.views[k].origin, layout.unit), layout.factor, [0, 0, ...size]);
    return calibrationOf(views[k].stage, camera, size, upOf(settings));
  };
  return {
    ...calibrationAt(0),
    objects: namedObjects(job.stage.objects),
    views: Object.fromEntries(views.map(({ name }, k) => [name, calibrationAt(k)])),
  };
}
