import { camera, cameraLanes } from "./bound";

/** The fields of a Projection, in the order that view/projection.ts packs them. */
@unmanaged
export class Camera {
  eyeX: f64;
  eyeY: f64;
  eyeZ: f64;
  clipXx: f64;
  clipXy: f64;
  clipXz: f64;
  clipYx: f64;
  clipYy: f64;
  clipYz: f64;
  depthX: f64;
  depthY: f64;
  depthZ: f64;
  rayX: f64;
  rayY: f64;
  rayZ: f64;
  rightX: f64;
  rightY: f64;
  rightZ: f64;
  downX: f64;
  downY: f64;
  downZ: f64;
  centreX: f64;
  centreY: f64;
  centreZ: f64;
  radius: f64;
  near: f64;
  nearnessBase: f64;
  guardBand: f64;
}

/** @inline */
export function boundCamera(): Camera {
  return changetype<Camera>(camera);
}

/** Some of the same as floats in all four lanes. The engine would convert and spread them anew in each turn of a loop. */
@unmanaged
export class CameraLanes {
  eyeX: v128;
  eyeY: v128;
  eyeZ: v128;
  rayX: v128;
  rayY: v128;
  rayZ: v128;
  rightX: v128;
  rightY: v128;
  rightZ: v128;
  downX: v128;
  downY: v128;
  downZ: v128;
}

/** @inline */
export function boundLanes(): CameraLanes {
  return changetype<CameraLanes>(cameraLanes);
}
