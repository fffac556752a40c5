// The hidden-surface algorithms other than the Z-buffer.

export { boxTriangles, buildNode, buildSubtree, fillLeaves } from "../geometry/bvh/build.kernel";
export { mostInBand } from "../visibility/band.kernel";
export { latestCutOf } from "../visibility/bsp/cuts.kernel";
export { buildBspNodes, plantBspTree } from "../visibility/bsp/tree.kernel";
export { locateListed, walkBspTree } from "../visibility/bsp/walk.kernel";
export { countOverdraw } from "../visibility/edge-tables.kernel";
export { countListed, listTriangles } from "../visibility/listing.kernel";
export { addWholePolygons, keyByDepth } from "../visibility/painter/depth-sort.kernel";
export { buildHullTree } from "../visibility/painter/hull-build.kernel";
export { orderPolygons } from "../visibility/painter/painter.kernel";
export { countGridEntries, enterRivals } from "../visibility/painter/rival-grid.kernel";
export { siftRow } from "../visibility/painter/sieve.kernel";
export { binPieces, paintBand } from "../visibility/painting/painting.kernel";
export { castBand } from "../visibility/rays/primary.kernel";
export { scanDepthBand } from "../visibility/scanline-zbuffer/scanline-zbuffer.kernel";
export { subdivideBand } from "../visibility/warnock/warnock.kernel";
export { scanWatkinsBand } from "../visibility/watkins/watkins.kernel";
