export { boundOccluders, countCells } from "./cells";
export { chooseEdges, findFacings, listBends } from "./edges";
export { cutLines } from "./hide";
export { findCrossings } from "./intersections";
export { listOccluders, projectCorners } from "./occluders";
export { lendNormals, numberEdges, weldTriangles } from "./topology";
export { buildOccluderNode, fitPrisms, keyOccluders } from "./tree";
