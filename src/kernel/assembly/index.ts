// The kernel's exports. kernel/exports.ts gives their types on the JavaScript side.
//
// Threads share one memory and each has its own instance, so a module-level variable belongs to one thread.
// Nothing here allocates, and there is no static data: every address comes from the caller.

export { binClipped, countBins, fillBins, layOutBins } from "./bins";
export * from "./bound";
export { boxTriangles, buildBvh, bvhDepth, bvhLeafCount, bvhNodeCount, fillLeaves } from "./bvh";
export { composeBand, developBand } from "./compose";
export { crc32, fillCrcTable } from "./crc";
export { addFacets, addTriangles } from "./geometry";
export { listTriangles } from "./listing";
export * from "./normals";
export * from "./obj-scanner";
export { touchPages } from "./pages";
export { packBand, packRows } from "./png";
export { castBand } from "./primary";
export { projectVertices } from "./project";
export { shadeBand, shadePoints } from "./resolve";
export { findTwins, placeVertices, settleVertices, support } from "./vertices";
export { fillDepthBand } from "./zbuffer";
