// A BSP tree's cuts as lines on the screen. They are worked out as each piece is painted, and so take no memory.

import { triangleOf } from "../../geometry/geometry.kernel";
import { floatAt, Point } from "../../kernel/memory.kernel";
import { LISTED_PLANE } from "../listing.kernel";
import { PaintedPieces, UNCUT } from "../painting/pieces.kernel";
import { BspPlane, BspSplit } from "./node.kernel";

/** Where in `pieces.cuts` a piece's latest cut is. */
export function latestCutOf(pieces: PaintedPieces, piece: i32): i32 {
  return cutOnScreen(pieces, piece, pieces.latestCuts.at(piece));
}

/** The same, given the piece's entry in `pieces.latestCuts`. @inline */
export function cutOnScreen(pieces: PaintedPieces, piece: i32, cut: i32): i32 {
  if (cut === UNCUT || !changetype<usize>(pieces.bspProjection)) return cut;
  return projectCuts(pieces, pieces.triangles.at(piece), cut);
}

/** Puts in `pieces.cuts` the lines where a listed triangle meets the planes of a cut and those before it. Returns the last. */
function projectCuts(pieces: PaintedPieces, listed: i32, treeCut: i32): i32 {
  const view = pieces.bspProjection;
  const perspective = view.perspective;
  let depthX = f64(floatAt(pieces.triangle(listed), LISTED_PLANE));
  let depthY = f64(floatAt(pieces.triangle(listed), LISTED_PLANE + 1));
  let depth = f64(floatAt(pieces.triangle(listed), LISTED_PLANE + 2));
  // A shared plane is taken in doubles. Floats would put its cut by a nearly equal plane far from the tree's.
  const shared = pieces.view.geometry.sharedPlane(triangleOf(pieces.id(listed)));
  if (changetype<usize>(shared)) {
    const offset = shared.offset - view.eye.dot(shared.x, shared.y, shared.z);
    const alongRay = view.ray.dot(shared.x, shared.y, shared.z);
    const divisor = perspective ? offset : alongRay;
    depthX = view.rightStep.dot(shared.x, shared.y, shared.z) / divisor;
    depthY = view.downStep.dot(shared.x, shared.y, shared.z) / divisor;
    depth = perspective ? alongRay / divisor : view.nearnessBase - offset / divisor;
  }

  pieces.cuts.length = 0;
  let latest = UNCUT;
  for (let cut = treeCut; cut !== UNCUT; cut = changetype<BspSplit>(cut & ~1).earlierCut) {
    const plane = changetype<BspSplit>(cut & ~1).node.planeIn(pieces.view.geometry, pieces.facePlane);
    const atEye = along(plane, view.eye) + plane.d;
    const alongRay = along(plane, view.ray);
    const perNearness = perspective ? atEye : -alongRay;
    const a = along(plane, view.rightStep) + perNearness * depthX;
    const b = along(plane, view.downStep) + perNearness * depthY;
    const c = (perspective ? alongRay : atEye + alongRay * view.nearnessBase) + perNearness * depth;
    latest = pieces.cut(latest, a, b, c, f64(2 * (cut & 1) - 1));
  }
  return latest;
}

/** @inline */
function along(plane: BspPlane, vector: Point): f64 {
  return vector.dot(plane.a, plane.b, plane.c);
}
