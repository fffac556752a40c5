export { latestCutOf } from "./bsp-cuts";
export { buildBspNodes, plantBspTree } from "./bsp-tree";
export { locateListed, walkBspTree } from "./bsp-walk";
export { addWholePolygons, keyByDepth } from "./depth-sort";
export { buildHullTree } from "./hull-build";
export { orderPolygons } from "./painter";
export { binPieces, paintBand } from "./painting";
export { countGridEntries, enterRivals } from "./rival-grid";
export { siftRow } from "./sieve";
