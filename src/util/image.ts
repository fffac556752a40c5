export interface Image {
  readonly width: number;
  readonly height: number;
  /** sRGB red, green, blue and straight alpha, a byte each, top row first. */
  readonly data: Uint8Array;
}

export interface PassImage extends Image {
  /** One number for each pixel, or three for normals. Where nothing shows they are 0, or for depth Infinity. */
  readonly values: Float32Array;
  /** For depth: what black and white stand for. */
  readonly range?: readonly [near: number, far: number];
}

export function shareOfRange(depth: number, [near, far]: readonly [number, number]): number {
  return Math.min(1, Math.max(0, (depth - near) / (far - near || 1)));
}

export interface DeepImage extends Image {
  /** The same samples in full, if there are 16 bits to each. */
  readonly deep?: Uint16Array;
}
