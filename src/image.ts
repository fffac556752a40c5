export interface Image {
  readonly width: number;
  readonly height: number;
  /** sRGB red, green, blue and straight alpha, a byte each, top row first. */
  readonly data: Uint8Array;
}
