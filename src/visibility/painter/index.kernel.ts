// The loops of this folder that JavaScript may call.

export { buildDepthTree } from "./candidates/depth-tree.kernel";
export { countGridEntries, enterInGrid } from "./candidates/grid.kernel";
export { rejectInRow } from "./candidates/trivial-rejection.kernel";
export { keyByDepth, numberByDepth, orderPolygons } from "./painter.kernel";
