// Line drawings and vector files.

export { countCellEntries, placeCellEntries } from "../drawing/vector/hidden/cells.kernel";
export { soundDepths } from "../drawing/vector/hidden/depths.kernel";
export { firstOpacity } from "../drawing/vector/hidden/opacity.kernel";
export { settlePiece, settleShare } from "../drawing/vector/hidden/subtraction.kernel";
export { listKinks, listTangents } from "../lines/edges/borders.kernel";
export { findFacetBends, markContacts } from "../lines/edges/contact.kernel";
export { chooseEdges, findFacings, listBends } from "../lines/edges/edges.kernel";
export { buildJunctionNode, nextJunction } from "../lines/edges/junctions.kernel";
export { linkEdges } from "../lines/edges/profile.kernel";
export { findSagittas, listDrawnEdges } from "../lines/edges/sagittas.kernel";
export { findFaceNormals, lendNormals, listOddEdges, numberEdges, weldTriangles } from "../lines/edges/topology.kernel";
export { finishCulling, surveyContours, surveyCovers } from "../lines/hiding/culling.kernel";
export { cutLines } from "../lines/hiding/hide.kernel";
export { classifyOccluders, listOccluders, projectCorners } from "../lines/hiding/occluders.kernel";
export { beginSheets, boundSheets, joinSheets, nameSheets } from "../lines/hiding/sheets.kernel";
export { boundCrowdedNodes, buildOccluderTree } from "../lines/hiding/tree.kernel";
export { boundOccluders, countCells } from "../lines/intersections/cells.kernel";
export { findCrossings } from "../lines/intersections/intersections.kernel";
export {
  addSpokes,
  chooseSegments,
  findJunctions,
  followStrokes,
  layOutHubs,
  placePoints,
} from "../lines/strokes/chain.kernel";
export { keyBySlope, orderBySlope, removeOverlaps } from "../lines/strokes/overlaps.kernel";
export { drawHalf, listTips } from "../lines/strokes/pen-order.kernel";
export { pruneNetwork } from "../lines/strokes/prune.kernel";
export { boundSegments, listSegments } from "../lines/strokes/segment-grid.kernel";
export { buildNetwork, writeNetwork } from "../lines/strokes/snap.kernel";
export { sortByRows } from "../lines/strokes/sort.kernel";
export { deflateBlock } from "../write/png/deflate.kernel";
export { extendChains, findMatches, findTokens } from "../write/png/matches.kernel";
