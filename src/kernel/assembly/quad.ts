/** Four surface points, one to a lane. The shader works through a batch of these, one stage at a time. */
@unmanaged
export class Quad {
  /** Surface ids, none of them 0. */
  ids: v128;
  /** Pixels from the picture's centre. */
  screenX: v128;
  screenY: v128;
  /** How many of its pixel's samples each point stands for. */
  weight: v128;
  /** Barycentric coordinates. */
  w0: v128;
  w1: v128;
  w2: v128;
  /** Stage space. */
  x: v128;
  y: v128;
  z: v128;
  /** The normal of the front side, of any length. */
  normalX: v128;
  normalY: v128;
  normalZ: v128;
  /** Multiplies the material's diffuse and ambient colours. */
  tintR: v128;
  tintG: v128;
  tintB: v128;
  /** The unit vector to the eye. */
  viewX: v128;
  viewY: v128;
  viewZ: v128;
  /** The result, in linear light. */
  r: v128;
  g: v128;
  b: v128;
  /** Where the four pixels go, or 0 if the next quad holds more of their samples. */
  pixels: usize;
  /** The rest is only for dressed points. Each lane's true sphere, or 0, and the keys to its random numbers. */
  sphere: v128;
  key: v128;
  index: v128;
  opacity: v128;
  /** Where shadows are looked for from. */
  liftedX: v128;
  liftedY: v128;
  liftedZ: v128;
  /** The normals of the geometry and of the shading, both on the side that shows. */
  faceX: v128;
  faceY: v128;
  faceZ: v128;
  smoothX: v128;
  smoothY: v128;
  smoothZ: v128;
  /** Multiplies the material's emission. */
  glowR: v128;
  glowG: v128;
  glowB: v128;
}

/** kernel/layout.ts allocates by this size. */
export const QUAD_BYTES: usize = 39 * 16;

/** @inline */
export function quadAt(address: usize): Quad {
  return changetype<Quad>(address);
}
