// The functions that a plain picture of a mesh needs, and the sort, which two other modules share.

export { crc32, fillCrcTable } from "../codecs/crc";
export { scanObj } from "../codecs/obj-scanner";
export { packBand, packRows } from "../codecs/png-packer";
export { weldFacets } from "../codecs/stl-facets";
export { touchPages } from "../core/pages";
export { sortByHighWord } from "../core/radix-sort";
export { resolvePixels } from "../film/multisample";
export { addCandidates, findCoplanar } from "../geometry/coplanar";
export { support } from "../geometry/geometry";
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
} from "../geometry/normals";
export { addFacets, addTriangles } from "../geometry/triangles";
export { placeVertices, settleVertices } from "../geometry/vertices";
export { extentOfPoints, weldRange, weldStream } from "../geometry/weld";
export { prepareBatch } from "../integrators/shader";
export { prepareLookups } from "../materials/texture";
export { binClipped, countBins, fillBins, layOutBins } from "../raster/bins";
export { projectVertices } from "../raster/project";
export { fillDepthBand } from "../raster/zbuffer";
