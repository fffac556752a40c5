// The hidden-surface algorithms other than the Z-buffer.

export { boxTriangles, buildNode, buildSubtree, fillLeaves } from "../accel/build";
export { castBand } from "../accel/primary";
export { latestCutOf } from "../ordering/bsp-cuts";
export { buildBspNodes, plantBspTree } from "../ordering/bsp-tree";
export { locateListed, walkBspTree } from "../ordering/bsp-walk";
export { addWholePolygons, keyByDepth } from "../ordering/depth-sort";
export { buildHullTree } from "../ordering/hull-build";
export { orderPolygons } from "../ordering/painter";
export { binPieces, paintBand } from "../ordering/painting";
export { countGridEntries, enterRivals } from "../ordering/rival-grid";
export { siftRow } from "../ordering/sieve";
export { countListed, listTriangles } from "../raster/listing";
export { mostInBand } from "../visibility/band";
export { countOverdraw } from "../visibility/edge-tables";
export { scanDepthBand } from "../visibility/scanline-zbuffer";
export { subdivideBand } from "../visibility/warnock";
export { scanWatkinsBand } from "../visibility/watkins";
