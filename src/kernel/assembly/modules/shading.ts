// What the multisample resolver does not do, and the lights and tables that are made before a frame.

export { developFilm } from "../film/film";
export { shadePoints } from "../film/points";
export { resolveSamples } from "../film/supersample";
export { paintCubeRow, probeEnvironment } from "../lights/environment";
export { countMisjudged } from "../lights/map-judge";
export { sumPanoramaRow } from "../lights/panorama-sampler";
export { convolveRow, fillBorder, normalizeRow, resampleRow } from "../lights/prefilter";
export { finishShadowBand } from "../lights/shadow-map";
export { paintStudioRow } from "../lights/studio";
export { fillGgxAlbedo, fillSheenAlbedo } from "../materials/pbr/albedo";
export { prepareBsdf } from "../materials/pbr/prepare";
export { sampleBsdf, weighDirection } from "../materials/pbr/sample";
export { aimContactAtSky, castContactRow, finishContactMap } from "../occlusion/contact";
export { castRecords, placeRecords, shareRecords, surveyRecords } from "../occlusion/gather";
