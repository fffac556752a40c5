export { buildBspNodes } from "./bsp-tree";
export { buildHullTree } from "./hull-build";
export { orderPolygons } from "./painter";
export { binPieces, countPieces, paintBand } from "./painting";
export { addWholePolygons, keyByDepth } from "./polygons";
export { countGridEntries, fillRivalGrid } from "./rival-grid";
export { sortByHighWord } from "./sort";
