// What the multisample resolver does not do, and the lights and tables that are made before a frame.

export { developFilm } from "../shading/film/film.kernel";
export { shadePoints } from "../shading/film/points.kernel";
export { resolveSamples } from "../shading/film/supersample.kernel";
export { paintCubeRow, probeEnvironment } from "../shading/lights/environment/environment.kernel";
export { sumPanoramaRow } from "../shading/lights/environment/panorama-sampler.kernel";
export { convolveRow, fillBorder, normalizeRow, resampleRow } from "../shading/lights/environment/prefilter.kernel";
export { paintStudioRow } from "../shading/lights/environment/studio.kernel";
export { countMisjudged } from "../shading/lights/shadows/map-judge.kernel";
export { finishShadowBand } from "../shading/lights/shadows/shadow-map.kernel";
export { fillGgxAlbedo, fillSheenAlbedo } from "../shading/materials/pbr/albedo.kernel";
export { prepareBsdf } from "../shading/materials/pbr/prepare.kernel";
export { sampleBsdf, weighDirection } from "../shading/materials/pbr/sample.kernel";
export { aimContactAtSky, castContactRow, finishContactMap } from "../shading/occlusion/contact.kernel";
export { castRecords, placeRecords, shareRecords, surveyRecords } from "../shading/occlusion/gather.kernel";
