/** All are 0 or off by default: this renderer's pixels are the same everywhere. */
export interface Tolerance {
  /** From 0 to 255: a pixel differs only if a channel is off by more than this. */
  readonly levels?: number;
  /** This many pixels may differ. */
  readonly maxPixels?: number;
  /** From 0 to 1: pixelmatch's threshold on perceived colour. It also forgives anti-aliased edges. */
  readonly perceptual?: number;
}

/** The greatest value of each. The least is 0. */
export const MOST_TOLERANCE = { levels: 255, maxPixels: 1e9, perceptual: 1 } as const;
