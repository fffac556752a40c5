// Line drawings and vector files.

export { deflateBlock } from "../codecs/deflate";
export { extendChains, findMatches, findTokens } from "../codecs/matches";
export { listKinks, listTangents } from "../lines/borders";
export { boundOccluders, countCells } from "../lines/cells";
export { addSpokes, chooseSegments, findJunctions, followStrokes, layOutHubs, placePoints } from "../lines/chain";
export { findFacetBends, markContacts } from "../lines/contact";
export { finishCulling, surveyContours, surveyCovers } from "../lines/culling";
export { chooseEdges, findFacings, listBends } from "../lines/edges";
export { cutLines } from "../lines/hide";
export { findCrossings } from "../lines/intersections";
export { buildJunctionNode, nextJunction } from "../lines/junctions";
export { classifyOccluders, listOccluders, projectCorners } from "../lines/occluders";
export { keyBySlope, orderBySlope, removeOverlaps } from "../lines/overlaps";
export { drawHalf, listTips } from "../lines/pen-order";
export { linkEdges } from "../lines/profile";
export { pruneNetwork } from "../lines/prune";
export { findSagittas, listDrawnEdges } from "../lines/sagittas";
export { boundSegments, listSegments } from "../lines/segment-grid";
export { beginSheets, boundSheets, joinSheets, nameSheets } from "../lines/sheets";
export { buildNetwork, writeNetwork } from "../lines/snap";
export { sortByRows } from "../lines/sort";
export { findFaceNormals, lendNormals, listOddEdges, numberEdges, weldTriangles } from "../lines/topology";
export { boundCrowdedNodes, buildOccluderTree } from "../lines/tree";
export { countCellEntries, placeCellEntries } from "../vector/cells";
export { soundDepths } from "../vector/depths";
export { firstOpacity } from "../vector/opacity";
export { settlePiece, settleShare } from "../vector/subtraction";
