// The loops of this folder that JavaScript may call.

export { listKinks, listTangents } from "./edges/borders.kernel";
export { findFacetBends, markContacts } from "./edges/contact.kernel";
export { chooseEdges, findFacings, listBends } from "./edges/edges.kernel";
export { buildJunctionNode, nextJunction } from "./edges/junctions.kernel";
export { linkEdges } from "./edges/profile.kernel";
export { findSagittas, listDrawnEdges } from "./edges/sagittas.kernel";
export { findFaceNormals, lendNormals, listOddEdges, numberEdges, weldTriangles } from "./edges/topology.kernel";
export { finishCulling, surveyContours, surveyCovers } from "./hiding/culling.kernel";
export { cutLines } from "./hiding/hide.kernel";
export { classifyOccluders, cutPieces, listOccluders, projectCorners } from "./hiding/occluders.kernel";
export { beginPatches, boundPatches, joinPatches, namePatches } from "./hiding/patches.kernel";
export { boundCrowdedNodes, buildOccluderTree } from "./hiding/tree.kernel";
export { findCrossings } from "./intersections/intersections.kernel";
export {
  addSpokes,
  chooseSegments,
  findJunctions,
  followStrokes,
  layOutHubs,
  placePoints,
} from "./strokes/chain.kernel";
export { keyBySlope, orderBySlope, removeOverlaps } from "./strokes/overlaps.kernel";
export { drawHalf, listTips } from "./strokes/pen-order.kernel";
export { pruneNetwork } from "./strokes/prune.kernel";
export { boundSegments, listSegments } from "./strokes/segment-grid.kernel";
export { buildNetwork, writeNetwork } from "./strokes/snap.kernel";
export { sortKeyed } from "./strokes/sort.kernel";
