// The kernel's functions. The build derives their types in JavaScript, and every record, enum and constant, from the source.
//
// Threads share one memory. Nothing here allocates, and there are no variables or static data: a function is given
// the records that it works on. One of (record, task, the result of the step before) is a step, which any thread may run.

export { boxTriangles, buildNode, buildSubtree, fillLeaves } from "./accel/build";
export { castBand } from "./accel/primary";
export { deflateBlock } from "./codecs/deflate";
export { decodeJpeg } from "./codecs/jpeg-decoder";
export { extendChains, findMatches, findTokens } from "./codecs/matches";
export { decodePng } from "./codecs/png-decoder";
export * from "./common";
export { sortByHighWord } from "./core/radix-sort";
export { developFilm } from "./film/film";
export { shadePoints } from "./film/points";
export { resolveSamples } from "./film/supersample";
export * from "./geometry/exports";
export * from "./lights/exports";
export { countMisjudged } from "./lights/map-judge";
export { finishShadowBand } from "./lights/shadow-map";
export * from "./lines/exports";
export * from "./materials/pbr/exports";
export * from "./occlusion/exports";
export * from "./ordering/exports";
export { countListed, listTriangles } from "./raster/listing";
export * from "./vector/exports";
export * from "./visibility/exports";
