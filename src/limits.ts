/** What is refused before anything is allocated for it. docs/formats.md lists these. */
export const LIMITS = {
  pictureSide: 32768,
  picturePixels: 16384 * 16384,
  samples: 256,
  threads: 64,
  triangles: 20_000_000,
} as const;
