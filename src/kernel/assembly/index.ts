// The kernel's functions. The build derives their types in JavaScript, and every record, enum and constant, from the source.
//
// Threads share one memory. Nothing here allocates, and there are no variables or static data: a function is given
// the records that it works on. One of (record, task, the result of the step before) is a step, which any thread may run.

export { boxTriangles, buildBvh, fillLeaves } from "./accel/build";
export { castBand } from "./accel/primary";
export { crc32, fillCrcTable } from "./codecs/crc";
export * from "./codecs/exports";
export { decodeJpeg } from "./codecs/jpeg-decoder";
export { scanObj } from "./codecs/obj-scanner";
export { decodePng } from "./codecs/png-decoder";
export { packBand, packRows } from "./codecs/png-packer";
export { touchPages } from "./core/pages";
export { developFilm } from "./film/film";
export { resolvePixels, shadePoints } from "./film/multisample";
export { resolveSamples } from "./film/supersample";
export { addCandidates, findCoplanar } from "./geometry/coplanar";
export * from "./geometry/exports";
export { support } from "./geometry/geometry";
export {
  adoptNormals,
  assignNormals,
  averageNormals,
  chooseNormals,
  fillRings,
  layOutRings,
  markCreases,
  markGroups,
  placeNormals,
  sizeRings,
  sumFaceNormals,
} from "./geometry/normals";
export { addFacets, addTriangles } from "./geometry/triangles";
export { placeVertices, settleVertices } from "./geometry/vertices";
export { extentOfPoints, weldRange, weldStream } from "./geometry/weld";
export { prepareBatch } from "./integrators/shader";
export * from "./lights/exports";
export { countMisjudged } from "./lights/map-judge";
export { finishShadowBand } from "./lights/shadow-map";
export * from "./lines/exports";
export * from "./materials/pbr/exports";
export * from "./occlusion/exports";
export * from "./ordering/exports";
export { binClipped, countBins, fillBins, layOutBins } from "./raster/bins";
export { countListed, listTriangles } from "./raster/listing";
export { projectVertices } from "./raster/project";
export { fillDepthBand } from "./raster/zbuffer";
export * from "./vector/exports";
export * from "./visibility/exports";
