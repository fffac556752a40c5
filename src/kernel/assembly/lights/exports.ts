export { paintCubeRow, probeEnvironment } from "./environment";
export { sumPanoramaRow } from "./panorama-sampler";
export { convolveRow, fillBorder, normalizeRow, resampleRow } from "./prefilter";
export { paintStudioRow } from "./studio";
