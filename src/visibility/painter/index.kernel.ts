// The loops of this folder that JavaScript may call.

export { countGridEntries, enterInGrid } from "./candidates/grid.kernel";
export { buildHullTree } from "./candidates/hull-build.kernel";
export { rejectInRow } from "./candidates/trivial-rejection.kernel";
export { keyByDepth, numberByDepth, orderPolygons } from "./painter.kernel";
