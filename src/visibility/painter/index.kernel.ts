// The loops of this folder that JavaScript may call.

export { addWholePolygons, keyByDepth } from "./depth-sort.kernel";
export { buildHullTree } from "./hull-build.kernel";
export { orderPolygons } from "./painter.kernel";
export { countGridEntries, enterRivals } from "./rival-grid.kernel";
export { siftRow } from "./sieve.kernel";
