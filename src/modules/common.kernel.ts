// The functions that a plain picture of a mesh needs, and the sort, which two other modules share.

export { binClipped, countBins, fillBins, layOutBins } from "../camera/view/bins.kernel";
export { projectVertices } from "../camera/view/project.kernel";
export { addCandidates, findCoplanar } from "../geometry/coplanar.kernel";
export { support } from "../geometry/geometry.kernel";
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
} from "../geometry/normals/normals.kernel";
export { addFacets, addTriangles } from "../geometry/triangles.kernel";
export { placeVertices, settleVertices } from "../geometry/vertices.kernel";
export { extentOfPoints, weldRange, weldStream } from "../geometry/weld.kernel";
export { touchPages } from "../kernel/pages.kernel";
export { sortByHighWord } from "../kernel/radix-sort.kernel";
export { scanObj } from "../read/obj/obj-scanner.kernel";
export { weldFacets } from "../read/stl/stl-facets.kernel";
export { resolvePixels } from "../shading/film/multisample.kernel";
export { prepareBatch } from "../shading/shader.kernel";
export { prepareLookups } from "../shading/textures/texture.kernel";
export { fillDepthBand } from "../visibility/zbuffer/zbuffer.kernel";
export { crc32, fillCrcTable } from "../write/png/crc.kernel";
export { packBand, packRows } from "../write/png/png-packer.kernel";
